using System.Drawing;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// One grapheme cluster, or one icon. Its cell is a line high, and is measured in logical pixels from the text's corner.
/// </summary>
internal struct Cluster
{
    public float X;
    public float Y;
    public float Width;

    /// <summary>Its span's size. Its cell grows or shrinks about the baseline, as <see cref="Down"/> says.</summary>
    public float Size;

    /// <summary>The index of the message's span that its first character is in.</summary>
    public int Span;
    public int Line;

    /// <summary>Its first code point.</summary>
    public int CodePoint;

    /// <summary>Where it starts in <see cref="MessageLayout.Text"/>.</summary>
    public int TextStart;
    public int FirstGlyph;

    /// <summary>Zero for white space, and for a letter that is drawn as part of the one before it.</summary>
    public int GlyphCount;

    /// <summary>
    /// Whether its strokes meet those of the cluster before it in reading order, so that the two must move as one.
    /// </summary>
    public bool JoinsPrevious;
    public bool RightToLeft;

    /// <summary>White space, a line break or an invisible control.</summary>
    public bool IsBlank;

    /// <summary>An icon, a bar or a marker: one thing that no font shapes.</summary>
    public bool IsIcon;

    /// <summary>A cell of a timer, which is as wide as any digit.</summary>
    public bool IsTimerDigit;

    /// <summary>Its span's font, which a fallback may have stood in for.</summary>
    public Font Font;

    /// <summary>Where a height in the cell of text of the usual size is in this one.</summary>
    public readonly float Down(float y) => y + ((y - TextMetrics.Baseline) * (Size - 1));

    /// <summary>A glyph that was placed for text of the usual size, at this cluster's size.</summary>
    public readonly PlacedGlyph Sized(PlacedGlyph glyph) => new(glyph.Shape, glyph.X * Size, Down(glyph.Y), glyph.Scale * Size);
}

/// <summary>A line's clusters, and the stretch that they cover without the white space at its end.</summary>
internal readonly record struct Line(int FirstCluster, int ClusterCount, float X, float Y, float Width)
{
    /// <summary>The top of its tallest cluster, with the room that its script needs.</summary>
    public float Top { get; init; }

    public float Bottom { get; init; }
}

/// <summary>
/// A background's box with its padding. The span is -1 for the message's own; the cluster is the first that it backs.
/// </summary>
internal readonly record struct Panel(RectangleF Box, Background Background, Shape? Texture, int Span, int FirstCluster);
