using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// How outcomes, channels and the feed are written as JSON: names and enums in camel case, and instants in UTC.
/// </summary>
internal static class ApiJson
{
    /// <summary>The longest that a server holds a request which waits.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        // It is never HTML, and a person at a terminal should be able to read a quote or an accent in it.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new UtcInstants() },
    };

    public static string WordFor<T>(T value)
        where T : struct, Enum =>
        JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <param name="word">One of the enum's names, in any case.</param>
    /// <param name="what">What an error calls it, such as "The parameter type".</param>
    public static T Parse<T>(string word, string what)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>();
        var index = Array.FindIndex(values, value => word.Equals(value.ToString(), StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? values[index]
            : throw new EmbersException($"{what} takes one of {string.Join(", ", values.Select(WordFor))}, not '{word}'.");
    }

    private sealed class UtcInstants : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.UtcDateTime);
    }
}
