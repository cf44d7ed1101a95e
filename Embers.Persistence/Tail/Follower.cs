using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// Keeps tables that are derived from the journal up to date, off the senders' path. Its cursor is stored in the transaction that
/// writes a batch, so each row takes effect once, whichever node does the work and whenever that is killed.
/// </summary>
/// <param name="database">A database that is open to be changed.</param>
/// <param name="name">The name under which its cursor is stored.</param>
/// <param name="prepare">
/// Works out, with no lock held, what a batch comes to, and gives the writes to make. It is given the same rows
/// again if an erase, a prune or another node gets in before the writes, so it must remember nothing of them.
/// </param>
internal sealed class Follower(Database database, string name, Func<IReadOnlyList<TailRow>, Func<DbConnection, Task>> prepare)
{
    private const int LeaseSeconds = 3;

    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(2);

    private readonly string _now = database.Dialect.LeaseClock;

    private enum Progress
    {
        AtEnd,
        MoreToRead,
        HeldByAnother,
    }

    /// <summary>Whether it starts with the rows that were written in format 1, or after them.</summary>
    public bool WithFormat1 { get; init; } = true;

    /// <summary>The most rows in a batch. On SQLite, senders wait while its writes are made.</summary>
    public int BatchRows { get; init; } = 500;

    /// <summary>How long it lets rows gather after a commit, since each batch costs a sync of the disk.</summary>
    public TimeSpan Gather { get; init; } = TimeSpan.FromMilliseconds(100);

    /// <summary>The share of the time that it takes while senders crowd the journal. It catches up once they ease off.</summary>
    public double ShareUnderLoad { get; init; } = 0.03;

    /// <inheritdoc cref="JournalTail.KeepLastRowPerLogAnd"/>
    public IReadOnlyList<string>? KeepLastRowPerLogAnd { get; init; }

    /// <summary>Writes what the tables hold before the first row, in the transaction of the first batch.</summary>
    public Func<DbConnection, Task>? Begin { get; init; }

    /// <summary>Follows until it is stopped. A failure is reported once, and the batch is tried again until it works.</summary>
    public async Task RunAsync(Action<Exception> onFailure, CancellationToken stop)
    {
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        var isStuck = database.Activity.IsFollowerStuck;
        isStuck[name] = false;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var committed = database.Activity.NextCommit;
                var started = database.Timers.GetTimestamp();
                var progress = await StepAsync(yieldsToHolder: true, stop);
                isStuck[name] = false;
                await RestAsync(progress, database.Timers.GetElapsedTime(started), committed, stop);
            }
            catch (Exception e)
            {
                if (!isStuck[name] && !stop.IsCancellationRequested)
                {
                    onFailure(e);
                }

                isStuck[name] = true;
                await Task.Delay(AfterFailure, database.Timers, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>Returns once the tables hold everything that is committed. It may run beside <see cref="RunAsync"/>.</summary>
    public async Task CatchUpAsync(CancellationToken cancellationToken)
    {
        Progress progress;
        do
        {
            progress = await StepAsync(yieldsToHolder: false, cancellationToken);
        }
        while (progress != Progress.AtEnd);
    }

    private async Task RestAsync(Progress progress, TimeSpan worked, Task committed, CancellationToken stop)
    {
        if (progress == Progress.HeldByAnother)
        {
            await Task.Delay(2 * PollEvery, database.Timers, stop);
            return;
        }

        if (progress == Progress.AtEnd)
        {
            var patience = database.IsOnlyWriter ? Timeout.InfiniteTimeSpan : PollEvery;
            await committed.WaitAsync(patience, database.Timers, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(Gather, database.Timers, stop);
        }

        var rest = Math.Min(worked.TotalSeconds * (1 / ShareUnderLoad - 1), LongestRest.TotalSeconds);
        var started = database.Timers.GetTimestamp();
        while (database.Activity.IsCrowded && database.Timers.GetElapsedTime(started).TotalSeconds < rest)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50), database.Timers, stop);
        }
    }

    // Many may wait for one follower, as erases do for the ledger. Side by side, each would work out the same batch.
    private async Task<Progress> StepAsync(bool yieldsToHolder, CancellationToken stop)
    {
        var turn = database.Activity.TurnOfFollower(name);
        await turn.WaitAsync(stop);
        try
        {
            return await TakeBatchAsync(yieldsToHolder, stop);
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<Progress> TakeBatchAsync(bool yieldsToHolder, CancellationToken stop)
    {
        var (place, version, isHeld) = await ReadPlaceAsync(stop);
        if (isHeld && yieldsToHolder)
        {
            return Progress.HeldByAnother;
        }

        var tail = new JournalTail(database) { SkipsPruned = true, KeepLastRowPerLogAnd = KeepLastRowPerLogAnd };
        var cursor = place is null ? await tail.StartAsync(WithFormat1, stop) : TailCursor.Parse(place);
        var batch = await tail.ReadAsync(cursor, BatchRows, stop);
        var begin = place is null ? Begin : null;
        if (batch is { Rows: [], IsAtEnd: true } && begin is null)
        {
            return Progress.AtEnd;
        }

        var write = batch.Rows.Count == 0 ? null : prepare(batch.Rows);
        var isStored = await database.WriteAsync(async connection =>
        {
            var moved = await connection.ExecuteAsync(
                $"""
                UPDATE embers_followers SET place = @p1, version = version + 1, holder = @p2, held_until = {_now} + {LeaseSeconds}
                WHERE name = @p0 AND version = @p3
                """,
                name,
                batch.Next.ToString(),
                database.WriterId,
                version);
            if (moved == 1 && begin is not null)
            {
                await begin(connection);
            }

            if (moved == 1 && write is not null)
            {
                await write(connection);
            }

            return moved == 1;
        });
        return isStored && batch.IsAtEnd ? Progress.AtEnd : Progress.MoreToRead;
    }

    private async Task<(string? Place, long Version, bool IsHeld)> ReadPlaceAsync(CancellationToken stop)
    {
        while (true)
        {
            await using (var connection = await database.ConnectAsync(stop))
            {
                var found = await connection.ListAsync(
                    row => (row[0] as string, row.GetInt64(1), row.GetBoolean(2)),
                    $"SELECT place, version, holder <> @p1 AND held_until > {_now} FROM embers_followers WHERE name = @p0",
                    name,
                    database.WriterId);
                if (found is [var place])
                {
                    return place;
                }
            }

            // As a change of history, since an erase that is under way must not overlook the new follower.
            await database.ChangeHistoryAsync(connection =>
                connection.ExecuteAsync(
                    "INSERT INTO embers_followers VALUES (@p0, NULL, 0, '', 0) ON CONFLICT DO NOTHING", name));
        }
    }
}
