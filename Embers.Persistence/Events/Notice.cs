namespace Embers.Persistence;

/// <summary>One entry of the feed, as its event holds it.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Id">The message that it happened to, if any.</param>
internal readonly record struct Notice(NoticeKind Kind, string? Id = null)
{
    public Origin Origin { get; init; }

    /// <inheritdoc cref="Turn.WasWatched"/>
    public bool? WasWatched { get; init; }

    /// <summary>For the end of a vote: how many voted for each choice.</summary>
    public IReadOnlyDictionary<string, int>? Votes { get; init; }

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
    Voted = 9,

    /// <summary>This and <see cref="Resumed"/> are stored only for a message with a label, and are not in the feed.</summary>
    Held = 10,
    Resumed = 11,
}
