using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Embers.Text;

namespace Embers.Ops;

/// <summary>Reads and writes the JSON of a data pack.</summary>
internal static class DataJson
{
    private const int Deepest = 256;

    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, MaxDepth = Deepest };

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        MaxDepth = Deepest + 8,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Null, with a report, for a file that is not a JSON object.</summary>
    public static JsonObject? Parse(byte[] bytes, string name, Action<FileProblem> report)
    {
        FileProblem problem;
        try
        {
            using var document = JsonDocument.Parse(JsonSettings.WithoutComments(TextFile.Decode(bytes, name)), Lenient);
            return Copy(document.RootElement) as JsonObject ?? throw new Place(name, 1).Failure("The file must be an object.");
        }
        catch (JsonException e)
        {
            problem = JsonSettings.Describe(e, name);
        }
        catch (InvalidOperationException e)
        {
            problem = new Place(name, 0).Error($"This is not valid JSON: {e.Message}");
        }
        catch (EmbersException e)
        {
            problem = ProblemException.Describe(e, name);
        }

        report(problem with { Message = $"{problem.Message} It is copied unchanged." });
        return null;
    }

    public static byte[] Write(JsonObject json) => Encoding.UTF8.GetBytes(json.ToJsonString(Readable) + "\n");

    public static string? Text(JsonNode? node) => node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    // The game takes the last of two equal keys, where JsonNode.Parse would throw.
    private static JsonNode? Copy(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => new JsonObject(element.EnumerateObject().GroupBy(member => member.Name)
            .Select(alike => KeyValuePair.Create(alike.Key, Copy(alike.Last().Value)))),
        JsonValueKind.Array => new JsonArray([.. element.EnumerateArray().Select(Copy)]),
        JsonValueKind.String => JsonValue.Create(element.GetString()),
        _ => JsonValue.Create(element.Clone()),
    };
}
