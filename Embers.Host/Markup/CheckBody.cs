using System.Text.Json.Nodes;
using Embers.Text;

namespace Embers.Host;

/// <summary>A parsed message as JSON. A span has only the styles that are set on it.</summary>
internal sealed record CheckBody(string Text, JsonObject[] Spans, MessageWarning[] Warnings, int? DurationTicks)
{
    public static CheckBody Of(Message message, IEnumerable<MessageWarning> warnings) =>
        new(message.PlainText, [.. message.Spans.Select(SpanOf)], [.. warnings], message.Duration?.Ticks);

    private static JsonObject SpanOf(MessageSpan span)
    {
        var style = span.Style;
        (string Name, JsonNode? Value)[] fields =
        [
            ("text", span.Text),
            ("effects", new JsonArray([.. style.Effects.Select(effect => (JsonNode)effect)])),
            ("bold", style.Bold ? true : null),
            ("italic", style.Italic ? true : null),
            ("underline", style.Underline ? true : null),
            ("strikethrough", style.Strikethrough ? true : null),
            ("obfuscated", style.Obfuscated ? true : null),
            ("color", style.Color?.ToString()),
            ("font", style.Font),
            ("click", InteractionOf(style.Click)),
            ("hover", InteractionOf(style.Hover)),
            span.Inline switch
            {
                InlineItem item => ("item", item.Id),
                InlineEntity entity => ("entity", entity.Id),
                InlineTranslation lang => ("lang", lang.Key),
                InlineWait wait => ("wait", wait.Milliseconds),
                InlineEvent raised => ("event", raised.Id),
                _ => ("", (JsonNode?)null),
            },
        ];
        return new(fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Name, field.Value)));
    }

    private static JsonObject? InteractionOf(Interaction? given) =>
        given is null ? null : new() { ["action"] = given.Action, ["value"] = given.Value };
}
