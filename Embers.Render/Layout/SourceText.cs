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

    public SourceText(Message message, Translations translations, string language, Action<string> warn)
    {
        Spans = message.Spans;
        SpanEnds = new int[Spans.Length];
        var text = new StringBuilder();
        var isCut = false;
        for (var i = 0; i < Spans.Length; i++)
        {
            if (!isCut)
            {
                var room = MaxLength - text.Length;
                var part = Spans[i].Inline is InlineTranslation lang
                    ? translations.Translate(lang, language, room)
                    : Spans[i].Text;
                isCut = part.Length > room;
                text.Append(part, 0, MessageLimits.FittingLength(part, room));
            }

            SpanEnds[i] = text.Length;
        }

        Text = text.ToString();
        if (isCut)
        {
            warn($"A message is longer than {MaxLength} characters, and the rest of it is not drawn.");
        }
    }

    public ImmutableArray<MessageSpan> Spans { get; }

    public string Text { get; }

    /// <summary>Where each span ends in the text.</summary>
    public int[] SpanEnds { get; }

    public bool IsIcon(int span) => Spans[span].Inline is InlineItem or InlineEntity;
}
