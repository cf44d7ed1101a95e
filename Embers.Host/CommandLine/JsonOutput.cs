using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Embers.Host;

/// <summary>Results as JSON, one value to a line.</summary>
internal static class JsonOutput
{
    // Escapes control characters, and leaves other letters readable.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter() },
    };

    public static void PrintJson<T>(this RunContext run, T value) => run.Out.WriteLine(JsonSerializer.Serialize(value, Options));
}
