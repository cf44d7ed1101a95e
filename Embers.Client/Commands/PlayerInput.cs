using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Answers a message that waits on a player's screen, and so closes it. In a group the first answer counts,
/// unless it is a vote.
/// </summary>
/// <param name="Player">Who answers.</param>
/// <param name="Id">The message's id.</param>
/// <param name="Choice">The id of a choice that is on offer, or null for a prompt with no choices.</param>
public sealed record AnswerMessage(string Player, string Id, string? Choice = null) : Command(Audience.Player(Player))
{
    /// <summary>The group that the message was sent to. With none, it is looked for on the player's whole screen.</summary>
    public string? Group { get; init; }

    /// <summary>The channel that shows the message. With none, it is looked for on every channel.</summary>
    public string? Channel { get; init; }

    /// <summary>The opening that the player saw. If the id has been opened again since, the command is refused.</summary>
    public long? Opening { get; init; }

    /// <summary>What the player typed, for a message with an input field.</summary>
    public string? Text { get; init; }

    /// <summary>On the way to a group: whether the player's actor filled in the opening, since the sender gave none.</summary>
    internal bool IsOpeningGuessed { get; init; }
}

/// <summary>Shows the rest of a message's text at once, for this player alone.</summary>
/// <param name="Player">Who pressed.</param>
/// <param name="Id">The message's id.</param>
public sealed record CompleteReveal(string Player, string Id) : Command(Audience.Player(Player))
{
    /// <summary>The group that the message was sent to. With none, it is looked for on the player's whole screen.</summary>
    public string? Group { get; init; }

    /// <summary>The channel that shows the message. With none, it is looked for on every channel.</summary>
    public string? Channel { get; init; }

    /// <summary>The opening that the player saw. If the id has been opened again since, the command is refused.</summary>
    public long? Opening { get; init; }
}
