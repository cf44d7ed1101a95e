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

    public SourceText(Message message, Translations translations, string language, Action<string> warn)
    {
        _translations = translations;
        _language = language;
        _warn = warn;
        foreach (var span in message.Spans)
        {
            if (span.Inline is InlineTranslation translation)
            {
                AddTranslation(translation, span.Style);
            }
            else
            {
                Add(span);
            }
        }

        var isTranslated = message.Spans.Any(span => span.Inline is InlineTranslation);
        Message = isTranslated ? new Message(message.Content with { Spans = [.. _spans] }) : message;
        Text = _text.ToString();
        SpanEnds = [.. _spanEnds];
        if (_isCut)
        {
            warn($"A message is longer than {MaxLength} characters, and the rest of it is not drawn.");
        }
    }

    /// <summary>The message with spans of text in place of each translation.</summary>
    public Message Message { get; }

    public ImmutableArray<MessageSpan> Spans => Message.Spans;

    public string Text { get; }

    /// <summary>Where each span ends in the text.</summary>
    public int[] SpanEnds { get; }

    /// <summary>Where in the text each argument's value lies, in order.</summary>
    public List<(int Start, int End)> Arguments { get; } = [];

    public bool IsIcon(int span) => Spans[span].Inline is InlineItem or InlineEntity;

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
