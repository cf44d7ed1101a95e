using System.Data.Common;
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
    private const int RowsPerStatement = 500;

    private static readonly TimeSpan LongestTransaction = TimeSpan.FromMilliseconds(25);
    private static readonly Message Blank = Message.FromMarkup("");

    private readonly Database _database = log.Database;
    private readonly FinishedLogs _finished = new(log.Database, settled);

    // Logs are taken from the last to the first, so that channels come before their audience.
    private string? _done;

    // A log that was ahead of the ledger. It gets one more try, once the ledger has caught up.
    private string? _ahead;

    /// <summary>How long to leave the database alone after each transaction. A writer in another process needs longer.</summary>
    public TimeSpan Rest { get; init; } = TimeSpan.FromMilliseconds(5);

    /// <summary>Told the number of events removed so far.</summary>
    public Action<long>? OnProgress { get; init; }

    /// <summary>Told what is wrong with each log that is too damaged to prune, and is left as it is.</summary>
    public Action<string>? OnDamage { get; init; }

    /// <summary>Gives the number of events removed. If it is cut short the log is whole, and another run does the rest.</summary>
    public async Task<long> RunAsync(CancellationToken cancellationToken)
    {
        await Ledger.CatchUpAsync(_database, cancellationToken);
        await _database.ChangeHistoryAsync(async connection =>
        {
            await Meta.RaiseAsync(connection, Meta.PrunedBefore, before.ToUnixTimeMilliseconds());
            return true;
        });

        var removed = 0L;
        while (true)
        {
            var wasAhead = _ahead;
            var hasWork = await SkipToWorkAsync(cancellationToken);
            var (rows, isDone) = hasWork ? await _database.ChangeHistoryAsync(PruneSomeAsync) : (0, true);
            removed += rows;
            OnProgress?.Invoke(removed);
            await _finished.RemoveAsync();
            if (isDone)
            {
                await _database.WriteAsync(connection => connection.ExecuteAsync(_database.Dialect.ForgetPrunedPositions));
                await new StoredPacks(_database).PruneAsync(before);
                return removed;
            }

            if (_ahead != wasAhead)
            {
                await Ledger.CatchUpAsync(_database, cancellationToken);
            }

            await Task.Delay(Rest, _database.Timers, cancellationToken);
        }
    }

    /// <summary>An event as far as the reply to a retry needs it: its ids, without its text.</summary>
    private static EntityEvent Receipt(EntityEvent happened) =>
        happened switch
        {
            MessageOpened e => e with { Message = Blank },
            MessageUpdated e => e with { Message = Blank },
            ArgumentsChanged e => e with { Arguments = [], Patch = null },
            StepsQueued e => e with { Steps = [.. e.Steps.Select(WithoutText)], Checkpoint = null },
            PlayerAnswer e => e with { Text = null },
            _ => happened,
        };

    private static Step WithoutText(Step step) =>
        step with { Messages = [.. step.Messages.Select(queued => queued with { Message = Blank })] };

    private static int KeysIn(EntityState start) => start.PrunedKeys.Length + start.KeptKeys.Length;

    /// <summary>Passes over the logs that have nothing to prune, with no lock held. False if that was all of them.</summary>
    private async Task<bool> SkipToWorkAsync(CancellationToken cancellationToken)
    {
        await using var connection = await _database.ConnectAsync(cancellationToken);
        while (await NextLogAsync(connection) is var (id, first, isStart))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (await TryNewStartAsync(id) is { } start)
            {
                if (await HasWorkAsync(start, first, isStart))
                {
                    return true;
                }

                _finished.Consider(start);
            }

            _done = id;
        }

        return false;
    }

    private async Task<bool> HasWorkAsync(EntityState start, long first, bool isStart) =>
        start.Sequence > first || (start.Sequence == first && (!isStart || await HasChangedAsync(start)));

    private async Task<(long Rows, bool IsDone)> PruneSomeAsync(DbConnection connection)
    {
        var rows = 0L;
        for (var started = _database.Timers.GetTimestamp(); _database.Timers.GetElapsedTime(started) < LongestTransaction;)
        {
            if (await NextLogAsync(connection) is not var (id, first, isStart))
            {
                return (rows, true);
            }

            if (await TryNewStartAsync(id) is not { } start)
            {
                _done = id;
                continue;
            }

            if (!await IsInLedgerAsync(connection, start))
            {
                _done = _ahead == id ? id : _done;
                _ahead = id;
                break;
            }

            var upTo = Math.Min(first + RowsPerStatement, start.Sequence);
            if (await HasWorkAsync(start, first, isStart))
            {
                await TableSet.ForgetInAllAsync(_database, connection, new Removal(start.Id, upTo, RemovalCause.Pruned));
                rows += await StartAtAsync(connection, start);
                rows += await DeleteAsync(connection, id, first, upTo - 1);
                await KeptEndings.ForgetOldCheckpointsAsync(connection, start);
            }

            if (upTo < start.Sequence)
            {
                // The log is read on another connection, which sees its new start only once this is committed.
                break;
            }

            _finished.Consider(start);
            _done = id;
        }

        return (rows, false);
    }

    /// <summary>The next log, the number of its first row, and whether that row marks a pruned start.</summary>
    private async Task<(string Id, long First, bool IsStart)?> NextLogAsync(DbConnection connection)
    {
        var rows = await connection.ListAsync(
            row => (row.GetString(0), row.GetInt64(1), row.GetBoolean(2)),
            $"""
            SELECT persistence_id, sequence_number, deleted FROM embers_journal WHERE ordering = (
              SELECT ordering FROM {_database.LogIndex} WHERE persistence_id = (
                SELECT max(persistence_id) FROM {_database.LogIndex} {(_done is null ? "" : "WHERE persistence_id < @p0")})
              ORDER BY sequence_number LIMIT 1)
            """,
            _done is null ? [] : [_done]);
        return rows is [var next] ? next : null;
    }

    private async Task<EntityState?> TryNewStartAsync(string id)
    {
        try
        {
            return await NewStartAsync(EntityId.Parse(id));
        }
        catch (Exception e) when (e is not (DbException or OutOfMemoryException or TimeoutException))
        {
            OnDamage?.Invoke(e is DamagedLogException ? e.Message : $"The log of {id} cannot be read.");
            return null;
        }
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

            // An event that takes channels off the list is all that leads to the keys in their logs.
            var leadsToKeys = stored.Event.Key is not null || !stored.Event.UnlistedChannels().IsEmpty;
            if (leadsToKeys && stored.Event.At >= settled)
            {
                keyed.Add(stored.Event);
            }
        }

        // What has fallen due and is not yet written stays so. The feed hears of it when the audience next wakes.
        return state with
        {
            PrunedKeys = [.. keyed.Where(e => e.At >= settled).Select(Receipt)],
            KeptKeys = state.KeptKeys.RemoveAll(key => key.At < settled),
        };
    }

    /// <summary>An ending can be written long after its instant, and so after the ledger was brought up to date.</summary>
    private async Task<bool> IsInLedgerAsync(DbConnection connection, EntityState start)
    {
        var id = start.Id.ToString();
        var position = await connection.ScalarAsync(
            $"SELECT ordering FROM {_database.RowsOf(id)} WHERE sequence_number = @p1 AND NOT deleted", id, start.Sequence);
        return position is not long last || last <= await Ledger.ReachAsync(connection, start.Id);
    }

    /// <summary>Whether keys have run out in the snapshot that a log already starts at.</summary>
    private async Task<bool> HasChangedAsync(EntityState start) =>
        KeysIn(await log.StartingStateAsync(start.Id, start.At, CancellationToken.None)) != KeysIn(start);

    private async Task<int> StartAtAsync(DbConnection connection, EntityState start)
    {
        var id = start.Id.ToString();
        var removed = await DeleteAsync(connection, id, start.Sequence, start.Sequence);
        await _database.InsertAsync(connection, id, start.Sequence, happened: null);
        await SnapshotWriter.WriteStartAsync(connection, start);
        if (Schedule.NextAt(start) is { } due && due < before)
        {
            await Deadlines.SetAsync(connection, new Deadline(start.Id, WakeReason.Due, due.ToUnixTimeMilliseconds()));
        }

        return removed;
    }

    /// <summary>Deletes the rows of a log in a range of sequence numbers, and gives how many of them were events.</summary>
    private async Task<int> DeleteAsync(DbConnection connection, string id, long from, long to)
    {
        var rows = await connection.ListAsync(
            row => (Position: row.GetInt64(0), IsEvent: !row.GetBoolean(1)),
            $"""
            DELETE FROM embers_journal WHERE {_database.Indexed("persistence_id = @p0 AND sequence_number BETWEEN @p1 AND @p2")}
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
}
