namespace Embers.Host;

/// <summary>A clock that runs over a stretch of the past, and can pause, jump and change speed. It stops at either end.</summary>
internal sealed class PlaybackClock(TimeProvider real, DateTimeOffset from, DateTimeOffset to) : TimeProvider
{
    private readonly Lock _gate = new();
    private TimeSpan _offset;
    private long _since = real.GetTimestamp();

    public double Speed { get; private set; } = 1;

    public bool IsPaused { get; private set; }

    public bool IsAtEnd => GetUtcNow() >= to;

    public override DateTimeOffset GetUtcNow()
    {
        lock (_gate)
        {
            var offset = IsPaused ? _offset : _offset + (real.GetElapsedTime(_since) * Speed);
            return offset < to - from ? from + offset : to;
        }
    }

    public void Set(DateTimeOffset at, double speed, bool isPaused)
    {
        lock (_gate)
        {
            _offset = TimeSpan.FromTicks(Math.Clamp((at - from).Ticks, 0, (to - from).Ticks));
            _since = real.GetTimestamp();
            Speed = Math.Clamp(speed, 1.0 / 16, 64);
            IsPaused = isPaused;
        }
    }
}
