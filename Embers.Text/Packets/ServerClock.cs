namespace Embers.Text;

/// <summary>
/// The server's time, carried forward by this machine's steady timer, so that a wrong wall clock here changes nothing.
/// Of the last few round trips it trusts the quickest, whose error is the smallest.
/// </summary>
internal sealed class ServerClock(TimeProvider local) : TimeProvider
{
    private const int Remembered = 6;

    private readonly Queue<Reading> _readings = new();
    private volatile Reading _best = new(local.GetUtcNow(), local.GetTimestamp(), TimeSpan.MaxValue);

    public override long TimestampFrequency => local.TimestampFrequency;

    public override DateTimeOffset GetUtcNow()
    {
        var best = _best;
        return best.ServerTime + local.GetElapsedTime(best.Timestamp);
    }

    public override long GetTimestamp() => local.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        local.CreateTimer(callback, state, dueTime, period);

    /// <summary>Starts again from a greeting, which is late by its trip here, until a round trip is measured.</summary>
    public void Reset(DateTimeOffset serverTime)
    {
        _readings.Clear();
        _best = new Reading(serverTime, local.GetTimestamp(), TimeSpan.MaxValue);
    }

    /// <summary>Takes the answer to a question that was sent at the timestamp <paramref name="asked"/>.</summary>
    public void Measure(long asked, DateTimeOffset serverTime)
    {
        var now = local.GetTimestamp();
        var roundTrip = local.GetElapsedTime(asked, now);
        _readings.Enqueue(new Reading(serverTime + (roundTrip / 2), now, roundTrip));
        if (_readings.Count > Remembered)
        {
            _readings.Dequeue();
        }

        _best = _readings.Reverse().MinBy(reading => reading.RoundTrip)!;
    }

    private sealed record Reading(DateTimeOffset ServerTime, long Timestamp, TimeSpan RoundTrip);
}
