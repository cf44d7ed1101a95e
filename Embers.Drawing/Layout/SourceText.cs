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
    private readonly Translations _translations;
    private readonly string _language;

    /// <summary>The arguments that are still to come, as places in the sender's spans of text.</summary>
    private readonly Queue<(int Start, int End)> _places;
    private int _senderLength;
    private bool _isCut;

    public SourceText(
        Message message, Translations translations, string language, Action<string> warn, MessageClock clock = default)
    {
        _translations = translations;
        _language = language;
        _places = new(MayBeReordered(message) ? ArgumentPlaces.Of(message.Content) : []);
        foreach (var span in message.Spans)
        {
            if (span.Style.Choice is not null && span.Style.Choice != _spans.LastOrDefault()?.Style.Choice)
            {
                Add(new Marker(IsPointer: true).In(span.Style));
            }

            switch (span.Inline)
            {
                case InlineTranslation translation:
                    AddTranslation(translation, span.Style);
                    break;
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

    /// <summary>The message with spans of text in place of each translation and timer, and with its markers.</summary>
    public Message Message { get; }

    public ImmutableArray<MessageSpan> Spans => Message.Spans;

    public string Text { get; }

    /// <summary>Where each span ends in the text.</summary>
    public int[] SpanEnds { get; }

    /// <summary>Where in the text each argument's value lies, in order.</summary>
    public List<(int Start, int End)> Arguments { get; } = [];

    /// <summary>Each timer, the span of text that stands for it, and where in the text that starts.</summary>
    public List<(InlineTimer Timer, int Span, int TextStart)> Timers { get; } = [];

    public bool IsIcon(int span) => Spans[span].Inline is InlineItem or InlineEntity or InlineBar or Marker;

    // It is isolated as an argument is, so that its fields keep their order in a right-to-left sentence.
    private void AddTimer(InlineTimer timer, SpanStyle style, MessageClock clock)
    {
        var start = _text.Length;
        Timers.Add((timer, _spans.Count, start));
        Add(new(TimerText.Blank(timer, clock), style));
        if (_text.Length > start)
        {
            Arguments.Add((start, _text.Length));
        }
    }

    // Finding the arguments means parsing the markup again, which Latin text with no translation has no need of.
    private static bool MayBeReordered(Message message) => !message.Arguments.IsEmpty
        && message.Spans.Any(span =>
            span.Inline is InlineTranslation || span.Text.AsSpan().ContainsAnyExceptInRange('\0', '\u024F'));

    private void MarkArguments(MessageSpan span)
    {
        var shift = _text.Length - _senderLength;
        _senderLength += span.Inline is null ? span.Text.Length : 0;
        while (!_isCut && _places.TryPeek(out var place) && place.Start < _senderLength)
        {
            _places.Dequeue();
            Arguments.Add((place.Start + shift, Math.Min(place.End, _senderLength) + shift));
        }
    }

    private void AddTranslation(InlineTranslation translation, SpanStyle style)
    {
        var format = _translations.FormatOf(translation, _language);
        foreach (var piece in TranslationFormat.Pieces(format, style).TakeWhile(_ => !_isCut))
        {
            if (translation.Arguments.ElementAtOrDefault(piece.Argument) is { } argument)
            {
                var start = _text.Length;
                AddText(argument, piece.Style);
                Arguments.Add((start, _text.Length));
            }
            else
            {
                AddText(piece.Text, piece.Style);
            }
        }
    }

    private void AddText(string text, SpanStyle style)
    {
        if (text.Length > 0)
        {
            Add(new(text, style));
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
