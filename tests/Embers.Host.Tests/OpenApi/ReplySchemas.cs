using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Embers.Host.Tests;

/// <summary>Holds replies to the server's OpenAPI document, with the validator of JsonSchema.Net.</summary>
internal sealed class ReplySchemas
{
    private readonly JsonNode _paths;
    private readonly JsonNode _schemas;

    public ReplySchemas(string document)
    {
        var root = JsonNode.Parse(document.Replace("#/components/schemas/", "#/$defs/"));
        _paths = root["paths"];
        _schemas = root["components"]["schemas"];
        ForbidUndeclaredFields(_schemas);
    }

    /// <summary>The operations that succeed with JSON, and that no checked reply has come from yet.</summary>
    public IEnumerable<string> Unchecked => _paths.AsObject()
        .SelectMany(path => path.Value.AsObject())
        .Where(operation => operation.Value["responses"].AsObject()
            .Any(each => each.Value["content"]?["application/json"] is not null))
        .Select(operation => (string)operation.Value["operationId"])
        .Except(Checked);

    private HashSet<string> Checked { get; } = [];

    /// <summary>Each way in which the answer to a request such as <c>GET v1/feed?limit=1</c> differs from the document.</summary>
    public IEnumerable<string> FaultsOf(string request, Answer answer)
    {
        var words = request.Split(' ', '?');
        var path = _paths.AsObject()
            .Single(each => Regex.IsMatch($"/{words[1]}", $"^{Regex.Replace(each.Key, "{.*?}", "[^/]+")}$"));
        var operation = path.Value[words[0].ToLowerInvariant()];
        var isRefusal = (int)answer.Status >= 400;
        if (!isRefusal)
        {
            Checked.Add((string)operation["operationId"]);
        }

        var schema =
            operation["responses"][isRefusal ? "default" : $"{(int)answer.Status}"]["content"][answer.MediaType]["schema"];
        var whole = schema.DeepClone();
        whole["$defs"] = _schemas.DeepClone();
        var options = new EvaluationOptions { OutputFormat = OutputFormat.List, RequireFormatValidation = true };
        var result = JsonSchema.FromText(whole.ToJsonString()).Evaluate(JsonNode.Parse(answer.Body), options);
        return result.IsValid
            ? []
            : result.Details.Where(each => each.HasErrors)
                .Select(each => $"{request}: {each.InstanceLocation} {JsonSerializer.Serialize(each.Errors)}");
    }

    // The published schemas allow more fields, so that a later release may add some. Today's replies must have none.
    private static void ForbidUndeclaredFields(JsonNode node)
    {
        if (node is not JsonObject schema)
        {
            return;
        }

        foreach (var (_, child) in schema.ToList())
        {
            ForbidUndeclaredFields(child);
        }

        if (schema["properties"] is JsonObject && schema["type"] is JsonValue)
        {
            schema["additionalProperties"] ??= false;
        }
    }
}
