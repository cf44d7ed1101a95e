using System.Numerics;

namespace Embers.Render;

/// <summary>
/// How the pixels of a quad get their colour. Every result is premultiplied, and is blended ONE, ONE_MINUS_SRC_ALPHA.
/// </summary>
public enum QuadKind
{
    /// <summary>A glyph, shadow or outline: <c>Color × clamp(texel × Slope + Bias, 0, 1)</c>.</summary>
    Field,

    /// <summary>A glow: <c>Color × clamp(texel × Slope + Bias, 0, 1) ^ Falloff</c>.</summary>
    Halo,

    /// <summary>An icon, emoji or background texture: <c>Color × texel</c>.</summary>
    Image,

    /// <summary>A rectangle with no texture, from <c>Color</c> at its top to <c>BottomColor</c>.</summary>
    Box,
}

/// <summary>One parallelogram of a <see cref="DrawList"/>, in pixels, with y growing downwards.</summary>
public record struct Quad
{
    /// <summary>The corner that is at the top left before any rotation.</summary>
    public Vector2 Origin { get; set; }

    /// <summary>From <see cref="Origin"/> to the top right corner.</summary>
    public Vector2 Across { get; set; }

    /// <summary>From <see cref="Origin"/> to the bottom left corner.</summary>
    public Vector2 Down { get; set; }

    /// <summary>The texture coordinates of <see cref="Origin"/>, in texels. Sample bilinearly, without mipmaps.</summary>
    public Vector2 TexelFrom { get; set; }

    /// <summary>The texture coordinates of the opposite corner, in texels.</summary>
    public Vector2 TexelTo { get; set; }

    /// <summary>The layer of its batch's texture that it samples.</summary>
    public int Layer { get; set; }

    /// <summary>The premultiplied colour, with red in the lowest byte and alpha in the highest.</summary>
    public uint Color { get; set; }

    /// <summary>For a box, the colour of its bottom edge.</summary>
    public uint BottomColor { get; set; }

    /// <summary>For a field or halo, what the texel (0 to 1) is multiplied by.</summary>
    public float Slope { get; set; }

    /// <summary>For a field or halo, what is then added.</summary>
    public float Bias { get; set; }

    /// <summary>For a halo, the power that the result is raised to.</summary>
    public float Falloff { get; set; }

    /// <summary>For a box, the radius of its corners.</summary>
    public float Radius { get; set; }

    /// <summary>For a box, the width of the border that is drawn inside its edge; 0 fills it.</summary>
    public float Stroke { get; set; }

    /// <summary>Rounds texture coordinates so that a float holds them exactly, wherever in the atlas they are.</summary>
    internal static Vector2 Stepped(Vector2 texels) => Vector2.Round(texels * 1024) / 1024;

    /// <summary>
    /// The box with a margin of one pixel, in which its edge is smoothed. Its texels count pixels from its centre.
    /// </summary>
    internal readonly Quad WithSmoothEdge(out Vector2 halfSize)
    {
        var size = new Vector2(Across.Length(), Down.Length());
        var x = Across / size.X;
        var y = Down / size.Y;
        halfSize = size / 2;
        return this with
        {
            Origin = Origin - x - y,
            Across = Across + (2 * x),
            Down = Down + (2 * y),
            TexelFrom = -halfSize - Vector2.One,
            TexelTo = halfSize + Vector2.One,
        };
    }

    internal readonly Bounds Bounds => new(
        Origin + Vector2.MinNative(Across, default) + Vector2.MinNative(Down, default),
        Origin + Vector2.MaxNative(Across, default) + Vector2.MaxNative(Down, default));
}
