using Embers.Text;

namespace Embers.Actors;

/// <summary>Asks where the newest message with an id stands. The answer is an <see cref="Outcome"/> or a refusal.</summary>
/// <param name="To">The player or group that it was sent to.</param>
/// <param name="Id">The message's id.</param>
public sealed record GetOutcome(Audience To, string Id) : IRequest;

/// <summary>Where a message stands and, once it has ended, how it ended.</summary>
/// <param name="State">Where it stands.</param>
public sealed record Outcome(MessageState State)
{
    /// <summary>How it ended, or null if it has not.</summary>
    public Ending? Ending { get; init; }

    /// <summary>The choice that was picked, by a player or as the default of a time-out; otherwise null.</summary>
    public string? Choice { get; init; }

    /// <summary>The player who answered; otherwise null.</summary>
    public string? By { get; init; }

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
    /// <summary>A player answered it.</summary>
    Answered,

    /// <summary>Its duration ran out.</summary>
    Expired,

    /// <summary>A command closed or replaced it after it had started.</summary>
    Closed,

    /// <summary>It never showed: its step was cleared, replaced, or too late to start.</summary>
    Dropped,
}
