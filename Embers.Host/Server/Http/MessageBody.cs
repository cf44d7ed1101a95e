using System.Text.Json;
using System.Text.Json.Serialization;
using Embers.Text;

namespace Embers.Host;

/// <summary>A message to show.</summary>
internal sealed class MessageBody
{
    public const string Example = """{"markup":"<wave>Hello, {name}!","durationTicks":100,"args":{"name":"Alice"}}""";

    /// <summary>The text with its tags.</summary>
    public string? Markup { get; init; }

    /// <summary>
    /// How long it shows, in ticks of 50 ms. With none, a dur tag decides, and else it shows until it is closed.
    /// </summary>
    public int? DurationTicks { get; init; }

    /// <summary>The id to show it under. With none it gets a new one.</summary>
    public string? Id { get; init; }

    /// <summary>What replaces each {name} in the markup: strings, numbers or booleans. A value is never parsed.</summary>
    public Dictionary<string, JsonElement>? Args { get; init; }

    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Unknown { get; set; }

    /// <param name="options">The presets and effects to parse with.</param>
    /// <param name="place">What leads the name of each field in an error, such as <c>steps[0][1].</c></param>
    public Message ToMessage(MarkupOptions options, string place = "") => Message.FromMarkup(
        Markup ?? throw new EmbersException($"The field {place}markup is missing. An example: {Example}"),
        DurationTicks switch
        {
            null => null,
            > 0 and var ticks => (Duration?)Duration.FromTicks(ticks),
            _ => throw new EmbersException($"The field {place}durationTicks is {DurationTicks}; it must be 1 or more, or null."),
        },
        options,
        Args is null ? [] : [.. Args.Select(arg => (arg.Key, TextOf(arg.Value, $"{place}args.{arg.Key}")))]);

    /// <summary>
    /// The message's warnings, and one for each field that was skipped: a mistyped duration must not pass in silence.
    /// </summary>
    public IEnumerable<WarningBody> WarningsWith(Message message) =>
        WarningBody
            .Of(message)
            .Concat(
                Unknown
                    ?.Keys.Take(8)
                    .Select(name => new WarningBody(null, $"There is no field '{name}'; use markup, durationTicks, id or args."))
                    ?? []);

    private static string TextOf(JsonElement value, string field)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.String => value.GetString()!,
                JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
                _ => throw new EmbersException($"The field {field} must be a string, a number or a boolean."),
            };
        }
        catch (InvalidOperationException e)
        {
            throw new EmbersException($"The field {field} is not valid Unicode.", e);
        }
    }
}

/// <summary>Steps to append to a channel.</summary>
/// <param name="Steps">Each step is the messages that show together.</param>
internal sealed record StepsBody(MessageBody?[]?[]? Steps)
{
    public const string Example =
        """{"steps":[[{"markup":"First","durationTicks":40}],[{"markup":"Then","durationTicks":60}]]}""";
}
