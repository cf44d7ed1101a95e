namespace Embers.Actors;

/// <summary>One thing that happened to a message, a channel or a play session. It is on disk.</summary>
/// <param name="Type">What happened.</param>
/// <param name="At">When.</param>
/// <param name="Cursor">Its place in the feed. Keep it, and read on after it, to get each event once.</param>
public sealed record FeedEvent(FeedEventType Type, DateTimeOffset At, string Cursor)
{
    /// <summary>
    /// The player whose message, channel or session it is. In a group: the member who answered; otherwise null.
    /// </summary>
    public string? Player { get; init; }

    /// <summary>The group whose message or channel it is; otherwise null.</summary>
    public string? Group { get; init; }

    /// <summary>The channel; null for a direct message or a session.</summary>
    public string? Channel { get; init; }

    /// <summary>The message's id; null for a channel or a session.</summary>
    public string? Id { get; init; }

    /// <inheritdoc cref="Outcome.Sending"/>
    public string? Sending { get; init; }

    /// <summary>The message's label, if it has one.</summary>
    public string? Label { get; init; }

    /// <summary>The choice that was picked, by a player or as the default of a time-out; otherwise null.</summary>
    public string? Choice { get; init; }

    /// <summary>For an answer: the player who gave it.</summary>
    public string? By { get; init; }

    /// <inheritdoc cref="Outcome.Text"/>
    public string? Text { get; init; }

    /// <inheritdoc cref="Outcome.Votes"/>
    public IReadOnlyDictionary<string, int>? Votes { get; init; }

    /// <inheritdoc cref="Outcome.Watched"/>
    public bool? Watched { get; init; }

    /// <summary>For the end of a channel: true if its last step played out, and false if it was stopped.</summary>
    public bool? Finished { get; init; }
}

/// <summary>What a <see cref="FeedEvent"/> tells of.</summary>
public enum FeedEventType
{
    /// <summary>A message came on the screen.</summary>
    Shown,

    /// <inheritdoc cref="Ending.Answered"/>
    Answered,

    /// <inheritdoc cref="Ending.Expired"/>
    Expired,

    /// <inheritdoc cref="Ending.Closed"/>
    Closed,

    /// <inheritdoc cref="Ending.Dropped"/>
    Dropped,

    /// <summary>A channel has no more steps. <see cref="FeedEvent.Finished"/> says why.</summary>
    ChannelEnded,

    /// <summary>A player's first viewer attached.</summary>
    SessionStarted,

    /// <summary>A player's last viewer left.</summary>
    SessionEnded,

    /// <summary>A member voted, and the vote may go on.</summary>
    Voted,
}
