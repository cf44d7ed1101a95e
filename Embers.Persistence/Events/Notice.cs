namespace Embers.Persistence;

/// <summary>One entry of the feed, as its event holds it.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Id">The message that it happened to, if any.</param>
internal readonly record struct Notice(NoticeKind Kind, string? Id = null)
{
    public bool IsEnding => Kind is NoticeKind.Answered or NoticeKind.Expired or NoticeKind.Closed or NoticeKind.Dropped;
}

/// <summary>The numbers are stored.</summary>
internal enum NoticeKind
{
    Shown = 0,
    Answered = 1,
    Expired = 2,
    Closed = 3,
    Dropped = 4,
    ChannelFinished = 5,
    ChannelStopped = 6,
    SessionStarted = 7,
    SessionEnded = 8,
}
