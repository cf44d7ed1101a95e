using System.Text.Json;

namespace Embers.Text;

/// <summary>Reads a pack's JSON files, which may have comments and trailing commas.</summary>
internal static class PackJson
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <param name="text">The file's text.</param>
    /// <param name="name">What an error calls the file.</param>
    /// <param name="what">What it should be, such as "a model".</param>
    /// <param name="read">Given the object at its root. It may throw a <see cref="JsonException"/> with the cause.</param>
    /// <exception cref="EmbersException">It is not that.</exception>
    public static T Read<T>(string text, string name, string what, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? read(document.RootElement)
                : throw new JsonException($"{what} must be an object in {{ }}.");
        }
        catch (JsonException e)
        {
            var cause = e.LineNumber is { } line ? $"line {line + 1} is not valid JSON, or is nested too deeply." : e.Message;
            throw new EmbersException($"{name}: {cause}", e);
        }
        catch (InvalidOperationException e)
        {
            throw new EmbersException($"{name}: a string in it is not valid Unicode.", e);
        }
    }

    /// <summary>An object's member, or null if it is missing or null, or if this is no object.</summary>
    public static JsonElement? Member(this JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out var value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    public static string? Text(this JsonElement owner, string name) =>
        owner.Member(name)?.Expect(JsonValueKind.String, name).GetString();

    public static float? Number(this JsonElement owner, string name) => owner.Member(name)?.AsNumber(name);

    public static float AsNumber(this JsonElement value, string name) =>
        value.Expect(JsonValueKind.Number, name).TryGetSingle(out var number) && float.IsFinite(number)
            ? number
            : throw new JsonException($"'{name}' is too large.");

    public static JsonElement[] List(this JsonElement owner, string name) =>
        owner.Member(name) is { } list ? [.. list.Expect(JsonValueKind.Array, name).EnumerateArray()] : [];

    public static JsonProperty[] Members(this JsonElement owner, string name) =>
        owner.Member(name) is { } members ? [.. members.Expect(JsonValueKind.Object, name).EnumerateObject()] : [];

    /// <summary>Warns of each member that is a slip away from one of the known keys.</summary>
    public static void CheckKeys(this JsonElement owner, string[] known, string file, Action<string> warn)
    {
        foreach (var member in owner.EnumerateObject())
        {
            if (KnownKeys.NearMiss(member.Name, known) is { } warning)
            {
                warn($"{file}: {warning}");
            }
        }
    }

    public static JsonElement Expect(this JsonElement value, JsonValueKind kind, string name)
    {
        var wanted = kind switch
        {
            JsonValueKind.Array => "a list in [ ]",
            JsonValueKind.Object => "an object in { }",
            JsonValueKind.Number => "a number",
            _ => "text in quotes",
        };
        var subject = name.Contains(' ', StringComparison.Ordinal) ? name : $"'{name}'";
        return value.ValueKind == kind ? value : throw new JsonException($"{subject} must be {wanted}.");
    }
}
