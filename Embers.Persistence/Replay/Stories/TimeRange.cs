namespace Embers.Persistence;

/// <summary>From one instant up to, and without, another.</summary>
internal readonly record struct TimeRange(DateTimeOffset From, DateTimeOffset To)
{
    public static TimeRange Always { get; } = new(DateTimeOffset.MinValue, DateTimeOffset.MaxValue);

    public bool IsOpen => To == DateTimeOffset.MaxValue;

    public bool IsEmpty => To <= From;

    public TimeSpan Length => IsEmpty ? TimeSpan.Zero : To - From;

    public static TimeRange Since(DateTimeOffset from) => new(from, DateTimeOffset.MaxValue);

    public static TimeRange Of(ReplaySession session) => new(session.StartedAt, session.EndedAt ?? DateTimeOffset.MaxValue);

    public bool Contains(DateTimeOffset at) => From <= at && at < To;

    public TimeRange Within(TimeRange other) => new(Schedule.Later(From, other.From), To < other.To ? To : other.To);

    /// <summary>An open range ended at the present, or a millisecond on if it has only just begun.</summary>
    public TimeRange UpTo(DateTimeOffset now) => IsOpen ? this with { To = Schedule.Later(now, From.AddMilliseconds(1)) } : this;
}
