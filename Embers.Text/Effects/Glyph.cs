using System.Numerics;

namespace Embers.Text;

/// <summary>
/// An effect of your own. It must read nothing but the glyph, or a replay will differ from what the player saw.
/// </summary>
public interface IGlyphEffect
{
    /// <summary>Changes one glyph for one frame. Every frame starts again from the glyph at rest.</summary>
    void Apply(ref Glyph glyph);
}

/// <summary>One grapheme cluster or icon in one frame. Lengths are logical pixels, of which a line has 9.</summary>
public struct Glyph
{
    /// <summary>How far right of its place it is.</summary>
    public float X { get; set; }

    /// <summary>How far below its place it is.</summary>
    public float Y { get; set; }

    /// <summary>Radians clockwise, about its centre.</summary>
    public float Rotation { get; set; }

    /// <summary>Its size about its centre; 1 at rest.</summary>
    public float Scale { get; set; }

    /// <summary>Red, green and blue, each from 0 to 1.</summary>
    public Vector3 Color { get; set; }

    /// <summary>Its opacity, from 0 to 1. Its shadow and layers fade with it.</summary>
    public float Alpha { get; set; }

    /// <summary>The share of the line's height that is cut off at the top, from 0 to 1.</summary>
    public float MaskTop { get; set; }

    /// <summary>The share of the line's height that is cut off at the bottom, from 0 to 1.</summary>
    public float MaskBottom { get; set; }

    /// <summary>Its first code point. Another one is drawn in the same cell.</summary>
    public int CodePoint { get; set; }

    /// <summary>Its place in reading order among the glyphs under the effect, from 0.</summary>
    public int Index { get; internal init; }

    /// <summary>How many glyphs are under the effect.</summary>
    public int Count { get; internal init; }

    /// <summary>
    /// The seconds since its message opened. Take a remainder before making it a float, or old messages will stutter.
    /// </summary>
    public double Seconds { get; internal init; }

    /// <summary>A number made from the message's id, for whatever should look random.</summary>
    public uint Seed { get; internal init; }

    internal GlyphBuffer? Buffer { get; init; }

    internal int Slot { get; init; }

    /// <summary>Draws a sibling of this glyph, which follows wherever the glyph ends up.</summary>
    public readonly void AddLayer(GlyphLayer layer) => Buffer?.AddLayer(Slot, layer);
}

/// <summary>A sibling of a glyph: its shape again, in one colour.</summary>
/// <param name="Color">Red, green, blue and opacity, each from 0 to 1. For a glow, the last is its intensity.</param>
public readonly record struct GlyphLayer(Vector4 Color)
{
    /// <summary>How far right of the glyph it is.</summary>
    public float X { get; init; }

    /// <summary>How far below the glyph it is.</summary>
    public float Y { get; init; }

    /// <summary>The share of the line's height that is cut off at the top.</summary>
    public float MaskTop { get; init; }

    /// <summary>The share of the line's height that is cut off at the bottom.</summary>
    public float MaskBottom { get; init; }

    /// <summary>How much thicker its strokes are on each side.</summary>
    public float Grow { get; init; }

    /// <summary>Above 0, it is a soft halo that reaches this far.</summary>
    public float Glow { get; init; }

    /// <summary>How steeply a halo dies away; 0 means 2.</summary>
    public float Falloff { get; init; }

    /// <summary>Whether it is drawn over the text, and not behind it.</summary>
    public bool InFront { get; init; }

    /// <summary>A piece of a torn glyph, which casts a shadow and keeps a picture's own colours.</summary>
    internal bool IsBand { get; init; }
}
