using System.Data.Common;
using System.Diagnostics;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Drops the events from before an instant, beside any writer. Each log then starts at a snapshot, so every later screen is
/// as it was. The last row that goes leaves an empty one in its place, by which a reader who comes too late finds out.
/// </summary>
/// <param name="log">A log that is open for writing.</param>
/// <param name="before">The first instant that can still be replayed afterwards.</param>
/// <param name="settled">The start of the key window. Keys since then are kept, and so is anything that a writer may yet
/// write.</param>
internal sealed class Pruner(EventLog log, DateTimeOffset before, DateTimeOffset settled)
{
    private const int RowsPerStatement = 5000;

    private static readonly TimeSpan LongestTransaction = TimeSpan.FromMilliseconds(100);
    private static readonly Message Blank = Message.FromMarkup("");

    private string _done = "";

    /// <summary>How long to leave the database alone after each transaction, for a writer in another process.</summary>
    public TimeSpan Rest { get; init; }

    /// <summary>Told the number of events removed so far.</summary>
    public Action<long>? OnProgress { get; init; }

    /// <summary>Gives the number of events removed. If it is cut short the log is whole, and another run does the rest.</summary>
    public async Task<long> RunAsync(CancellationToken cancellationToken)
    {
        await log.Database.ChangeHistoryAsync(async connection =>
        {
            await Meta.RaiseAsync(connection, Meta.PrunedBefore, before.ToUnixTimeMilliseconds());
            return true;
        });

        for (var removed = 0L; ; await Task.Delay(Rest, cancellationToken))
        {
            var (rows, isDone) = await log.Database.ChangeHistoryAsync(PruneSomeAsync);
            OnProgress?.Invoke(removed + rows);
            removed += rows;
            if (isDone)
            {
                return removed;
            }
        }
    }

    /// <summary>An event as far as the reply to a retry needs it: its ids, without its text.</summary>
    private static EntityEvent Receipt(EntityEvent happened) =>
        happened switch
        {
            MessageOpened e => e with { Message = Blank },
            MessageUpdated e => e with { Message = Blank },
            StepsQueued e => e with
            {
                Steps = [.. e.Steps.Select(step => new Step([.. step.Messages.Select(m => m with { Message = Blank })]))],
            },
            _ => happened,
        };

    /// <summary>Deletes the rows of a log in a range of sequence numbers, and gives how many of them were events.</summary>
    private async Task<int> DeleteAsync(DbConnection connection, string id, long from, long to)
    {
        var rows = await connection.ListAsync(
            row => (Position: row.GetInt64(0), IsEvent: !row.GetBoolean(1)),
            $"""
            DELETE FROM embers_journal WHERE {log.Database.Indexed("persistence_id = @p0 AND sequence_number BETWEEN @p1 AND @p2")}
            RETURNING ordering, deleted
            """,
            id,
            from,
            to);
        var events = rows.FindAll(row => row.IsEvent);
        if (events.Count > 0)
        {
            await Meta.RaiseAsync(connection, Meta.LastPruned, events.Max(row => row.Position));
        }

        return events.Count;
    }

    private async Task<int> StartAtAsync(DbConnection connection, EntityState start)
    {
        var id = start.Id.ToString();
        var removed = await DeleteAsync(connection, id, start.Sequence, start.Sequence);
        await log.Database.InsertAsync(connection, id, start.Sequence, happened: null);
        await SnapshotWriter.WriteStartAsync(connection, start);
        return removed;
    }

    private async Task<(long Rows, bool IsDone)> PruneSomeAsync(DbConnection connection)
    {
        var rows = 0L;
        for (var started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started) < LongestTransaction;)
        {
            if (await FirstRowAfterAsync(connection) is not var (id, first, isGap))
            {
                return (rows, true);
            }

            var start = await NewStartAsync(EntityId.Parse(id));
            if (start.Sequence > first || (start.Sequence == first && !isGap))
            {
                var upTo = Math.Min(first + RowsPerStatement, start.Sequence);
                var removal = new Removal(start.Id, upTo, RemovalCause.Pruned);
                await TableSet.ForgetInAllAsync(log.Database, connection, removal);
                rows += await StartAtAsync(connection, start);
                rows += await DeleteAsync(connection, id, first, upTo - 1);
                if (upTo < start.Sequence)
                {
                    // The log is read on another connection, which sees its new start only once this is committed.
                    break;
                }
            }

            _done = id;
        }

        return (rows, false);
    }

    private async Task<(string Id, long Sequence, bool IsGap)?> FirstRowAfterAsync(DbConnection connection)
    {
        await using var command = connection.Command(
            $"""
            SELECT persistence_id, sequence_number, deleted FROM embers_journal WHERE ordering = (
              SELECT ordering FROM {log.Database.LogIndex} WHERE persistence_id > @p0 ORDER BY persistence_id, sequence_number LIMIT 1)
            """,
            _done);
        await using var row = await command.ExecuteReaderAsync();
        return await row.ReadAsync() ? (row.GetString(0), row.GetInt64(1), row.GetBoolean(2)) : null;
    }

    private async Task<EntityState> NewStartAsync(EntityId entity)
    {
        var safe = (before < settled ? before : settled).AddMilliseconds(-1);
        var state = await log.StartingStateAsync(entity, safe, CancellationToken.None);
        var keyed = state.PrunedKeys.ToList();
        await foreach (var stored in log.ReadAsync(entity, state.Sequence, CancellationToken.None))
        {
            if (stored.Event.At >= before)
            {
                // Whatever was due before this event has been written before it.
                break;
            }

            state = state.Apply(stored.Event);
            keyed.AddRange(stored.Event.Key is null ? [] : [stored.Event]);
        }

        return Schedule.Advance(state, safe) with { PrunedKeys = [.. keyed.Where(e => e.At >= settled).Select(Receipt)] };
    }
}
