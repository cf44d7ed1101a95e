using System.Drawing;

namespace Embers.Render;

/// <summary>One face of a TrueType or OpenType file, as the platform reads it. Safe across threads.</summary>
internal interface IFontFile
{
    int UnitsPerEm { get; }

    /// <summary>Whether it has glyphs with outlines or pictures.</summary>
    bool IsDrawable { get; }

    bool HasTable(string tag);

    /// <summary>A table's bytes, which are none if the font lacks it.</summary>
    byte[] ReadTable(string tag);

    /// <summary>A variable font at a point on its axes, such as <c>("wght", 700)</c>.</summary>
    IFontFile Vary(IReadOnlyList<(string Axis, float Value)> settings);

    /// <summary>Whether it has a character. In a browser this is known before the glyph has been downloaded.</summary>
    bool Covers(int codePoint) => GlyphOf(codePoint) != 0;

    /// <summary>A character's own glyph, or 0, the missing-glyph box, if the font lacks it.</summary>
    int GlyphOf(int codePoint);

    /// <summary>In the font's own units.</summary>
    int AdvanceOf(int glyph);

    /// <summary>The run's glyphs from left to right, those of one cluster together.</summary>
    ShapedGlyph[] Shape(in TextRun run);

    /// <summary>A glyph's edge, with overlapping strokes merged, true to within the tolerance.</summary>
    Outline Trace(int glyph, GlyphStyle style, float tolerance);

    /// <summary>The box that holds a glyph's ink, from the pen.</summary>
    RectangleF Bounds(int glyph, GlyphStyle style);

    /// <summary>A colour glyph, with its <see cref="Bounds"/> stretched to a size.</summary>
    Bitmap Paint(int glyph, GlyphStyle style, Size size);
}

/// <summary>A part of a text in one script and direction. The rest of the text decides how its ends join.</summary>
internal readonly record struct TextRun(
    string Text,
    int Start,
    int Length,
    Script Script,
    string Language,
    bool RightToLeft,
    bool HasLigatures);

/// <summary>
/// A glyph and the index in the text that it stands for. Lengths are in the font's units, growing right and up.
/// </summary>
internal readonly record struct ShapedGlyph(int Id, int Cluster, int Advance, int OffsetX, int OffsetY);

/// <summary>The size of an em, and whether to make up for a bold or italic face that the family lacks.</summary>
internal readonly record struct GlyphStyle(float Em, bool Embolden, bool Slant)
{
    /// <summary>How far a slanted glyph leans to the right for each unit of height.</summary>
    public const float Lean = 0.2f;
}
