using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Embers.Host;

/// <summary>Results as JSON, one value to a line.</summary>
internal static class JsonOutput
{
    // Letters stay readable. What is unsafe for a terminal is escaped in printing, in a form that is also JSON's.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter() },
    };

    public static void PrintJson<T>(this RunContext run, T value) => run.Print(JsonSerializer.Serialize(value, Options));
}
