using System.Data.Common;
using Npgsql;

namespace Embers.Persistence;

/// <summary>
/// Removes the logs of which a prune has left only a start that holds nothing. An entity that is still awake finds out at its
/// next write, which the fence refuses, and starts again from nothing.
/// </summary>
internal sealed class FinishedLogs(Database database, DateTimeOffset settled)
{
    // On PostgreSQL, senders wait while these are removed.
    private const int LogsPerTransaction = 50;

    // After this many, the next prune removes the rest.
    private const int MostTimeOuts = 3;

    private static readonly TimeSpan AfterTimeOut = TimeSpan.FromSeconds(1);

    private readonly List<EntityState> _candidates = [];
    private int _timeOuts;

    /// <summary>An audience's list of channels does not count, since it goes only once all their logs have.</summary>
    public void Consider(EntityState start)
    {
        if (start.Sequence > 0 && start.At < settled && (start with { Channels = [] }).IsFinished)
        {
            _candidates.Add(start);
        }
    }

    /// <summary>Removes those that it has been shown, in that order.</summary>
    public async Task RemoveAsync()
    {
        foreach (var some in _candidates.Chunk(LogsPerTransaction))
        {
            while (_timeOuts < MostTimeOuts && !await TryRemoveAsync(some))
            {
                _timeOuts++;
                await Task.Delay(AfterTimeOut, database.Timers);
            }
        }

        _candidates.Clear();
    }

    /// <summary>False if a write is taking long to commit, so that senders would queue behind this.</summary>
    private async Task<bool> TryRemoveAsync(EntityState[] starts)
    {
        try
        {
            return await database.ChangeHistoryAsync(connection => RemoveAsync(connection, starts));
        }
        catch (PostgresException e) when (e.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            return false;
        }
    }

    private async Task<bool> RemoveAsync(DbConnection connection, EntityState[] starts)
    {
        await connection.ExecuteAsync(database.Dialect.LockForRemoval);
        foreach (var start in starts)
        {
            // A later event keeps a log, and so does a channel of it. '0' is the character after '/'.
            var log = start.Id.ToString();
            var isNeeded = await connection.ScalarAsync(
                $"""
                SELECT 1 WHERE EXISTS (SELECT 1 FROM {database.LogIndex} WHERE persistence_id = @p0 AND sequence_number > @p1)
                OR EXISTS (SELECT 1 FROM {database.LogIndex} WHERE persistence_id > @p2 AND persistence_id < @p3)
                """,
                log,
                start.Sequence,
                $"{log}/",
                $"{log}0");
            if (isNeeded is null && await RemoveStartAsync(connection, log, start.Sequence) > 0)
            {
                var removal = new Removal(start.Id, start.Sequence, RemovalCause.Finished);
                await TableSet.ForgetInAllAsync(database, connection, removal);
                await connection.ExecuteAsync("DELETE FROM embers_snapshot WHERE persistence_id = @p0", log);
            }
        }

        return true;
    }

    private Task<int> RemoveStartAsync(DbConnection connection, string log, long sequence) => connection.ExecuteAsync(
        $"DELETE FROM embers_journal WHERE deleted AND {database.Indexed("persistence_id = @p0 AND sequence_number = @p1")}",
        log,
        sequence);
}
