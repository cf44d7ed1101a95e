using HarfBuzzSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace Embers.Render;

/// <summary>Shapes runs of one font, script and direction with HarfBuzz, and hands each glyph to its cluster.</summary>
internal sealed class RunShaper : IDisposable
{
    private static readonly Feature[] NoLigatures =
    [
        new(Tag.Parse("liga"), 0, 0, uint.MaxValue),
        new(Tag.Parse("clig"), 0, 0, uint.MaxValue),
    ];

    private readonly Buffer buffer = new();
    private readonly ShapedText text;
    private readonly Language language;
    private readonly Language hanLanguage;

    public RunShaper(ShapedText text, string locale, Script[] scripts)
    {
        var tag = Translations.Normalize(locale).Replace('_', '-') is { Length: > 0 } given ? given : "en";
        (this.text, language, hanLanguage) = (text, new Language(tag), new Language(Scripts.HanLanguage(scripts, tag)));
    }

    public void Shape(int from, int to, Font font, Script script)
    {
        var clusters = text.Clusters;
        var (start, end) = (clusters[from].TextStart, clusters[to - 1].TextStart + text.DrawnText(to - 1).Length);
        var backwards = clusters[from].RightToLeft;

        // HarfBuzz is given all the text, so that a letter joins its neighbour even if that is in another font.
        buffer.ClearContents();
        buffer.AddUtf16(text.Text.AsSpan(), start, end - start);
        buffer.Direction = backwards ? Direction.RightToLeft : Direction.LeftToRight;
        buffer.Script = script;
        buffer.Language = script.Equals(Script.Han) ? hanLanguage : language;
        font.Face.Shaper.Shape(buffer, Scripts.HasSeparateLetters(script) && !font.IsPicture ? NoLigatures : []);

        // Glyphs come from left to right, those of one cluster together. An invisible character comes as a space of no width.
        var infos = buffer.GetGlyphInfoSpan();
        var positions = buffer.GetGlyphPositionSpan();
        var (owner, scale) = (backwards ? to - 1 : from, font.Scale);
        var space = font.Glyph(' ').Shape.Id is > 0 and var id ? id : -1;
        for (var i = 0; i < infos.Length; i++)
        {
            while (clusters[owner].TextStart > infos[i].Cluster)
            {
                owner--;
            }

            while (text.TextEnd(owner) <= infos[i].Cluster)
            {
                owner++;
            }

            ref var cluster = ref clusters[owner];
            if (!cluster.IsBlank && infos[i].Codepoint != space)
            {
                cluster.FirstGlyph = cluster.GlyphCount++ == 0 ? text.Glyphs.Count : cluster.FirstGlyph;
                text.Glyphs.Add(new PlacedGlyph(
                    new Shape(font, (int)infos[i].Codepoint),
                    cluster.Width + (positions[i].XOffset * scale),
                    TextMetrics.Baseline - (positions[i].YOffset * scale)));
            }

            cluster.Width += positions[i].XAdvance == 0 ? 0 : (positions[i].XAdvance * scale) + font.ExtraAdvance;
        }

        for (var i = from + 1; i < to; i++)
        {
            text.IsMerged[i] = clusters[i] is { GlyphCount: 0, IsBlank: false };
        }
    }

    public void Dispose() => buffer.Dispose();
}
