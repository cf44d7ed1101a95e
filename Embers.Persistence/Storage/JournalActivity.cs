using System.Collections.Concurrent;

namespace Embers.Persistence;

/// <summary>Tells this process's readers that it has committed events, and how hard its senders are pressing.</summary>
internal sealed class JournalActivity(TimeProvider timers)
{
    // Batches grow only when events arrive faster than the disk takes them one by one.
    private const int CrowdedBatch = 48;

    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<string, SemaphoreSlim> _followerTurns = [];
    private TaskCompletionSource? _next;
    private double _usualBatch;
    private long _lastCommit;

    /// <summary>Completes at the next commit. Take it before reading, so that no commit falls between the two.</summary>
    public Task NextCommit =>
        LazyInitializer.EnsureInitialized(ref _next, () => new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    /// <summary>For each follower of this process: whether its last batch failed.</summary>
    public ConcurrentDictionary<string, bool> IsFollowerStuck { get; } = [];

    /// <summary>Whether background work would take time from senders just now.</summary>
    public bool IsCrowded => _usualBatch >= CrowdedBatch && timers.GetElapsedTime(_lastCommit) < Quiet;

    public SemaphoreSlim TurnOfFollower(string name) => _followerTurns.GetOrAdd(name, _ => new(1));

    public void Committed(int events)
    {
        _usualBatch += (events - _usualBatch) / 8;
        _lastCommit = timers.GetTimestamp();
        Interlocked.Exchange(ref _next, null)?.SetResult();
    }
}
