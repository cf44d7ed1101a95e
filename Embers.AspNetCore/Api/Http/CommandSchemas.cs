using System.Text.Json.Nodes;
using Embers.Actors;
using Microsoft.OpenApi;

namespace Embers.AspNetCore;

/// <summary>The OpenAPI schemas of commands, made from their fields.</summary>
internal static class CommandSchemas
{
    public static OpenApiSchema OfBody(OpenApiDocument document, Field[] fields, Field[] required) => new()
    {
        Type = JsonSchemaType.Object,
        Properties = fields.ToDictionary(field => field.Name, IOpenApiSchema (field) => Of(document, field)),
        Required = required.Intersect(fields).Select(field => field.Name).ToHashSet(),
    };

    public static OpenApiSchema OfBatch(OpenApiDocument document)
    {
        var command = new OpenApiSchema
        {
            Description = "One command, for a player, for several players or for a group.",
            OneOf = [.. CommandKinds.All.Select(kind => OfKind(document, kind))],
        };
        return new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["commands"] = ListOf(Named(document, "Command", command)) },
            Required = new HashSet<string> { "commands" },
        };
    }

    private static OpenApiSchemaReference OfKind(OpenApiDocument document, CommandKind kind)
    {
        var schema = OfBody(document, BatchReader.FieldsOf(kind), [Field.Kind, .. kind.Required]);
        schema.Description = kind.Summary;
        schema.Properties![Field.Kind.Name] = OneWordOf([kind.Name]);
        return Named(document, $"{char.ToUpperInvariant(kind.Name[0])}{kind.Name[1..]}Command", schema);
    }

    private static OpenApiSchema Of(OpenApiDocument document, Field field)
    {
        var schema = field.Type switch
        {
            var type when type == typeof(string) => new OpenApiSchema { Type = JsonSchemaType.String | JsonSchemaType.Null },
            var type when type == typeof(string[]) => ListOf(new OpenApiSchema { Type = JsonSchemaType.String }),
            var type when type == typeof(byte[]) => new OpenApiSchema { Type = JsonSchemaType.String, Format = "byte" },
            var type when type == typeof(bool) => new OpenApiSchema { Type = JsonSchemaType.Boolean },
            var type when type == typeof(long) => new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int64" },
            var type when type == typeof(int?) => new() { Type = JsonSchemaType.Integer | JsonSchemaType.Null, Format = "int32" },
            var type when type == typeof(DateTimeOffset) => new() { Type = JsonSchemaType.String, Format = "date-time" },
            var type when type == typeof(QueueMode) => OneWordOf(Enum.GetValues<QueueMode>().Select(ApiJson.WordFor)),
            var type when type == typeof(QueuedMessage[][]) =>
                ListOf(ListOf(Named(document, "MessageBody", OfBody(document, Field.OfMessage, [])))),
            var type when type == typeof(Dictionary<string, object>) => Arguments(),
            _ => throw new ArgumentException($"There is no schema for {field.Type}.", nameof(field)),
        };
        schema.Description = field.Help;
        return schema;
    }

    private static OpenApiSchema Arguments() => new()
    {
        Type = JsonSchemaType.Object,
        AdditionalProperties = new OpenApiSchema
        {
            Type = JsonSchemaType.String | JsonSchemaType.Number | JsonSchemaType.Boolean,
        },
    };

    public static OpenApiSchema OneWordOf(IEnumerable<string> words) =>
        new() { Type = JsonSchemaType.String, Enum = [.. words.Select(JsonNode (word) => word)] };

    private static OpenApiSchema ListOf(IOpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    private static OpenApiSchemaReference Named(OpenApiDocument document, string name, OpenApiSchema schema)
    {
        document.AddComponent<IOpenApiSchema>(name, schema);
        return new OpenApiSchemaReference(name, document);
    }
}
