using System.Numerics;

namespace Embers.Render;

/// <summary>
/// Writes one line of text in one colour and with no effects: a name, a count of votes, or what has been typed.
/// </summary>
internal static class LabelPainter
{
    public static bool IsDark(Vector4 color) => Vector3.Dot(color.AsVector3(), new(0.3f, 0.55f, 0.15f)) < 0.45f;

    /// <param name="quads">Where it goes.</param>
    /// <param name="label">The text.</param>
    /// <param name="frame">From the message's units to the screen.</param>
    /// <param name="corner">The top left of a cell of usual height at the start of the label's box.</param>
    /// <param name="scale">A factor on its size, about the middle of its height.</param>
    /// <param name="color">Not premultiplied.</param>
    /// <param name="within">Letters that do not lie between these are left out.</param>
    public static void Paint(
        QuadWriter quads, MessageLayout label, in Placement frame, Vector2 corner, float scale, Vector4 color,
        (float Left, float Right)? within = null)
    {
        const float Slack = 0.01f;
        var (left, right) = within ?? (float.MinValue, float.MaxValue);
        var top = MathF.Round(corner.Y * label.PixelsPerUnit) / label.PixelsPerUnit;
        var line = frame.Moved(corner with { Y = top }).Posed(new(0, TextMetrics.LineHeight / 2), 0, scale);
        foreach (ref var cluster in label.Clusters.AsSpan())
        {
            var start = corner.X + (cluster.X * scale);
            if (cluster.Line > 0 || start < left - Slack || start + (cluster.Width * scale) > right + Slack)
            {
                continue;
            }

            foreach (var glyph in label.Glyphs.AsSpan(cluster.FirstGlyph, cluster.GlyphCount))
            {
                var at = line.Moved(new(cluster.X + glyph.X, glyph.Y)).Posed(default, 0, glyph.Scale);
                Paint(quads, glyph.Shape, new(at, glyph.Scale, -1e6f, 1e6f), color);
            }
        }
    }

    public static void Paint(QuadWriter quads, Shape shape, in Pen pen, Vector4 color)
    {
        if (shape.IsPicture)
        {
            quads.Picture(shape, pen, Pixel.Pack(shape.Source.IsTinted ? color : new(1, 1, 1, color.W)));
        }
        else
        {
            quads.Field(shape, pen, Pixel.Pack(color));
        }
    }
}
