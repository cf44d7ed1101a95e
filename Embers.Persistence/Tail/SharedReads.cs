using System.Collections.Concurrent;

namespace Embers.Persistence;

/// <summary>
/// Lets the readers who wait at the end of the journal share one read of each commit. Otherwise every commit would cost a query for
/// each of them, though most want none of its rows.
/// </summary>
internal sealed class SharedReads(TimeProvider timers)
{
    // Another process may have written or erased meanwhile.
    private static readonly TimeSpan LongestShared = TimeSpan.FromMilliseconds(50);

    private Round? _round;

    /// <summary>A read that began after the last commit, and no more than a moment ago.</summary>
    public Task<TailBatch> ReadAsync(Task nextCommit, TailCursor after, int limit, Func<Task<TailBatch>> read)
    {
        var round = _round;
        if (round is null || round.NextCommit != nextCommit || timers.GetElapsedTime(round.Began) > LongestShared)
        {
            round = new Round(nextCommit, timers.GetTimestamp(), []);
            _round = round;
        }

        return round.Reads.GetOrAdd((after, limit), _ => new(read)).Value;
    }

    private sealed record Round(Task NextCommit, long Began, ConcurrentDictionary<(TailCursor, int), Lazy<Task<TailBatch>>> Reads);
}
