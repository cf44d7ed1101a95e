using System.Collections.Immutable;
using System.Data.Common;
using static Embers.Persistence.BulkRows;

namespace Embers.Persistence;

/// <summary>
/// An index from a message's id to the row that ended it. Format 1 stores no notice of most endings, so a message from before
/// format 3 is also listed under the row that sent it.
/// </summary>
internal sealed class Endings : ILedgerRows
{
    private readonly List<object?[]> _rows = [];

    public static string Create(Dialect dialect) => $"""
        CREATE TABLE embers_endings (
          audience BIGINT, id BIGINT, ordering BIGINT, sending BIGINT,
          PRIMARY KEY (audience, id, ordering, sending)) {dialect.Compact};
        """;

    /// <summary>The messages that the index lists under an event.</summary>
    public static IEnumerable<(string Id, Origin Origin)> ListedUnder(EntityEvent happened, ImmutableArray<Notice> notices)
    {
        IEnumerable<string> sentWithNoSending = happened switch
        {
            MessageOpened { Origin.Sending: 0 } e => [e.Id],
            StepsQueued e => e.Steps.SelectMany(step => step.Messages).Where(each => each.Origin.Sending == 0).Select(each => each.Id),
            _ => [],
        };
        return notices.Where(notice => notice.IsEnding).Select(notice => (notice.Id!, notice.Origin))
            .Concat(sentWithNoSending.Select(id => (id, default(Origin))));
    }

    /// <summary>The last event that the index has for a message of an audience.</summary>
    public static async Task<StoredEvent?> FindAsync(DbConnection connection, EntityId audience, MessageRef wanted)
    {
        var rows = await connection.ListAsync(
            TailRow.Read,
            $"""
            SELECT {TailRow.Columns} FROM embers_journal WHERE NOT deleted AND ordering = (
              SELECT ordering FROM embers_endings WHERE audience = @p0 AND id = @p1 AND (@p2 = 0 OR sending = @p2)
              ORDER BY ordering DESC LIMIT 1)
            """,
            Ledger.AudienceKey(audience),
            Ledger.Hash(wanted.Id),
            wanted.Sending);
        return rows is [{ } row] && row.Log.Audience == audience.Audience ? new StoredEvent(row.Log, row.Sequence, row.Decode()) : null;
    }

    public static Task ForgetAsync(Database database, DbConnection connection, Removal removal) => connection.ExecuteAsync(
        $"DELETE FROM embers_endings WHERE audience = @p2 AND ordering IN ({removal.Rows(database)})",
        removal.Log.ToString(),
        removal.UpTo,
        Ledger.AudienceKey(removal.Log));

    public void Add(TailRow row, EntityEvent happened, ImmutableArray<Notice> notices)
    {
        foreach (var (id, origin) in ListedUnder(happened, notices))
        {
            _rows.Add([Ledger.AudienceKey(row.Log), Ledger.Hash(id), row.Position, origin.Sending]);
        }
    }

    public Task WriteAsync(DbConnection connection, Dialect dialect) => connection.InsertRowsAsync(
        dialect, $"embers_endings SELECT {NumberIn(0)}, {NumberIn(1)}, {NumberIn(2)}, {NumberIn(3)}", _rows, "ON CONFLICT DO NOTHING");
}
