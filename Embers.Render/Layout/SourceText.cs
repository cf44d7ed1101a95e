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
    private readonly Action<string> _warn;
    private bool _isCut;

    public SourceText(Message message, Translations translations, string language, Action<string> warn, MessageClock clock = default)
    {
        _translations = translations;
        _language = language;
        _warn = warn;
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

    private void AddTranslation(InlineTranslation translation, SpanStyle style)
    {
        if (_translations.Find(translation.Key, translation.Arguments, _language) is not { } format)
        {
            _warn($"No pack has the language key '{translation.Key}', so the key is drawn.");
            Add(new(translation.Key, style));
            return;
        }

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
