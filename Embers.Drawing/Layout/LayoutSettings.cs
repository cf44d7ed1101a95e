using System.Numerics;

namespace Embers.Render;

/// <summary>
/// Everything about a viewer that a layout depends on, so it serves as a cache's key. The size is in screen pixels.
/// </summary>
internal readonly record struct LayoutSettings(int Width, int Height)
{
    /// <summary>In CSS pixels, or points on a phone.</summary>
    private const float SmallestText = 16;
    private const float SmallestTarget = 44;

    /// <summary>Screen pixels to a logical pixel, or 0 for the most that leaves 320 by 240 of them.</summary>
    public int GuiScale { get; init; }

    /// <summary>The player's own factor on the size of all text.</summary>
    public float TextScale { get; init; } = 1;

    /// <summary>A locale such as de_de or pt-BR.</summary>
    public string Language { get; init; } = Locale.Default;

    /// <summary>Screen pixels to a CSS pixel, or 0 if that is not known.</summary>
    public float PixelRatio { get; init; }

    /// <summary>How far the player has zoomed a browser.</summary>
    public float Zoom { get; init; } = 1;

    public bool IsTouch { get; init; }

    public Insets SafeArea { get; init; }

    public float EffectiveGuiScale => GuiScale > 0
        ? GuiScale * Zoom
        : Math.Max(Math.Max(1, Math.Min(Width / 320, Height / 240)) * Zoom, ReadableScale);

    /// <summary>The part of the screen that messages may use. Insets take no more than three quarters of it.</summary>
    public Bounds Safe
    {
        get
        {
            var size = new Vector2(Width, Height);
            var most = Vector2.Round(size * 0.75f);
            var start = Vector2.Clamp(new(SafeArea.Left, SafeArea.Top), default, most);
            return new(start, size - Vector2.Clamp(new(SafeArea.Right, SafeArea.Bottom), default, most - start));
        }
    }

    /// <summary>The least height of a choice, in screen pixels.</summary>
    public float TargetHeight => IsTouch ? SmallestTarget * (PixelRatio > 0 ? PixelRatio : EffectiveGuiScale / 2) : 0;

    private float ReadableScale => MathF.Ceiling((SmallestText * PixelRatio / TextMetrics.Em) - 0.01f);

    /// <summary>
    /// Screen pixels to a logical pixel of a message. On a touch screen, its own scale cannot make it too small.
    /// </summary>
    public float PixelsPerUnit(float scale) =>
        Math.Max(EffectiveGuiScale * scale, IsTouch && GuiScale == 0 ? ReadableScale : 0) * TextScale;

    public static LayoutSettings Of(int width, int height, ViewerSettings viewer) => new(Math.Max(1, width), Math.Max(1, height))
    {
        GuiScale = viewer.GuiScale,
        TextScale = viewer.TextScale,
        Language = viewer.Language,
        PixelRatio = viewer.PixelRatio,
        Zoom = viewer.Zoom,
        IsTouch = viewer.IsTouch,
        SafeArea = viewer.SafeArea,
    };
}
