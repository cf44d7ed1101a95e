namespace Embers.Actors;

/// <summary>Where a message stands and, once it has ended, how it ended.</summary>
/// <param name="State">Where it stands.</param>
public sealed record Outcome(MessageState State)
{
    /// <summary>Which sending of the id it is about. A message that was sent before release 2.0 has none.</summary>
    public string? Sending { get; init; }

    /// <summary>How it ended, or null if it has not.</summary>
    public Ending? Ending { get; init; }

    /// <summary>The choice that was picked, by a player, by a vote or as the default of a time-out; otherwise null.</summary>
    public string? Choice { get; init; }

    /// <summary>The player who answered; otherwise null.</summary>
    public string? By { get; init; }

    /// <summary>What that player typed; otherwise null.</summary>
    public string? Text { get; init; }

    /// <summary>For a vote that has ended: how many voted for each choice.</summary>
    public IReadOnlyDictionary<string, int>? Votes { get; init; }

    /// <summary>For a player's message that has ended: whether a viewer was ready while it showed.</summary>
    public bool? Watched { get; init; }

    /// <summary>When it ended, or null if it has not.</summary>
    public DateTimeOffset? At { get; init; }
}

/// <summary>Where a message stands.</summary>
public enum MessageState
{
    /// <summary>It is in a step that has not started.</summary>
    Waiting,

    /// <summary>It is on the screen.</summary>
    Showing,

    /// <summary>It has started, and is hidden by a pause, an interruption or the want of a viewer.</summary>
    Paused,

    /// <summary>It is over.</summary>
    Ended,
}

/// <summary>How a message ended.</summary>
public enum Ending
{
    /// <summary>A player answered it, or every member voted.</summary>
    Answered,

    /// <summary>Its duration ran out.</summary>
    Expired,

    /// <summary>A command closed or replaced it after it had started.</summary>
    Closed,

    /// <summary>It never showed: it was closed while it waited, or its step was cleared, replaced or too late.</summary>
    Dropped,
}
