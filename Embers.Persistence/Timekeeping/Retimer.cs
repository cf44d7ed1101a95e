using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// Instants never go backwards within a log, so a log that was written under a fast clock would stand still until the right time
/// caught up. This moves its events from the future to the present. No one can tell which of the two clocks was wrong, so each
/// event keeps the instant that it had, and <see cref="RestoreAsync"/> undoes the move. Only a log's audience may call
/// these while an engine runs.
/// </summary>
internal static class Retimer
{
    public static bool IsAhead(DateTimeOffset lastEvent, DateTimeOffset now) => lastEvent - now > Schedule.ClockTolerance;

    /// <summary>Moves every event that is after <paramref name="now"/> to it, and gives how many there were.</summary>
    public static Task<int> MoveToAsync(Database database, EntityId entity, DateTimeOffset now) =>
        database.ChangeHistoryAsync(async connection =>
        {
            var rows = await LastRowsAsync(database, connection, entity, happened => happened.At > now);
            var moved = rows.ConvertAll(row => row with { Event = Moved(row.Event, now) });
            await RewriteAsync(connection, entity, moved, now);
            await MoveStartAsync(connection, entity, now);
            await Deadlines.SetAsync(connection, new Deadline(entity, WakeReason.Retimed, now.ToUnixTimeMilliseconds()));
            return moved.Count;
        });

    /// <summary>
    /// Gives their instants back to the events that were moved when the clock went back. Those that were written after them,
    /// under the slow clock, move forwards by as much as the clock has leapt.
    /// </summary>
    /// <param name="database">The database.</param>
    /// <param name="entity">The log.</param>
    /// <param name="slow">What the slow clock read, from when it went back until it leapt.</param>
    /// <param name="leap">How far it leapt.</param>
    public static Task<int> RestoreAsync(
        Database database, EntityId entity, (DateTimeOffset From, DateTimeOffset To) slow, TimeSpan leap) =>
        database.ChangeHistoryAsync(async connection =>
        {
            List<EventRow> moved = [];
            var at = DateTimeOffset.MinValue;
            var rows = await LastRowsAsync(database, connection, entity, happened => happened.At >= slow.From - Schedule.ClockTolerance);
            foreach (var row in rows.SkipWhile(row => row.Event.StampedAt is null))
            {
                // What fell due in the time that was leapt over happened at the leap.
                var wasSlow = row.Event.StampedAt is null && row.Event.At < slow.To + leap;
                var reading = row.Event.At < slow.To ? row.Event.At : slow.To;
                at = Schedule.Later(at, row.Event.StampedAt ?? (wasSlow ? reading + leap : row.Event.At));
                if (at != row.Event.At)
                {
                    moved.Add(row with { Event = Moved(row.Event, at) with { StampedAt = wasSlow ? row.Event.At : null } });
                }
            }

            await RewriteAsync(connection, entity, moved, slow.To);
            return moved.Count;
        });

    /// <summary>The same event at another instant. What it opens lasts as long as it would have.</summary>
    private static EntityEvent Moved(EntityEvent happened, DateTimeOffset to)
    {
        var by = to - happened.At;
        var moved = happened with { At = to, NextDue = happened.NextDue + by, StampedAt = happened.At };
        return moved switch
        {
            MessageOpened e => e with { ExpiresAt = e.ExpiresAt + by },
            MessageUpdated e => e with { ExpiresAt = e.ExpiresAt + by },
            SessionEnded e when e.LastSeen > to => e with { LastSeen = to },
            _ => moved,
        };
    }

    /// <summary>The run of events at the end of a log that all pass a test, oldest first.</summary>
    private static async Task<List<EventRow>> LastRowsAsync(
        Database database, DbConnection connection, EntityId entity, Func<EntityEvent, bool> isWanted)
    {
        List<EventRow> rows = [];
        var page = await EventRow.PageBeforeAsync(database, connection, entity, long.MaxValue);
        while (page.Count > 0)
        {
            var wanted = page.TakeWhile(row => isWanted(row.Event)).ToList();
            rows.AddRange(wanted);
            page = wanted.Count < page.Count
                ? []
                : await EventRow.PageBeforeAsync(database, connection, entity, page[^1].Sequence);
        }

        rows.Reverse();
        return rows;
    }

    private static async Task RewriteAsync(DbConnection connection, EntityId entity, List<EventRow> rows, DateTimeOffset now)
    {
        foreach (var row in rows)
        {
            var encoded = EncodedEvent.Of(row.Event);
            await connection.ExecuteAsync(
                "UPDATE embers_journal SET created = @p1, message = @p2 WHERE ordering = @p0",
                row.Position,
                encoded.Created,
                encoded.Bytes.ToArray());
        }

        if (rows is [var first, ..])
        {
            await connection.ExecuteAsync(
                "DELETE FROM embers_snapshot WHERE persistence_id = @p0 AND sequence_number >= @p1",
                entity.ToString(),
                first.Sequence);
        }

        await Deadlines.SetAsync(connection, new Deadline(entity, WakeReason.Due, now.ToUnixTimeMilliseconds()));
    }

    /// <summary>A prune under the fast clock may have left the log's starting snapshot in the future too.</summary>
    private static async Task MoveStartAsync(DbConnection connection, EntityId entity, DateTimeOffset now)
    {
        var first = await connection.ListAsync(
            row => EventLog.DecodeSnapshot(entity, row.GetInt64(0), (byte[])row[1]),
            "SELECT sequence_number, snapshot FROM embers_snapshot WHERE persistence_id = @p0 ORDER BY 1 LIMIT 1",
            entity.ToString());
        if (first is [{ } start] && start.At > now)
        {
            var moved = start with
            {
                At = now,
                Showing =
                    [.. start.Showing.Select(shown => shown.Shifted(now - Schedule.Later(shown.OnScreen.RevealedFrom, now)))],
                Waiting = start.Waiting.ConvertAll(step => step is HeldStep held ? held.AsOf(now) : step),
            };
            await SnapshotWriter.WriteStartAsync(connection, moved);
        }
    }
}
