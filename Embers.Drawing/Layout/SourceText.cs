using System.Collections.Immutable;
using System.Text;
using Embers.Text;

namespace Embers.Render;

/// <summary>A message's spans as one string, in the viewer's language.</summary>
internal sealed class SourceText
{
    /// <summary>
    /// Two spans of the largest size, and far more than a screen shows. It bounds the time that one layout takes.
    /// </summary>
    public const int MaxLength = 2 * MessageLimits.MaxSpanText;

    private readonly StringBuilder _text = new();
    private readonly List<MessageSpan> _spans = [];
    private readonly List<int> _spanEnds = [];

    /// <summary>The arguments that are still to come, as places in the message's spans of text.</summary>
    private readonly Queue<(int Start, int End)> _places;
    private int _senderLength;
    private int? _argumentStart;
    private bool _isCut;

    public SourceText(TranslatedMessage translated, Action<string> warn, MessageClock clock = default)
    {
        var message = translated.Message;
        _places = new(translated.Arguments);
        foreach (var span in message.Spans)
        {
            if (span.Style.Choice is not null && span.Style.Choice != _spans.LastOrDefault()?.Style.Choice)
            {
                Add(new Marker(IsPointer: true).In(span.Style));
            }

            switch (span.Inline)
            {
                case InlineTimer timer:
                    AddTimer(timer, span.Style, clock);
                    break;
                case InlinePrompt:
                    Add(new Marker(IsPointer: false).In(span.Style));
                    break;
                default:
                    MarkArguments(span);
                    Add(span);
                    break;
            }
        }

        Message = _spans.SequenceEqual(message.Spans) ? message : new Message(message.Content with { Spans = [.. _spans] });
        Text = _text.ToString();
        SpanEnds = [.. _spanEnds];
        if (_isCut)
        {
            warn($"A message is longer than {MaxLength} characters, and the rest of it is not drawn.");
        }
    }

    /// <summary>The message with spans of text in place of each timer, and with its markers.</summary>
    public Message Message { get; }

    public ImmutableArray<MessageSpan> Spans => Message.Spans;

    public string Text { get; }

    /// <summary>Where each span ends in the text.</summary>
    public int[] SpanEnds { get; }

    /// <summary>Where in the text each argument's value lies, in order.</summary>
    public List<(int Start, int End)> Arguments { get; } = [];

    /// <summary>Each timer, the span of text that stands for it, and where in the text that starts.</summary>
    public List<(InlineTimer Timer, int Span, int TextStart)> Timers { get; } = [];

    public bool IsIcon(int span) => Spans[span].Inline is InlineItem or InlineEntity or InlineBar or Marker or Gap;

    // It is isolated as an argument is, so that its fields keep their order in a right-to-left sentence.
    private void AddTimer(InlineTimer timer, SpanStyle style, MessageClock clock)
    {
        var start = _text.Length;
        Timers.Add((timer, _spans.Count, start));
        Add(new(TimerText.Blank(timer, clock), style));
        if (_text.Length > start && _argumentStart is null)
        {
            Arguments.Add((start, _text.Length));
        }
    }

    // An argument may go on over several spans, and its place is known once its last has come.
    private void MarkArguments(MessageSpan span)
    {
        var shift = _text.Length - _senderLength;
        _senderLength += span.Inline is null ? span.Text.Length : 0;
        while (!_isCut && _places.TryPeek(out var place) && place.Start < _senderLength)
        {
            _argumentStart ??= place.Start + shift;
            if (place.End > _senderLength)
            {
                return;
            }

            _places.Dequeue();
            Arguments.Add((_argumentStart.Value, place.End + shift));
            _argumentStart = null;
        }
    }

    private void Add(MessageSpan span)
    {
        if (!_isCut)
        {
            var room = MaxLength - _text.Length;
            _isCut = span.Text.Length > room;
            _text.Append(span.Text, 0, MessageLimits.FittingLength(span.Text, room));
        }

        _spans.Add(span);
        _spanEnds.Add(_text.Length);
    }
}
