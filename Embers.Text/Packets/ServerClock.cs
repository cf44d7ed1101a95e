namespace Embers.Text;

/// <summary>
/// The server's time, carried forward by this machine's steady timer, so that a wrong wall clock here changes nothing.
/// Of the last few round trips it trusts the quickest, whose error is the smallest.
/// </summary>
internal sealed class ServerClock(TimeProvider local) : TimeProvider
{
    private const int Remembered = 6;

    // Instants come in whole milliseconds, and two clocks drift apart a little.
    private static readonly TimeSpan Drift = TimeSpan.FromMilliseconds(20);

    private readonly List<Reading> _readings = [];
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
        var newest = new Reading(serverTime + (roundTrip / 2), now, roundTrip);
        _readings.RemoveAll(older => !Agree(older, newest));
        _readings.Insert(0, newest);
        if (_readings.Count > Remembered)
        {
            _readings.RemoveAt(Remembered);
        }

        _best = _readings.MinBy(reading => reading.RoundTrip)!;
    }

    /// <summary>
    /// A reading is out by at most half its round trip. When two are further apart than that allows, the older is stale: this
    /// machine has slept, which stops its timer, or the server's clock was set.
    /// </summary>
    private bool Agree(Reading older, Reading newer)
    {
        var expected = older.ServerTime + local.GetElapsedTime(older.Timestamp, newer.Timestamp);
        return (newer.ServerTime - expected).Duration() <= ((older.RoundTrip + newer.RoundTrip) / 2) + Drift;
    }

    private sealed record Reading(DateTimeOffset ServerTime, long Timestamp, TimeSpan RoundTrip);
}
