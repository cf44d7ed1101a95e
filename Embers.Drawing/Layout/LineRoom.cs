namespace Embers.Render;

/// <summary>
/// The room that a message's lines need beyond the usual, for scripts whose marks stack above and below the letters. It is the
/// same for every line, so that a paragraph is evenly spaced, and in whole logical pixels, so that baselines stay sharp.
/// </summary>
/// <param name="Top">Above the first line.</param>
/// <param name="Between">Between two lines.</param>
/// <param name="Bottom">Below the last line.</param>
internal readonly record struct LineRoom(float Top, float Between, float Bottom)
{
    /// <summary>The least gap between the ink of two lines.</summary>
    private const float Clearance = 0.25f;

    /// <summary>An accent on a capital stands this far out of the box without moving the text.</summary>
    private const float Overhang = 0.75f;

    public static LineRoom Of(ShapedText text)
    {
        // How far the ink reaches past the top and the bottom of a line. Usually both are below zero.
        var above = -TextMetrics.LineHeight;
        var below = -TextMetrics.LineHeight;
        foreach (ref var cluster in text.Clusters.AsSpan())
        {
            for (var i = 0; i < cluster.GlyphCount && !cluster.IsIcon; i++)
            {
                // A bitmap font's author has placed each glyph, and many are whole panels that are meant to lie over the text.
                var glyph = text.Glyphs[cluster.FirstGlyph + i];
                if (glyph.Shape.Source is Font { IsTinted: false } font && font.Ink(glyph.Shape.Id) is { Height: > 0 } ink)
                {
                    above = Math.Max(above, -(glyph.Y + ink.Top));
                    below = Math.Max(below, glyph.Y + ink.Bottom - TextMetrics.LineHeight);
                }
            }
        }

        // No script needs more than a line's height, and a heap of marks must not push the rest off the screen.
        above = Math.Min(above, TextMetrics.LineHeight);
        below = Math.Min(below, TextMetrics.LineHeight);
        return new(
            above > Overhang ? MathF.Ceiling(above) : 0,
            Math.Max(0, MathF.Ceiling(above + below + Clearance)),
            below > Overhang ? MathF.Ceiling(below) : 0);
    }
}
