namespace Embers.Text;

/// <summary>A message on a screen, with the instants that its animation runs from.</summary>
/// <param name="Id">Unique together with <see cref="Group"/> and <see cref="Channel"/>; it seeds the message's effects.</param>
/// <param name="Message">What shows.</param>
/// <param name="OpenedAt">When it opened. Looping effects and the fade-in count from here, and an update leaves it alone.</param>
/// <param name="ExpiresAt">The first instant at which it no longer shows, or null if it shows until it is closed.</param>
public sealed record ScreenMessage(string Id, Message Message, DateTimeOffset OpenedAt, DateTimeOffset? ExpiresAt = null)
{
    /// <summary>When its text last changed. Reveals count from here.</summary>
    public DateTimeOffset RevealedFrom { get; init; } = OpenedAt;

    /// <summary>The group that it was sent to, or null if it was sent to the player.</summary>
    public string? Group { get; init; }

    /// <summary>The channel whose current step it is part of, or null if it was sent directly.</summary>
    public string? Channel { get; init; }

    /// <summary>The message's plain text.</summary>
    public string Text => Message.PlainText;

    /// <summary>If it waits for the player, the number by which an answer names this opening of it; otherwise 0.</summary>
    public long Opening { get; init; }

    /// <summary>When this player completed its reveal with a press, if they did.</summary>
    public DateTimeOffset? RevealCompletedAt { get; init; }

    /// <summary>
    /// When it last came back from a pause, if it did. Its other instants have been moved on by the length of the pause.
    /// </summary>
    public DateTimeOffset? ResumedAt { get; init; }

    /// <summary>Where its bars ease from, if their values have changed since it opened.</summary>
    public BarMotion? Bars { get; init; }

    /// <summary>How the vote stands, if the message is a vote. Null shows every count as 0.</summary>
    public VoteTally? Votes { get; init; }

    /// <summary>The same opening with other content. Its bars ease from where they are, and no instant changes.</summary>
    internal ScreenMessage Changed(Message next, DateTimeOffset at) =>
        this with { Message = next, Bars = BarMotion.After(Bars, Message, next, at) };
}
