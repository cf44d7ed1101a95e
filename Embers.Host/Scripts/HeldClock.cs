namespace Embers.Host;

/// <summary>
/// A clock that never passes the instant at which it is held. An engine that runs on it gives all the commands between two waits
/// one instant, as a game gives a function one tick, however long each takes to reach the disk.
/// </summary>
internal sealed class HeldClock(TimeProvider real) : TimeProvider
{
    private long _heldAt = long.MaxValue;

    public override long TimestampFrequency => real.TimestampFrequency;

    public void HoldAt(DateTimeOffset instant) => Volatile.Write(ref _heldAt, instant.UtcTicks);

    /// <summary>Lets the clock run up to an instant, and holds it there.</summary>
    public async Task RunToAsync(DateTimeOffset instant, CancellationToken cancellationToken)
    {
        HoldAt(instant);

        // A timer may fire a little early, and takes no very long span.
        while (instant - real.GetUtcNow() is var left && left > TimeSpan.Zero)
        {
            await Task.Delay(
                TimeSpan.FromMilliseconds(Math.Clamp(left.TotalMilliseconds, 1, int.MaxValue)),
                real,
                cancellationToken);
        }
    }

    public override DateTimeOffset GetUtcNow() =>
        new(Math.Min(real.GetUtcNow().UtcTicks, Volatile.Read(ref _heldAt)), TimeSpan.Zero);

    public override long GetTimestamp() => real.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        real.CreateTimer(callback, state, dueTime, period);
}
