using Embers.Text;

namespace Embers.Render;

/// <summary>What screens are drawn with, and how the host game hears of them. Callbacks run on the thread that draws.</summary>
public sealed record RenderOptions
{
    /// <summary>The asset packs, or null for the system's fonts alone.</summary>
    public AssetPacks? Assets { get; init; }

    /// <summary>The path of a font file to use in place of the system's default.</summary>
    public string? DefaultFont { get; init; }

    /// <summary>Where effects are found by name.</summary>
    public EffectRegistry Effects { get; init; } = EffectRegistry.Shared;

    /// <summary>The player's own choices.</summary>
    public ViewerSettings Viewer { get; init; } = new();

    /// <summary>The most characters that one frame draws, from 256 up. Past it, the longest messages are cut short.</summary>
    public int GlyphBudget
    {
        get;
        init => field = value >= 256 ? value : throw new EmbersException($"A glyph budget is at least 256, not {value}.");
    } = 16_384;

    /// <summary>Draws inline entities in place of their icons.</summary>
    public IEntityDrawer? EntityDrawer { get; init; }

    /// <summary>Given the id of each <c>event</c> tag that the reveal reaches: once, and in order.</summary>
    public Action<ScreenMessage, string>? OnEvent { get; init; }

    /// <summary>
    /// As <see cref="OnEvent"/>, with how long ago the event was due. After a reload, start a voice clip that far in.
    /// </summary>
    public Action<ScreenMessage, string, TimeSpan>? OnTimedEvent { get; init; }

    /// <summary>Given a message that has left the screen, or whose reveal is about to start again with other text.</summary>
    public Action<ScreenMessage>? OnLeave { get; init; }

    /// <summary>Given a typewriter's <c>sound</c> in each frame in which it has typed something.</summary>
    public Action<ScreenMessage, string>? OnSound { get; init; }

    /// <summary>Given a message's plain text in the player's language when it appears or changes, for a screen reader.</summary>
    public Action<ScreenMessage, string>? OnText { get; init; }

    /// <summary>Told once of each thing that cannot be drawn as it was sent, such as a missing effect.</summary>
    public Action<string>? OnWarning { get; init; }
}
