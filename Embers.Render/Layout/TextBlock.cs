using Embers.Text;

namespace Embers.Render;

/// <summary>Breaks shaped text into lines, and gives each cluster its place.</summary>
internal sealed class TextBlock
{
    private const int SoftHyphen = 0xAD;

    /// <summary>Keeps text that fits exactly from wrapping over a rounding error.</summary>
    private const float Slack = 0.001f;

    private readonly ShapedText _text;
    private readonly Cluster[] _clusters;
    private readonly bool[] _mayStartLine;
    private readonly float _maxWidth;
    private readonly LineRoom _room;

    /// <param name="text">Its clusters are given their places.</param>
    /// <param name="maxWidth">The width at which lines break.</param>
    /// <param name="align">Null for each paragraph to start at its own side.</param>
    public TextBlock(ShapedText text, float maxWidth, Align? align)
    {
        _text = text;
        _clusters = text.Clusters;
        _maxWidth = maxWidth + Slack;
        _mayStartLine = LineBreaks.Find(text.Text);
        _room = LineRoom.Of(text);
        VisualOrder = new int[_clusters.Length];
        for (int from = 0, to; from < _clusters.Length; from = to)
        {
            to = FindLineEnd(from);
            AddLine(from, to);
        }

        Height += _room.Bottom;
        for (var i = 0; i < Lines.Count; i++)
        {
            PlaceLine(i, align);
        }
    }

    public List<Line> Lines { get; } = [];

    /// <summary>The clusters' indexes line by line, from left to right.</summary>
    public int[] VisualOrder { get; }

    public float Width { get; private set; }

    public float Height { get; private set; }

    // Every line takes at least one cluster, so wrapping ends at any width. White space never wraps: it hangs past the end.
    private int FindLineEnd(int from)
    {
        var width = 0f;
        var lastChance = from;
        var hasInk = false;
        for (var i = from; i < _clusters.Length; i++)
        {
            if (_text.EndsParagraph(i))
            {
                return i + 1;
            }

            if (hasInk && !_text.IsMerged[i] && _mayStartLine[_clusters[i].TextStart] && !IsInKoreanWord(i)
                && (_clusters[i - 1].CodePoint != SoftHyphen || width + _clusters[i - 1].Font.Glyph('-').Advance <= _maxWidth))
            {
                lastChance = i;
            }

            width += _clusters[i].Width;
            if (width > _maxWidth && hasInk && CanSplitAt(i))
            {
                if (lastChance > from)
                {
                    return lastChance;
                }

                // The word is wider than the line. Even so, a comma or the like takes a letter with it, or else stays behind.
                if (!IsClosing(i) || IsClosing(i - 1))
                {
                    return i;
                }

                if (i - 1 > from && CanSplitAt(i - 1))
                {
                    return i - 1;
                }
            }

            hasInk |= !_clusters[i].IsBlank;
        }

        return _clusters.Length;
    }

    // UAX #14 lets Korean break after any syllable, but it is written with spaces, and readers expect breaks there.
    private bool IsInKoreanWord(int cluster)
    {
        var before = CharacterProperties.Of(_clusters[cluster - 1].CodePoint).Break;
        var after = CharacterProperties.Of(_clusters[cluster].CodePoint).Break;
        var isAfterGap = before is BreakClass.SP or BreakClass.ZW or BreakClass.BA or BreakClass.HY or BreakClass.B2;
        return !isAfterGap && (IsHangul(before) || IsHangul(after));
    }

    private static bool IsHangul(BreakClass type) =>
        type is BreakClass.H2 or BreakClass.H3 or BreakClass.JL or BreakClass.JV or BreakClass.JT;

    private bool CanSplitAt(int cluster) => !_clusters[cluster].IsBlank && !_text.IsMerged[cluster];

    private bool IsClosing(int cluster) => CharacterProperties.Of(_clusters[cluster].CodePoint).Break
        is BreakClass.CL or BreakClass.CP or BreakClass.EX or BreakClass.IS or BreakClass.NS;

    private void AddLine(int from, int to)
    {
        var wraps = to < _clusters.Length && !_text.EndsParagraph(to - 1);
        if (wraps && _clusters[to - 1].CodePoint == SoftHyphen && _mayStartLine[_clusters[to].TextStart])
        {
            ShowHyphen(ref _clusters[to - 1]);
        }

        // Rule L1 of UAX #9: white space at the end of a line is at the end in the paragraph's direction.
        for (var i = to - 1; i >= from && _clusters[i].IsBlank && (wraps || _clusters[i].CodePoint is not (0xA0 or 0x202F)); i--)
        {
            _clusters[i].Width = 0;
            _text.Levels[i] = _text.ParagraphLevels[i];
        }

        // A line grows for an enlarged icon, which it is centred on.
        var width = 0f;
        var extra = 0f;
        foreach (ref var cluster in _clusters.AsSpan(from..to))
        {
            width += cluster.Width;
            extra = cluster.IsIcon ? Math.Max(extra, (_text.Glyphs[cluster.FirstGlyph].Scale - 1) * TextMetrics.IconSize) : extra;
        }

        _clusters[from].JoinsPrevious = false;
        BidiParagraph.Reorder(_text.Levels.AsSpan(from..to), VisualOrder.AsSpan(from..to));
        Height += from == 0 ? _room.Top : _room.Between;
        Lines.Add(new Line(from, to - from, 0, Height + (extra / 2), width));
        Width = Math.Max(Width, width);
        Height = Height + TextMetrics.LineHeight + extra;
    }

    private void PlaceLine(int index, Align? align)
    {
        var line = Lines[index];
        var ownSide = _text.ParagraphLevels[line.FirstCluster] == 0 ? Align.Left : Align.Right;
        var x = (Width - line.Width) * (int)(align ?? ownSide) / 2;
        Lines[index] = line with { X = x };
        foreach (ref var place in VisualOrder.AsSpan(line.FirstCluster, line.ClusterCount))
        {
            place += line.FirstCluster;
            ref var cluster = ref _clusters[place];
            cluster.X = x;
            cluster.Y = line.Y;
            cluster.Line = index;
            x += cluster.Width;
        }
    }

    private void ShowHyphen(ref Cluster cluster)
    {
        var (shape, advance) = cluster.Font.Glyph('-');
        cluster.FirstGlyph = _text.Glyphs.Count;
        cluster.GlyphCount = 1;
        cluster.Width = advance;
        cluster.IsBlank = false;
        _text.Glyphs.Add(new PlacedGlyph(shape, 0, TextMetrics.Baseline));
    }
}
