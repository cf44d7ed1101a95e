using System.Collections.Immutable;
using System.Data.Common;
using static Embers.Persistence.BulkRows;

namespace Embers.Persistence;

/// <summary>How many messages of a label stand alike.</summary>
/// <param name="Last">Their last notice, or null if they have not started.</param>
/// <param name="Choice">The choice that they ended with.</param>
/// <param name="WasWatched">Whether they ended after a viewer had been ready for them.</param>
/// <param name="Count">How many they are.</param>
internal sealed record LabelTally(NoticeKind? Last, string? Choice, bool WasWatched, long Count);

/// <summary>A message that is to be taken back.</summary>
internal sealed record MarkedMessage(EntityId Log, MessageRef Message, string Label);

/// <summary>
/// A row for each message that has a label, with its last notice. A row goes when the message's ending is pruned. Taking a label
/// back first marks its rows, in one transaction, so that whoever finds the marks can finish the work.
/// </summary>
internal sealed class LabelledMessages : ILedgerRows
{
    private static readonly string HasEnded =
        $"coalesce(notice, 0) BETWEEN {(int)NoticeKind.Answered} AND {(int)NoticeKind.Dropped}";

    private readonly Dictionary<(EntityId Log, long Sending), object?[]> _rows = [];

    public static string Create(Dialect dialect) => $"""
        CREATE TABLE embers_labelled (
          persistence_id {dialect.Id}, sending BIGINT, label {dialect.Id} NOT NULL, id TEXT NOT NULL,
          sequence_number BIGINT NOT NULL, notice BIGINT, choice TEXT, was_watched BIGINT NOT NULL, is_marked BIGINT NOT NULL,
          PRIMARY KEY (persistence_id, sending)) {dialect.Compact};
        CREATE INDEX embers_labelled_by_label ON embers_labelled (label);
        CREATE INDEX embers_labelled_marked ON embers_labelled (persistence_id, sending) WHERE is_marked = 1;
        """;

    public static async Task<List<LabelTally>> CountAsync(Database database, string label, CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        return await connection.ListAsync(
            row => new LabelTally(
                (NoticeKind?)(row[0] as long?),
                row[1] is string choice ? Uri.UnescapeDataString(choice) : null,
                row.GetInt64(2) == 1,
                row.GetInt64(3)),
            "SELECT notice, choice, was_watched, count(*) FROM embers_labelled WHERE label = @p0 GROUP BY 1, 2, 3 ORDER BY 4 DESC",
            label);
    }

    /// <summary>Marks the messages of a label that have not ended, and gives how many they are.</summary>
    public static Task<int> MarkAsync(Database database, string label) => database.ChangeHistoryAsync(connection =>
        connection.ExecuteAsync($"UPDATE embers_labelled SET is_marked = 1 WHERE label = @p0 AND NOT ({HasEnded})", label));

    /// <summary>Some of the marked messages, after those of an earlier page.</summary>
    public static async Task<List<MarkedMessage>> MarkedAsync(Database database, MarkedMessage? after, int limit)
    {
        await using var connection = await database.ConnectAsync(CancellationToken.None);
        return await connection.ListAsync(
            row => new MarkedMessage(EntityId.Parse(row.GetString(0)), new(row.GetString(2), row.GetInt64(1)), row.GetString(3)),
            """
            SELECT persistence_id, sending, id, label FROM embers_labelled
            WHERE is_marked = 1 AND (persistence_id, sending) > (@p0, @p1) ORDER BY 1, 2 LIMIT @p2
            """,
            after?.Log.ToString() ?? "",
            after?.Message.Sending ?? 0,
            limit);
    }

    // As a change of history, since the follower writes the same rows in another order.
    public static Task UnmarkAsync(Database database, IEnumerable<MarkedMessage> done) => database.ChangeHistoryAsync(async connection =>
    {
        await connection.ExecuteForRowsAsync(
            $"""
            UPDATE embers_labelled SET is_marked = 0
            WHERE (persistence_id, sending) IN (SELECT {TextIn(0)}, {NumberIn(1)} FROM {database.Dialect.JsonRows})
            """,
            done.Select(each => new object?[] { each.Log.ToString(), each.Message.Sending }));
        return true;
    });

    public static Task ForgetAsync(DbConnection connection, Removal removal) => connection.ExecuteAsync(
        $"""
        DELETE FROM embers_labelled WHERE persistence_id = @p0
        {(removal.Cause == RemovalCause.Pruned ? $"AND sequence_number <= @p1 AND {HasEnded}" : "")}
        """,
        removal.Log.ToString(),
        removal.UpTo);

    public void Add(TailRow row, EntityEvent happened, ImmutableArray<Notice> notices)
    {
        AddWaiting(row.Log, row.Sequence, (happened as StepsQueued)?.Steps ?? []);
        foreach (var notice in notices.Where(notice => notice is { Origin.Label: not null, Kind: not NoticeKind.Voted }))
        {
            // A choice's id may hold what a column of text cannot.
            var choice = Notices.ChoiceIn(happened) is { } picked ? Uri.EscapeDataString(picked) : null;
            Set(row.Log, row.Sequence, notice.Id!, notice.Origin, notice.Kind, choice, notice.WasWatched == true);
        }
    }

    public void AddStart(EntityState start)
    {
        AddWaiting(start.Id, start.Sequence, start.Waiting);
        foreach (var shown in start.Showing)
        {
            Set(start.Id, start.Sequence, shown.Id, shown.Origin, NoticeKind.Shown);
        }

        foreach (var shown in start.Waiting.OfType<HeldStep>().SelectMany(held => held.Shown))
        {
            Set(start.Id, start.Sequence, shown.Id, shown.Origin, NoticeKind.Held);
        }
    }

    public Task WriteAsync(DbConnection connection, Dialect dialect) => connection.InsertRowsAsync(
        dialect,
        $"""
        embers_labelled
        SELECT {TextIn(0)}, {NumberIn(1)}, {TextIn(2)}, {TextIn(3)}, {NumberIn(4)}, {NumberIn(5)}, {TextIn(6)}, {NumberIn(7)}, 0
        """,
        _rows.Values,
        """
        ON CONFLICT (persistence_id, sending) DO UPDATE SET sequence_number = excluded.sequence_number,
          notice = excluded.notice, choice = excluded.choice, was_watched = excluded.was_watched
        """);

    private void AddWaiting(EntityId log, long sequence, IEnumerable<Step> steps)
    {
        foreach (var queued in steps.SelectMany(step => step.Messages))
        {
            Set(log, sequence, queued.Id, queued.Origin, last: null);
        }
    }

    private void Set(
        EntityId log, long sequence, string id, Origin origin, NoticeKind? last, string? choice = null, bool wasWatched = false)
    {
        if (origin.Label is { } label)
        {
            _rows[(log, origin.Sending)] = [log.ToString(), origin.Sending, label, id, sequence, (long?)last, choice, wasWatched];
        }
    }
}
