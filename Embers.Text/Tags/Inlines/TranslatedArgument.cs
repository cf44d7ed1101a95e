using System.Collections.Immutable;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Embers.Text;

/// <summary>
/// A translation as one of a message's (name, value) pairs: <c>("item:lang", "item.sword")</c> fills <c>{item}</c>. The mark is
/// in the name, which the game chooses, so no value that a player types can make an argument a translation. The value is a
/// translation key, or JSON such as <c>{"translate":"item.sword","args":{"metal":{"translate":"metal.iron"}}}</c>.
/// </summary>
internal static class TranslatedArgument
{
    public const string Mark = ":lang";

    private const string Example = """{"translate":"item.sword"}""";

    private static readonly string[] Keys = ["translate", "with", "args", "fallback"];
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static bool IsMarked(string? name) => name?.Length > Mark.Length && name.EndsWith(Mark, StringComparison.Ordinal);

    /// <summary>The name as it stands between braces.</summary>
    public static string Unmarked(string name) => IsMarked(name) ? name[..^Mark.Length] : name;

    public static (string Name, string Value) Write(string name, InlineTranslation translation)
    {
        var isKeyAlone = translation == new InlineTranslation(translation.Key) && !IsJson(translation.Key);
        return (name + Mark, isKeyAlone ? translation.Key : ToJson(translation).ToJsonString(Readable));
    }

    /// <exception cref="EmbersException">The value is not a translation, or is nested too deeply.</exception>
    public static InlineTranslation Read(string value)
    {
        try
        {
            return IsJson(value) ? FromJson(Snbt.Parse(value), depth: 1) : new InlineTranslation(value);
        }
        catch (FormatException e)
        {
            throw new EmbersException($"A translation is a key, or JSON such as {Example}: {e.Message}.", e);
        }
    }

    private static bool IsJson(string value) => value.AsSpan().TrimStart() is ['{', ..];

    private static JsonObject ToJson(InlineTranslation translation)
    {
        var json = new JsonObject { ["translate"] = translation.Key };
        if (!translation.Arguments.IsDefaultOrEmpty)
        {
            json["with"] = new JsonArray([.. translation.Arguments.Select(text => (JsonNode)(text ?? ""))]);
        }

        if (!translation.Named.IsEmpty)
        {
            json["args"] = new JsonObject(translation.Named.Select(each => KeyValuePair.Create(each.Name, ToJson(each.Spans))));
        }

        if (translation.Fallback is { } fallback)
        {
            json["fallback"] = fallback;
        }

        return json;
    }

    private static JsonNode? ToJson(ImmutableArray<MessageSpan> spans) => spans is [{ Inline: InlineTranslation translation }]
        ? ToJson(translation)
        : string.Concat(spans.Select(span => span.Text));

    private static InlineTranslation FromJson(SnbtValue json, int depth)
    {
        if (depth > InlineTranslation.MaxDepth)
        {
            throw new EmbersException(InlineTranslation.TooDeep);
        }

        if (json["translate"]?.Text is not { Length: > 0 } key)
        {
            throw new EmbersException($"A translation needs its key, as in {Example}.");
        }

        if (json.Members!.Keys.Except(Keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } stray)
        {
            throw new EmbersException($"A translation has no {WarningList.Quote(stray)}. It takes {string.Join(", ", Keys)}.");
        }

        // Lua writes an empty table in either way.
        var inOrder = json["with"] switch
        {
            null or { Members.Count: 0 } => [],
            var with => with.Items ?? throw new EmbersException("A translation's 'with' is a list."),
        };
        var byName = json["args"] switch
        {
            null or { Items.Count: 0 } => [],
            var args => args.Members ?? throw new EmbersException("A translation's 'args' is an object of names and values."),
        };

        var translation = InlineTranslation.Of(key, inOrder.ConvertAll(value => SpansOf(value, depth)));
        var named = byName.Select(member => new NamedSpans(member.Key, SpansOf(member.Value, depth)));
        return translation with { Fallback = json["fallback"]?.Text, Named = [.. translation.Named, .. named] };
    }

    private static ImmutableArray<MessageSpan> SpansOf(SnbtValue value, int depth) =>
        [value.Text is { } text ? new MessageSpan(text) : new MessageSpan(FromJson(value, depth + 1))];
}
