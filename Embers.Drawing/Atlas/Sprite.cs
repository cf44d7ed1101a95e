using System.Drawing;

namespace Embers.Render;

/// <summary>A shape's place in the atlas. Lengths are logical pixels from the pen.</summary>
internal sealed class Sprite
{
    /// <summary>Nothing to draw: a blank shape, or one past the frame's budget.</summary>
    public static readonly Sprite Empty = new();

    /// <summary>The page that holds it, or null if there is nothing to draw.</summary>
    public AtlasPage? Page { get; init; }

    /// <summary>Its texels in the page, which cover <see cref="Left"/> to <see cref="Bottom"/>.</summary>
    public Rectangle Texels { get; init; }

    /// <summary>The tight box of the shape. A field reaches <see cref="Spread"/> beyond it.</summary>
    public RectangleF Ink { get; init; }

    public float Left { get; init; }

    public float Top { get; init; }

    public float Right { get; init; }

    public float Bottom { get; init; }

    /// <summary>
    /// A field's texel gives the distance inside the edge as (texel / 255 - 0.5) * 2 * Spread. Zero for a picture.
    /// </summary>
    public float Spread { get; init; }

    /// <summary>The last frame whose budget paid for it.</summary>
    public long ChargedIn { get; set; }
}
