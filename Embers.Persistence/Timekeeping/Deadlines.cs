using System.Data.Common;
using Embers.Persistence;

[assembly: Tables(typeof(Deadlines))]

namespace Embers.Persistence;

/// <summary>Why a log is to be woken. The numbers are stored.</summary>
internal enum WakeReason
{
    /// <summary>It has an expiry, a step's start or a drop to write.</summary>
    Due = 0,

    /// <summary>A play session is open, which a crash would leave open.</summary>
    InSession = 1,

    /// <summary>A close-all has made the channel void, and it has not written that.</summary>
    Void = 2,

    /// <summary>Its events were moved when the clock went back, and may have to be moved back.</summary>
    Retimed = 3,

    /// <summary>A member has left the group, which may have been waiting for their vote alone.</summary>
    Recount = 4,
}

/// <summary>A log that is to be woken at an instant, in milliseconds.</summary>
internal readonly record struct Deadline(EntityId Log, WakeReason Reason, long Due);

/// <summary>
/// When each log next needs its entity, so that a sleeping one costs a row and no memory. Screens never depend on this table:
/// it only gets what falls due written on time, for the feed.
/// </summary>
internal sealed class Deadlines : TableSet
{
    private const string Upsert = "ON CONFLICT (persistence_id, reason) DO UPDATE SET due = excluded.due";

    public override string Name => "deadlines";

    // A deadline can outlive the event that set it, which may have been pruned.
    public override string[] Copied => ["embers_deadlines"];

    /// <summary>Keeps the table up to date. An entity that is awake keeps its own time, so this may trail by a moment.</summary>
    public static Follower FollowerOf(Database database) => new(database, "deadlines", rows => Prepare(database.Dialect, rows))
    {
        WithFormat1 = false,
        KeepLastRowPerLogAnd = ["session_started", "session_ended", "epoch_raised", "all_closed"],
        BatchRows = 10_000,
        Gather = TimeSpan.FromMilliseconds(300),
        ShareUnderLoad = 0.2,
    };

    /// <summary>The deadlines of one kind in a range of instants, after those of an earlier page.</summary>
    public static async Task<List<Deadline>> ReadAsync(
        Database database, WakeReason reason, long until, Deadline? after, int limit)
    {
        await using var connection = await database.ConnectAsync(CancellationToken.None);
        return await connection.ListAsync(
            row => new Deadline(EntityId.Parse(row.GetString(0)), reason, row.GetInt64(1)),
            """
            SELECT persistence_id, due FROM embers_deadlines
            WHERE reason = @p0 AND due <= @p1 AND (due, persistence_id) > (@p2, @p3) ORDER BY due, persistence_id LIMIT @p4
            """,
            (long)reason,
            until,
            after?.Due ?? long.MinValue,
            after?.Log.ToString() ?? "",
            limit);
    }

    /// <summary>Moves or removes deadlines that have been met, unless the follower has put newer ones in their place.</summary>
    public static Task SettleAsync(Database database, IReadOnlyList<(Deadline Met, DateTimeOffset? Next)> settled) =>
        database.WriteAsync(async connection =>
        {
            const string IsUnchanged = "persistence_id = @p0 AND reason = @p1 AND due = @p2";
            foreach (var (met, next) in settled.OrderBy(each => each.Met.Log.ToString(), StringComparer.Ordinal))
            {
                object[] values = [met.Log.ToString(), (long)met.Reason, met.Due];
                await (next is { } due
                    ? connection.ExecuteAsync(
                        $"UPDATE embers_deadlines SET due = @p3 WHERE {IsUnchanged}", [.. values, due.ToUnixTimeMilliseconds()])
                    : connection.ExecuteAsync($"DELETE FROM embers_deadlines WHERE {IsUnchanged}", values));
            }

            return true;
        });

    public static Task SetAsync(DbConnection connection, Deadline deadline) => connection.ExecuteAsync(
        $"INSERT INTO embers_deadlines VALUES (@p0, @p1, @p2) {Upsert}",
        deadline.Log.ToString(),
        (long)deadline.Reason,
        deadline.Due);

    public override string Create(Dialect dialect) => $"""
        CREATE TABLE embers_deadlines (
          persistence_id {dialect.Id} NOT NULL,
          reason BIGINT NOT NULL,
          due BIGINT NOT NULL,
          PRIMARY KEY (persistence_id, reason)) {dialect.Compact};
        CREATE INDEX embers_deadlines_due ON embers_deadlines (reason, due, persistence_id);
        """;

    public override Task ForgetAsync(Database database, DbConnection connection, Removal removal) =>
        removal.Cause == RemovalCause.Pruned
            ? Task.CompletedTask
            : connection.ExecuteAsync("DELETE FROM embers_deadlines WHERE persistence_id = @p0", removal.Log.ToString());

    private static Func<DbConnection, Task> Prepare(Dialect dialect, IReadOnlyList<TailRow> rows)
    {
        var changes = ChangesIn(rows).ToLookup(
            change => change.Value is not null,
            change => new object?[] { change.Key.Log.ToString(), (long)change.Key.Reason, change.Value });
        var key = $"{BulkRows.TextIn(0)}, {BulkRows.NumberIn(1)}";
        return async connection =>
        {
            await connection.InsertRowsAsync(dialect, $"embers_deadlines SELECT {key}, {BulkRows.NumberIn(2)}", changes[true], Upsert);
            await connection.ExecuteForRowsAsync(
                $"DELETE FROM embers_deadlines WHERE (persistence_id, reason) IN (SELECT {key} FROM {dialect.JsonRows})",
                changes[false]);
        };
    }

    /// <summary>The new instant of each deadline that the rows change, or null for one that they remove.</summary>
    private static Dictionary<(EntityId Log, WakeReason Reason), long?> ChangesIn(IReadOnlyList<TailRow> rows)
    {
        Dictionary<(EntityId Log, WakeReason Reason), long?> changes = [];
        Dictionary<EntityId, TailRow> last = [];
        foreach (var row in rows)
        {
            last[row.Log] = row;
            switch (row.Manifest)
            {
                case "session_started":
                    changes[(row.Log, WakeReason.InSession)] = 0;
                    break;
                case "session_ended":
                    changes[(row.Log, WakeReason.InSession)] = null;
                    break;
                case "epoch_raised":
                    changes[(row.Log, WakeReason.Void)] = null;
                    break;
                case "all_closed":
                    foreach (var channel in (row.TryDecode() as AllClosed)?.Channels ?? [])
                    {
                        changes[(row.Log with { Channel = channel }, WakeReason.Void)] = 0;
                    }

                    break;
            }
        }

        foreach (var row in last.Values)
        {
            changes[(row.Log, WakeReason.Due)] = row.TryDecode()?.NextDue?.ToUnixTimeMilliseconds();
        }

        return changes;
    }
}
