using System.Collections.Immutable;
using System.Text;

namespace Embers.Text;

/// <summary>Gathers text into spans, joining neighbours of one style.</summary>
/// <param name="warnings">Told of what is cut to a limit.</param>
/// <param name="places">If given, it is filled with where each argument's value lies in the finished text.</param>
internal sealed class SpanWriter(WarningList warnings, List<(int Start, int End)>? places = null)
{
    private readonly List<MessageSpan> _spans = [];
    private readonly StringBuilder _text = new();
    private SpanStyle _style = SpanStyle.Plain;

    // Counted in characters written: where the first thing that is not white space of the source starts, and where the last ends.
    private int _written;
    private int _solidFrom = -1;
    private int _solidTo;

    /// <summary>The characters that the spans hold, with what each repeats of its style.</summary>
    public long Size { get; private set; }

    /// <summary>Adds text of the source, which may be dropped if it is only white space around the message.</summary>
    public void AddSource(ReadOnlySpan<char> text, SpanStyle style)
    {
        if (!text.IsWhiteSpace())
        {
            MarkSolid(text.Length - text.TrimStart().Length, text.TrimEnd().Length);
        }

        Append(text, style);
    }

    /// <summary>Adds text that is kept as it is.</summary>
    public void Add(ReadOnlySpan<char> text, SpanStyle style)
    {
        if (!text.IsEmpty)
        {
            MarkSolid(0, text.Length);
            Append(text, style);
        }
    }

    public void AddArgument(string value, SpanStyle style)
    {
        if (value.Length > 0)
        {
            places?.Add((_written, _written + value.Length));
            Add(value, style);
        }
    }

    public void Add(Inline inline, SpanStyle style)
    {
        Flush();
        if (inline.TakesRoom)
        {
            MarkSolid(0, 0);
        }

        _spans.Add(new(inline, style));
        Size += SizeOf(style);
    }

    /// <param name="trims">Whether white space that holds a line end is dropped at the very start and end.</param>
    public ImmutableArray<MessageSpan> Finish(bool trims = true)
    {
        Flush();
        var (from, to) = _solidFrom < 0 ? (_written, _written) : (_solidFrom, _solidTo);
        from = trims && HasBreak(0, from) ? from : 0;
        to = trims && HasBreak(to, _written) ? to : _written;
        for (var i = 0; i < places?.Count; i++)
        {
            places[i] = (places[i].Start - from, places[i].End - from);
        }

        var clamp = new MessageClamp(warnings);
        var spans = ImmutableArray.CreateBuilder<MessageSpan>(_spans.Count);
        var at = 0;
        foreach (var span in _spans)
        {
            var length = span.Inline is null ? span.Text.Length : 0;
            var start = Math.Clamp(from - at, 0, length);
            var end = Math.Clamp(to - at, 0, length);
            if (span.Style.Effects.Length > MessageLimits.MaxList || end - start > MessageLimits.MaxSpanText)
            {
                spans.AddRange(clamp.Spans([span.Inline is null ? new(span.Text[start..end], span.Style) : span]));
            }
            else if (end - start == length || end > start)
            {
                spans.Add(end - start == length ? span : new(span.Text[start..end], span.Style));
            }

            at += length;
        }

        return spans.DrainToImmutable();
    }

    private static int SizeOf(SpanStyle style)
    {
        var size = (style.Font?.Length ?? 0) + (style.Click?.Value.Length ?? 0) + (style.Hover?.Value.Length ?? 0);
        size += style.Choice?.Id.Length ?? 0;
        foreach (var effect in style.Effects)
        {
            size += effect.Length;
        }

        return size;
    }

    private void MarkSolid(int from, int to)
    {
        _solidFrom = _solidFrom < 0 ? _written + from : _solidFrom;
        _solidTo = _written + to;
    }

    private void Append(ReadOnlySpan<char> text, SpanStyle style)
    {
        if (!text.IsEmpty && !style.Equals(_style))
        {
            Flush();
            _style = style;
        }

        _text.Append(text);
        _written = _written + text.Length;
        Size = Size + text.Length;
    }

    private void Flush()
    {
        if (_text.Length > 0)
        {
            _spans.Add(new(_text.ToString(), _style));
            _text.Clear();
            Size += SizeOf(_style);
        }
    }

    private bool HasBreak(int from, int to)
    {
        for (int i = 0, at = 0; from < to && i < _spans.Count; i++)
        {
            var text = _spans[i].Inline is null ? _spans[i].Text : "";
            if (text.AsSpan(Math.Clamp(from - at, 0, text.Length)..Math.Clamp(to - at, 0, text.Length)).Contains('\n'))
            {
                return true;
            }

            at += text.Length;
        }

        return false;
    }
}
