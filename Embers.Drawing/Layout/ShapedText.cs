using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using Embers.Text;

namespace Embers.Render;

/// <summary>A message's clusters in reading order, each with its glyphs, width and direction, but no place yet.</summary>
internal sealed class ShapedText
{
    /// <summary>
    /// No script piles up more marks than this. What is past it is not drawn, so that a heap of them costs nothing.
    /// </summary>
    public const int MaxClusterLength = 32;

    /// <summary>The room at each end of a bar.</summary>
    public const float BarGap = 0.5f;

    private const float CountScale = 0.625f;
    private const int SpacesInTab = 4;

    private readonly SourceText _source;
    private readonly AssetSet _assets;
    private readonly Dictionary<string, FontStack> _named = [];

    public ShapedText(SourceText source, AssetSet assets, string language)
    {
        _source = source;
        _assets = assets;
        Clusters = FindClusters();
        Glyphs = new(Clusters.Length);
        SpanStarts = new int[source.Spans.Length + 1];
        var cluster = 0;
        for (var span = 0; span < SpanStarts.Length; span++)
        {
            while (cluster < Clusters.Length && Clusters[cluster].Span < span)
            {
                cluster++;
            }

            SpanStarts[span] = cluster;
        }

        Levels = new byte[Clusters.Length];
        ParagraphLevels = new byte[Clusters.Length];
        IsMerged = new bool[Clusters.Length];
        ResolveDirections();
        Shape(ChooseFonts(HanFonts.FormOf(Locale.Parse(language))), language);
        SteadyTimers();
    }

    public string Text => _source.Text;

    public ImmutableArray<MessageSpan> Spans => _source.Spans;

    public Cluster[] Clusters { get; }

    public int[] SpanStarts { get; }

    public List<PlacedGlyph> Glyphs { get; }

    /// <summary>Each cluster's bidi level.</summary>
    public byte[] Levels { get; }

    /// <summary>The level of the paragraph that each cluster is in.</summary>
    public byte[] ParagraphLevels { get; }

    /// <summary>
    /// Whether a cluster is drawn as part of the one before it, as in a conjunct, so that no line may start with it.
    /// </summary>
    public bool[] IsMerged { get; }

    public int TextEnd(int cluster) => cluster + 1 < Clusters.Length ? Clusters[cluster + 1].TextStart : Text.Length;

    public ReadOnlySpan<char> DrawnText(int cluster)
    {
        var text = Text.AsSpan(Clusters[cluster].TextStart..TextEnd(cluster));
        return text.Length <= MaxClusterLength
            ? text
            : text[..(MaxClusterLength - (char.IsLowSurrogate(text[MaxClusterLength]) ? 1 : 0))];
    }

    public bool EndsParagraph(int cluster) => LineBreaks.EndsLine(CharacterProperties.Of(Clusters[cluster].CodePoint).Break);

    /// <summary>Brings each cluster, which was shaped at the usual size, to that of its span.</summary>
    public void ApplySizes()
    {
        foreach (ref var cluster in Clusters.AsSpan())
        {
            cluster.Width *= cluster.Size;
            for (var i = cluster.FirstGlyph; cluster.Size != 1 && i < cluster.FirstGlyph + cluster.GlyphCount; i++)
            {
                Glyphs[i] = cluster.Sized(Glyphs[i]);
            }
        }
    }

    private static bool IsBlank(ReadOnlySpan<char> cluster)
    {
        foreach (var rune in cluster.EnumerateRunes())
        {
            if (!Rune.IsWhiteSpace(rune)
                && !Rune.IsControl(rune)
                && !CharacterProperties.Of(rune.Value).Has(CharacterFlags.Invisible))
            {
                return false;
            }
        }

        return true;
    }

    // A cluster may run on into the next span, as when only an accent is coloured, but never into or out of an icon.
    private Cluster[] FindClusters()
    {
        var clusters = new Cluster[Text.Length];
        var count = 0;
        for (int at = 0, span = 0, nextIcon = 0, length; at < Text.Length; at += length)
        {
            while (_source.SpanEnds[span] <= at)
            {
                span++;
            }

            while (nextIcon < _source.Spans.Length && (nextIcon < span || !_source.IsIcon(nextIcon)))
            {
                nextIcon++;
            }

            var limit = nextIcon == 0 ? 0 : _source.SpanEnds[nextIcon - 1];
            length = nextIcon == span ? 1 : StringInfo.GetNextTextElementLength(Text.AsSpan(at..limit));
            clusters[count] = new Cluster
            {
                Span = span,
                Size = _source.Spans[span].Style.Size,
                TextStart = at,
                CodePoint = CharacterProperties.CodePointAt(Text, at, out _),
                IsIcon = nextIcon == span,
                IsBlank = IsBlank(Text.AsSpan(at, length)),
            };
            count++;
        }

        Array.Resize(ref clusters, count);
        return clusters;
    }

    private void ResolveDirections()
    {
        var nextArgument = 0;
        for (int first = 0, last; first < Clusters.Length; first = last + 1)
        {
            last = first;
            while (last + 1 < Clusters.Length && !EndsParagraph(last))
            {
                last++;
            }

            var start = Clusters[first].TextStart;
            var end = TextEnd(last);
            var paragraph = new IsolatedParagraph(Text.AsSpan(start..end), ArgumentsWithin(start, end, ref nextArgument));
            for (var i = first; i <= last; i++)
            {
                Levels[i] = paragraph.LevelAt(Clusters[i].TextStart - start);
                ParagraphLevels[i] = paragraph.Level;
                Clusters[i].RightToLeft = Levels[i] % 2 == 1;
            }
        }
    }

    /// <summary>The parts of the arguments that lie in one paragraph, measured from its start.</summary>
    private List<(int Start, int End)> ArgumentsWithin(int start, int end, ref int next)
    {
        List<(int, int)> within = [];
        var all = _source.Arguments;
        for (; next < all.Count && all[next].Start < end; next++)
        {
            within.Add((Math.Max(start, all[next].Start) - start, Math.Min(end, all[next].End) - start));
            if (all[next].End > end)
            {
                break;
            }
        }

        return within;
    }

    /// <summary>The font that shapes each cluster, or null for icons and control characters.</summary>
    private Font?[] ChooseFonts(HanForm form)
    {
        var families = new FontFamily?[Clusters.Length];
        var wanted = new FontStack[Clusters.Length];
        var previous = _assets.Fonts.Default.Latin;
        for (var span = 0; span < _source.Spans.Length; span++)
        {
            var style = _source.Spans[span].Style;
            var named = NamedFont(style.Font);
            var own = (named.Covering('a') ?? _assets.Fonts.Default.Latin).Pick(style.Bold, style.Italic, 'a');
            for (var i = SpanStarts[span]; i < SpanStarts[span + 1]; i++)
            {
                ref var cluster = ref Clusters[i];
                cluster.Font = own;
                wanted[i] = named;
                if (!cluster.IsIcon && !EndsParagraph(i) && !Rune.IsControl(new Rune(cluster.CodePoint)))
                {
                    previous = _assets.Fonts.ForCluster(DrawnText(i), cluster.CodePoint, named, previous, form);
                    families[i] = previous;
                }
            }
        }

        PunctuationFonts.Match(Clusters, families, wanted, _source.Arguments);
        var fonts = new Font?[Clusters.Length];
        for (var i = 0; i < fonts.Length; i++)
        {
            var style = _source.Spans[Clusters[i].Span].Style;
            fonts[i] = families[i]?.Pick(style.Bold, style.Italic, Clusters[i].CodePoint);
        }

        return fonts;
    }

    private FontStack NamedFont(string? id)
    {
        if (id is null)
        {
            return _assets.Fonts.Default;
        }

        if (!_named.TryGetValue(id, out var stack))
        {
            stack = _assets.Fonts.Named(id);
            _named[id] = stack;
        }

        return stack;
    }

    // Runs do not end where spans do, so neither kerning nor joining depends on where the colours and effects change.
    private void Shape(Font?[] fonts, string language)
    {
        var scripts = Scripts.Of(Array.ConvertAll(Clusters, cluster => cluster.CodePoint));
        var shaper = new RunShaper(this, language, scripts);
        for (int from = 0, to; from < Clusters.Length; from = to)
        {
            to = from + 1;
            if (fonts[from] is { } font)
            {
                while (to < Clusters.Length && (fonts[to], Levels[to], scripts[to]) == (font, Levels[from], scripts[from])
                    && TextEnd(to - 1) - Clusters[to - 1].TextStart <= MaxClusterLength)
                {
                    to++;
                }

                shaper.Shape(from, to, font, scripts[from]);
            }
            else if (Clusters[from].IsIcon)
            {
                PlaceInline(ref Clusters[from]);
            }
            else if (Clusters[from].CodePoint == '\t')
            {
                Clusters[from].Width = SpacesInTab * Clusters[from].Font.Glyph(' ').Advance;
            }
        }

        for (var i = 1; i < Clusters.Length; i++)
        {
            Clusters[i].JoinsPrevious = IsMerged[i] || Scripts.Join(DrawnText(i - 1), DrawnText(i), scripts[i - 1], scripts[i]);
        }
    }

    // Each digit gets a cell as wide as the widest, whatever the font's figures and kerning.
    private void SteadyTimers()
    {
        foreach (var (_, span, _) in _source.Timers)
        {
            foreach (ref var cluster in Clusters.AsSpan(SpanStarts[span]..SpanStarts[span + 1]))
            {
                if (cluster.CodePoint == '0')
                {
                    var font = cluster.Font;
                    cluster.IsTimerDigit = true;
                    cluster.Width = "0123456789".Max(digit => font.Glyph(digit).Advance);
                    PlaceOne(ref cluster, font.Substitute('0', cluster.Width));
                }
            }
        }
    }

    private void PlaceInline(ref Cluster cluster)
    {
        switch (_source.Spans[cluster.Span].Inline)
        {
            case InlineBar bar:
                cluster.Width = bar.Width + (2 * BarGap);
                break;
            case Gap gap:
                cluster.Width = gap.Width;
                break;
            case Marker marker:
                cluster.Width = Marker.Width;
                PlaceOne(ref cluster, marker.Glyph(cluster.RightToLeft));
                break;
            default:
                PlaceIcon(ref cluster);
                break;
        }
    }

    private void PlaceOne(ref Cluster cluster, PlacedGlyph glyph)
    {
        cluster.FirstGlyph = Glyphs.Count;
        cluster.GlyphCount = 1;
        Glyphs.Add(glyph);
    }

    private void PlaceIcon(ref Cluster cluster)
    {
        const float Gap = (TextMetrics.LineHeight - TextMetrics.IconSize) / 2;
        var inline = _source.Spans[cluster.Span].Inline!;
        var (x, y, scale, count) = inline switch
        {
            InlineEntity entity => (entity.OffsetX, entity.OffsetY, entity.Scale, 1),
            InlineItem item => (item.OffsetX, item.OffsetY, 1f, item.Count),
            _ => default,
        };
        var size = TextMetrics.IconSize * scale;
        cluster.FirstGlyph = Glyphs.Count;
        cluster.Width = size + (2 * Gap);
        Glyphs.Add(new PlacedGlyph(_assets.Pictures.Icon(inline), x + Gap, y + ((TextMetrics.IconSize - size) / 2), scale));
        if (count > 1)
        {
            // An icon is only as large as a letter, so its count overlaps just the corner.
            var font = _assets.Fonts.Default.Latin.Pick(isBold: true, isItalic: false, '0');
            var pen = size - 1;
            foreach (var digit in count.ToString(CultureInfo.InvariantCulture))
            {
                var (shape, advance) = font.Glyph(digit);
                Glyphs.Add(new PlacedGlyph(shape, x + pen, y + TextMetrics.IconSize + Gap, CountScale));
                pen += advance * CountScale;
            }

            cluster.Width = pen + Gap;
        }

        cluster.GlyphCount = Glyphs.Count - cluster.FirstGlyph;
    }
}
