using System.Data.Common;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Embers.Persistence;

[assembly: Tables(typeof(Ledger))]

namespace Embers.Persistence;

/// <summary>
/// What the engine must find without reading whole logs. A follower derives it from the journal, off the senders' path.
/// <list type="bullet">
/// <item><c>embers_ledger</c>: the position up to which each audience's rows are in the tables below.</item>
/// <item><c>embers_endings</c>: the row in which each message ended. See <see cref="Endings"/>.</item>
/// <item><c>embers_kept</c>: the endings that outlive a prune. See <see cref="KeptEndings"/>.</item>
/// <item><c>embers_labelled</c>: how each message with a label stands. See <see cref="LabelledMessages"/>.</item>
/// <item><c>embers_group_members</c> and <c>embers_group_answers</c>: see <see cref="GroupMembers"/>.</item>
/// </list>
/// </summary>
internal sealed class Ledger : TableSet
{
    public override string Name => "ledger";

    public override int SinceFormat => 3;

    public override string[] Copied => ["embers_kept"];

    public static Follower FollowerOf(Database database) => new(database, "ledger", rows => Prepare(database.Dialect, rows))
    {
        Begin = connection => AddStartsAsync(database.Dialect, connection),
        Gather = TimeSpan.FromSeconds(1),
    };

    /// <summary>Returns once the tables hold everything that is committed.</summary>
    public static Task CatchUpAsync(Database database, CancellationToken cancellationToken) =>
        FollowerOf(database).CatchUpAsync(cancellationToken);

    /// <summary>The position of the last row of an audience or its channels that the tables hold, or 0.</summary>
    public static async Task<long> ReachAsync(DbConnection connection, EntityId log) =>
        await connection.ScalarAsync("SELECT ordering FROM embers_ledger WHERE audience = @p0", AudienceKey(log)) as long? ?? 0;

    /// <summary>A hash of a log's audience, which keeps the rows of the largest tables small.</summary>
    public static long AudienceKey(EntityId log) => Hash(log.Audience.Id, log.Audience.IsGroup ? 1 : 0);

    public static long Hash(string text, long seed = 0) => (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), seed);

    public override string Create(Dialect dialect) => $"""
        CREATE TABLE embers_ledger (audience BIGINT PRIMARY KEY, ordering BIGINT NOT NULL) {dialect.Compact};
        {Endings.Create(dialect)}
        {KeptEndings.Create(dialect)}
        {LabelledMessages.Create(dialect)}
        {GroupMembers.Create(dialect)}
        """;

    public override async Task ForgetAsync(Database database, DbConnection connection, Removal removal)
    {
        await Endings.ForgetAsync(database, connection, removal);
        await KeptEndings.ForgetAsync(connection, removal);
        await LabelledMessages.ForgetAsync(connection, removal);
        await GroupMembers.ForgetAsync(database, connection, removal);
        if (removal is { Log.Channel: null, Cause: not RemovalCause.Pruned })
        {
            await connection.ExecuteAsync("DELETE FROM embers_ledger WHERE audience = @p0", AudienceKey(removal.Log));
        }
    }

    private static Func<DbConnection, Task> Prepare(Dialect dialect, IReadOnlyList<TailRow> rows)
    {
        Dictionary<long, long> reach = [];
        ILedgerRows[] tables = [new Endings(), new KeptEndings(), new LabelledMessages(), new GroupMembers()];
        foreach (var row in rows)
        {
            reach[AudienceKey(row.Log)] = row.Position;
            if (row.Manifest is not ("args" or "updated") && row.TryDecode() is { } happened)
            {
                var notices = Notices.Of(happened);
                Array.ForEach(tables, table => table.Add(row, happened, notices));
            }
        }

        return async connection =>
        {
            await connection.InsertRowsAsync(
                dialect,
                $"embers_ledger SELECT {BulkRows.NumberIn(0)}, {BulkRows.NumberIn(1)}",
                reach.Select(each => new object?[] { each.Key, each.Value }),
                "ON CONFLICT (audience) DO UPDATE SET ordering = excluded.ordering");
            foreach (var table in tables)
            {
                await table.WriteAsync(connection, dialect);
            }
        };
    }

    /// <summary>A pruned log has lost the events that made its members and sent its labels. Its first snapshot stands in.</summary>
    private static async Task AddStartsAsync(Dialect dialect, DbConnection connection)
    {
        var members = new GroupMembers();
        var labelled = new LabelledMessages();
        await using (var select = connection.Command("SELECT persistence_id, sequence_number, snapshot FROM embers_snapshot WHERE at = 0"))
        await using (var row = await select.ExecuteReaderAsync())
        {
            while (await row.ReadAsync())
            {
                if (EventLog.DecodeSnapshot(EntityId.Parse(row.GetString(0)), row.GetInt64(1), row[2] as byte[] ?? []) is { } start)
                {
                    members.AddStart(start);
                    labelled.AddStart(start);
                }
            }
        }

        await members.WriteAsync(connection, dialect);
        await labelled.WriteAsync(connection, dialect);
    }
}
