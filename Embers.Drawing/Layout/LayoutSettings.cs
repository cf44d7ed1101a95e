namespace Embers.Render;

/// <summary>
/// Everything about a viewer that a layout depends on, so it serves as a cache's key. The size is in screen pixels.
/// </summary>
internal readonly record struct LayoutSettings(int Width, int Height)
{
    /// <summary>Screen pixels to a logical pixel, or 0 for the most that leaves 320 by 240 of them.</summary>
    public int GuiScale { get; init; }

    /// <summary>The player's own factor on the size of all text.</summary>
    public float TextScale { get; init; } = 1;

    /// <summary>A locale such as de_de or pt-BR.</summary>
    public string Language { get; init; } = Locale.Default;

    public int EffectiveGuiScale => GuiScale > 0 ? GuiScale : Math.Max(1, Math.Min(Width / 320, Height / 240));
}
