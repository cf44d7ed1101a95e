using Embers.Text;

namespace Embers.Render;

/// <summary>A message in one language.</summary>
/// <param name="Message">The message, with spans of text and icons in place of each translation.</param>
/// <param name="Arguments">Where each argument's value lies, in order, counted through the spans that are text.</param>
internal sealed record TranslatedMessage(Message Message, List<(int Start, int End)> Arguments);

/// <summary>Puts messages into a viewer's language. It is all that layout knows of translations.</summary>
/// <param name="source">Where the translations come from.</param>
/// <param name="markup">The presets and effects that they may name.</param>
/// <param name="warn">Told of each translation that is missing, broken or refused.</param>
internal sealed class Translator(IPhraseSource source, MarkupOptions markup, Action<string> warn)
{
    public TranslatedMessage Translate(Message message, string language)
    {
        var senders = new Queue<(int Start, int End)>(MayBeReordered(message) ? ArgumentPlaces.Of(message.Content) : []);
        if (!message.Spans.Any(span => span.Inline is InlineTranslation))
        {
            return new(message, [.. senders]);
        }

        var expansion = new Expansion(source, markup, language, message.Arguments, warn);
        var passage = new Passage();
        var senderLength = 0;
        foreach (var span in message.Spans)
        {
            if (span.Inline is InlineTranslation translation)
            {
                AddTranslation(passage, expansion.Of(translation), span.Style);
                continue;
            }

            var shift = passage.Length - senderLength;
            senderLength += span.Inline is null ? span.Text.Length : 0;
            while (senders.TryPeek(out var place) && place.Start < senderLength)
            {
                senders.Dequeue();
                passage.Arguments.Add((place.Start + shift, place.End + shift));
            }

            passage.Add(span);
        }

        return new(new Message(message.Content with { Spans = [.. passage.Spans] }), passage.Arguments);
    }

    // A choice whose translation is empty keeps a span, so that every language has the same choices.
    private static void AddTranslation(Passage passage, Passage translated, SpanStyle style)
    {
        passage.Add(translated, style);
        if (translated.Spans.Count == 0 && style.Choice is not null)
        {
            passage.Add(new MessageSpan("", style));
        }
    }

    // Finding the arguments means parsing the markup again, which Latin text with no translation has no need of.
    private static bool MayBeReordered(Message message) => !message.Arguments.IsEmpty
        && message.Spans.Any(span =>
            span.Inline is InlineTranslation || span.Text.AsSpan().ContainsAnyExceptInRange('\0', '\u024F'));
}
