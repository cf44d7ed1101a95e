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
}
