using Embers.Render;

namespace Embers.Text;

/// <summary>Something that a viewer tells the server.</summary>
public abstract record ViewerInput
{
    private protected ViewerInput()
    {
    }
}

/// <summary>What a player did to one opening of a message that waits.</summary>
public abstract record MessageInput : ViewerInput
{
    private protected MessageInput(string id, long opening)
    {
        Id = id;
        Opening = opening;
    }

    /// <summary>The message's id.</summary>
    public string Id { get; init; }

    /// <summary>The message's <see cref="ScreenMessage.Opening"/>. Input for any other opening does nothing.</summary>
    public long Opening { get; init; }

    /// <summary>The group that the message was sent to, or null if it was sent to the player.</summary>
    public string? Group { get; init; }

    /// <summary>The channel that the message is in, or null if it was sent directly.</summary>
    public string? Channel { get; init; }

    internal bool IsFor(ScreenMessage message) =>
        Opening == message.Opening && Id == message.Id && Group == message.Group && Channel == message.Channel;
}

/// <summary>The player answered a message.</summary>
/// <param name="Id">The message's id.</param>
/// <param name="Opening">The opening that is answered.</param>
/// <param name="Choice">The id of the choice, or null for a prompt.</param>
public sealed record AnswerInput(string Id, long Opening, string? Choice = null) : MessageInput(Id, Opening)
{
    /// <summary>What the player typed, if the message has a field and they did not leave it empty.</summary>
    public string? Text { get; init; }
}

/// <summary>The player pressed while a message was being revealed, which completes the reveal.</summary>
/// <param name="Id">The message's id.</param>
/// <param name="Opening">The opening whose reveal is completed.</param>
public sealed record RevealInput(string Id, long Opening) : MessageInput(Id, Opening);

/// <summary>How a viewer draws the screen. It goes into the event log, so that a replay can draw it in the same way.</summary>
/// <param name="Width">The screen's width in pixels.</param>
/// <param name="Height">The screen's height in pixels.</param>
/// <param name="Settings">The player's language and other settings.</param>
public sealed record ViewerDetails(int Width, int Height, ViewerSettings Settings) : ViewerInput
{
    /// <summary>The release of Embers that draws the screen, or null if that is not known.</summary>
    public string? Release { get; init; }

    /// <summary>The hash of the packs that it draws with, or null if that is not known. A replay then uses the server's.</summary>
    public string? Packs { get; init; }

    /// <summary>Set by the server, to tell a player's viewers apart.</summary>
    internal int Connection { get; init; }
}

/// <summary>Whether the player can see the screen. On a loading screen they cannot.</summary>
internal sealed record ReadyInput(bool IsReady) : ViewerInput;
