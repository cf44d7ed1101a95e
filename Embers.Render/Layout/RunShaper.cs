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

    private readonly Buffer _buffer = new();
    private readonly ShapedText _text;
    private readonly Language _language;
    private readonly Language _hanLanguage;

    public RunShaper(ShapedText text, string locale, Script[] scripts)
    {
        var tag = Translations.Normalize(locale).Replace('_', '-') is { Length: > 0 } given ? given : "en";
        _text = text;
        _language = new Language(tag);
        _hanLanguage = new Language(Scripts.HanLanguage(scripts, tag));
    }

    public void Shape(int from, int to, Font font, Script script)
    {
        var clusters = _text.Clusters;
        var start = clusters[from].TextStart;
        var end = clusters[to - 1].TextStart + _text.DrawnText(to - 1).Length;
        var backwards = clusters[from].RightToLeft;

        // HarfBuzz is given all the text, so that a letter joins its neighbour even if that is in another font.
        _buffer.ClearContents();
        _buffer.AddUtf16(_text.Text.AsSpan(), start, end - start);
        _buffer.Direction = backwards ? Direction.RightToLeft : Direction.LeftToRight;
        _buffer.Script = script;
        _buffer.Language = script.Equals(Script.Han) ? _hanLanguage : _language;
        font.Face.Shaper.Shape(_buffer, Scripts.HasSeparateLetters(script) && !font.IsPicture ? NoLigatures : []);

        // Glyphs come from left to right, those of one cluster together. An invisible character comes as a space of no width.
        var infos = _buffer.GetGlyphInfoSpan();
        var positions = _buffer.GetGlyphPositionSpan();
        var owner = backwards ? to - 1 : from;
        var scale = font.Scale;
        var space = font.Glyph(' ').Shape.Id is > 0 and var id ? id : -1;
        for (var i = 0; i < infos.Length; i++)
        {
            while (clusters[owner].TextStart > infos[i].Cluster)
            {
                owner--;
            }

            while (_text.TextEnd(owner) <= infos[i].Cluster)
            {
                owner++;
            }

            ref var cluster = ref clusters[owner];
            if (!cluster.IsBlank && infos[i].Codepoint != space)
            {
                cluster.FirstGlyph = cluster.GlyphCount++ == 0 ? _text.Glyphs.Count : cluster.FirstGlyph;
                _text.Glyphs.Add(new PlacedGlyph(
                    new Shape(font, (int)infos[i].Codepoint),
                    cluster.Width + (positions[i].XOffset * scale),
                    TextMetrics.Baseline - (positions[i].YOffset * scale)));
            }

            cluster.Width += positions[i].XAdvance == 0 ? 0 : (positions[i].XAdvance * scale) + font.ExtraAdvance;
        }

        for (var i = from + 1; i < to; i++)
        {
            _text.IsMerged[i] = clusters[i] is { GlyphCount: 0, IsBlank: false };
        }
    }

    public void Dispose() => _buffer.Dispose();
}
