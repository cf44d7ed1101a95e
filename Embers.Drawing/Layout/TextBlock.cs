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
    private readonly float _leading;

    /// <param name="text">Its clusters are given their places.</param>
    /// <param name="maxWidth">The width at which lines break.</param>
    /// <param name="align">Null for each paragraph to start at its own side.</param>
    /// <param name="minWidth">The least width of the block, within which its lines are aligned.</param>
    /// <param name="rim">How far the box of a choice or a field reaches above and below its line.</param>
    /// <param name="leading">More room between two lines.</param>
    public TextBlock(ShapedText text, float maxWidth, Align? align, float minWidth, float rim, float leading)
    {
        Rim = rim;
        _leading = leading;
        _text = text;
        _clusters = text.Clusters;
        _maxWidth = maxWidth + Slack;
        _mayStartLine = LineBreaks.Find(text.Text);
        _room = LineRoom.Of(text);
        VisualOrder = new int[_clusters.Length];
        Width = minWidth;
        text.ApplySizes();
        FitInlines(maxWidth);
        for (int from = 0, to; from < _clusters.Length; from = to)
        {
            to = FindLineEnd(from);
            AddLine(from, to);
        }

        Height = Lines is [.., var last] ? last.Bottom + (HasControl(last) ? rim : 0) : 0;
        for (var i = 0; i < Lines.Count; i++)
        {
            PlaceLine(i, align);
        }
    }

    public List<Line> Lines { get; } = [];

    /// <summary>The clusters' indexes line by line, from left to right.</summary>
    public int[] VisualOrder { get; }

    public float Rim { get; }

    /// <summary>The first line with a choice or a field, or else the number of lines.</summary>
    public int FirstMenuLine => Lines.FindIndex(HasControl) is >= 0 and var line ? line : Lines.Count;

    public float Width { get; private set; }

    public float Height { get; private set; }

    // A bar is no longer than a line, and on a line of its own it fills the way that the text above it runs.
    // A marker stays with the text that it marks.
    private void FitInlines(float maxWidth)
    {
        for (var i = 0; i < _clusters.Length; i++)
        {
            switch (InlineOf(i))
            {
                case InlineBar:
                    _clusters[i].Width = Math.Min(_clusters[i].Width, Math.Max(1, maxWidth));
                    if (IsAloneUnderText(i))
                    {
                        _clusters[i].RightToLeft = _text.ParagraphLevels[i - 1] != 0;
                    }

                    break;
                case Gap { IsField: true }:
                    _clusters[i].Width = Math.Min(_clusters[i].Width, Math.Max(1, maxWidth));
                    break;
                case Marker { IsPointer: true } when i + 1 < _clusters.Length:
                    _mayStartLine[_clusters[i + 1].TextStart] = false;
                    break;
                case Marker or Gap:
                    _mayStartLine[_clusters[i].TextStart] = false;
                    break;
            }
        }
    }

    private bool IsAloneUnderText(int cluster) =>
        cluster > 0 && _text.EndsParagraph(cluster - 1) && (cluster + 1 == _clusters.Length || _text.EndsParagraph(cluster + 1));

    private Inline? InlineOf(int cluster) => _clusters[cluster].IsIcon ? _text.Spans[_clusters[cluster].Span].Inline : null;

    private bool IsInChoice(int cluster) => _text.Spans[_clusters[cluster].Span].Style.Choice is not null;

    private bool HasControl(Line line) =>
        Enumerable.Range(line.FirstCluster, line.ClusterCount).Any(cluster => IsInChoice(cluster) || InlineOf(cluster) is Gap);

    /// <summary>A line that carries on a choice starts under its text, and not under its pointer.</summary>
    private float Indent(int from) =>
        IsInChoice(from) && InlineOf(from) is not Marker { IsPointer: true } ? Marker.Width * _clusters[from].Size : 0;

    // Every line takes at least one cluster, so wrapping ends at any width. White space never wraps: it hangs past the end.
    private int FindLineEnd(int from)
    {
        var width = Indent(from);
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

        // A line is as tall as its largest text, and grows for an enlarged icon, which it is centred on.
        var width = Indent(from);
        var size = 0f;
        var iconSize = 0f;
        foreach (ref var cluster in _clusters.AsSpan(from..to))
        {
            width += cluster.Width;
            size = cluster.IsBlank ? size : Math.Max(size, cluster.Size);
            iconSize = cluster is { IsIcon: true, GlyphCount: > 0 }
                ? Math.Max(iconSize, _text.Glyphs[cluster.FirstGlyph].Scale)
                : iconSize;
        }

        size = size > 0 ? size : _clusters[from].Size;
        var extra = Math.Max(0, iconSize - size) * TextMetrics.IconSize;
        _clusters[from].JoinsPrevious = false;
        BidiParagraph.Reorder(_text.Levels.AsSpan(from..to), VisualOrder.AsSpan(from..to));

        var line = new Line(from, to - from, 0, 0, width);
        var top = Height + RoomAbove(line, size);
        Height = top + (TextMetrics.LineHeight * size) + extra;
        Width = Math.Max(Width, width);
        Lines.Add(line with
        {
            Y = top + (extra / 2) + (TextMetrics.Baseline * (size - 1)),
            Top = top - (_room.Top * size),
            Bottom = Height + (_room.Bottom * size),
        });
    }

    // The box of a choice or a field is drawn in the room between its line and the next.
    private float RoomAbove(Line line, float size)
    {
        var hasControl = Indent(line.FirstCluster) == 0 && HasControl(line);
        if (Lines is not [.., var above])
        {
            return (_room.Top * size) + (hasControl ? Rim - 1 : 0);
        }

        var controls = Indent(line.FirstCluster) > 0 ? 0 : (hasControl ? 1 : 0) + (HasControl(above) ? 1 : 0);
        if (controls == 0)
        {
            return (_room.Between * size) + _leading;
        }

        var between = controls == 2 ? 1 + (_leading / 2) : 2 + (_leading * 1.5f);
        return above.Bottom - Height + (controls * Rim) + between + (_room.Top * size);
    }

    private void PlaceLine(int index, Align? align)
    {
        var line = Lines[index];

        // A field has no letters to give it a direction, so on a line of its own it follows the message.
        var isLoneField = InlineOf(line.FirstCluster) is Gap
            && Enumerable.Range(line.FirstCluster + 1, line.ClusterCount - 1).All(cluster => _clusters[cluster].IsBlank);
        var isLeftToRight = _text.ParagraphLevels[isLoneField ? 0 : line.FirstCluster] == 0;
        var x = (Width - line.Width) * (int)(align ?? (isLeftToRight ? Align.Left : Align.Right)) / 2;

        // It is a choice's text that is centred. Its pointer hangs beside it, as far as there is room.
        if (align == Align.Center && IsInChoice(line.FirstCluster))
        {
            x += Math.Min(x, Marker.Width * _clusters[line.FirstCluster].Size / 2) * (isLeftToRight ? -1 : 1);
        }

        var indent = Indent(line.FirstCluster);
        x += isLeftToRight ? indent : 0;
        Lines[index] = line with { X = x, Width = line.Width - indent };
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
        cluster.Width = advance * cluster.Size;
        cluster.IsBlank = false;
        _text.Glyphs.Add(cluster.Sized(new(shape, 0, TextMetrics.Baseline)));
    }
}
