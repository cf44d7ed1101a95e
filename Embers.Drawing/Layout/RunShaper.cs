namespace Embers.Render;

/// <summary>Shapes runs of one font, script and direction, and hands each glyph to its cluster.</summary>
internal sealed class RunShaper
{
    private readonly ShapedText _text;
    private readonly string _language;
    private readonly string _hanLanguage;

    public RunShaper(ShapedText text, string locale, Script[] scripts)
    {
        var tag = Locale.Parse(locale).Tag is { Length: > 0 } given ? given : "en";
        _text = text;
        _language = tag;
        _hanLanguage = Scripts.HanLanguage(scripts, tag);
    }

    public void Shape(int from, int to, Font font, Script script)
    {
        var clusters = _text.Clusters;
        var start = clusters[from].TextStart;
        var end = clusters[to - 1].TextStart + _text.DrawnText(to - 1).Length;
        var backwards = clusters[from].RightToLeft;

        // The shaper is given all the text, so that a letter joins its neighbour even if that is in another font.
        var language = script == Script.Han ? _hanLanguage : _language;
        var hasLigatures = font.IsPicture || !Scripts.HasSeparateLetters(script);
        var glyphs = font.Face.File.Shape(new TextRun(_text.Text, start, end - start, script, language, backwards, hasLigatures));

        // Glyphs come from left to right, those of one cluster together. An invisible character comes as a space of no width.
        var owner = backwards ? to - 1 : from;
        var scale = font.Scale;
        var space = font.Glyph(' ').Shape.Id is > 0 and var id ? id : -1;
        foreach (var glyph in glyphs)
        {
            while (clusters[owner].TextStart > glyph.Cluster)
            {
                owner--;
            }

            while (_text.TextEnd(owner) <= glyph.Cluster)
            {
                owner++;
            }

            ref var cluster = ref clusters[owner];
            if (!cluster.IsBlank && glyph.Id != space)
            {
                if (cluster.GlyphCount == 0)
                {
                    cluster.FirstGlyph = _text.Glyphs.Count;
                }

                cluster.GlyphCount++;
                _text.Glyphs.Add(new PlacedGlyph(
                    new Shape(font, glyph.Id),
                    font.Pen.X + cluster.Width + (glyph.OffsetX * scale),
                    font.Pen.Y - (glyph.OffsetY * scale)));
            }

            cluster.Width += glyph.Advance == 0 ? 0 : (glyph.Advance * scale) + font.ExtraAdvance;
        }

        for (var i = from + 1; i < to; i++)
        {
            _text.IsMerged[i] = clusters[i] is { GlyphCount: 0, IsBlank: false };
        }
    }
}
