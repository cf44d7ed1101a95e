using System.Text.Json;
using System.Text.Json.Nodes;
using Embers.Actors;
using Microsoft.OpenApi;

namespace Embers.AspNetCore;

/// <summary>
/// The OpenAPI schemas of commands, made from their fields. They are shaped for code generators: a field that may be left out is
/// nullable, or a generated class would send its type's default, such as the year 1, as if it were meant.
/// </summary>
internal static class CommandSchemas
{
    private const string Command = "Command";

    public static OpenApiSchema OfBody(OpenApiDocument document, Field[] fields, Field[] required) => new()
    {
        Type = JsonSchemaType.Object,
        Properties = fields.ToDictionary(field => field.Name, IOpenApiSchema (field) => Of(document, field, required)),
        Required = required.Intersect(fields).Select(field => field.Name).ToHashSet(),
    };

    /// <summary>Each kind extends one base, which is the form of a discriminator that generators turn into subclasses.</summary>
    public static OpenApiSchema OfBatch(OpenApiDocument document)
    {
        var command = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = "One command, for a player, for several players or for a group.",
            Properties = new Dictionary<string, IOpenApiSchema> { [Field.Kind.Name] = Of(document, Field.Kind, [Field.Kind]) },
            Required = new HashSet<string> { Field.Kind.Name },
            Discriminator = new()
            {
                PropertyName = Field.Kind.Name,
                Mapping = CommandKinds.All.ToDictionary(kind => kind.Name, kind => OfKind(document, kind)),
            },
        };
        return new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["commands"] = ListOf(Named(document, Command, command)) },
            Required = new HashSet<string> { "commands" },
        };
    }

    public static OpenApiSchema OneWordOf(IEnumerable<string> words) =>
        new() { Type = JsonSchemaType.String, Enum = [.. words.Select(JsonNode (word) => word)] };

    private static OpenApiSchemaReference OfKind(OpenApiDocument document, CommandKind kind)
    {
        var own = OfBody(document, [.. BatchReader.FieldsOf(kind).Where(field => field != Field.Kind)], kind.Required);
        var schema =
            new OpenApiSchema { Description = kind.Summary, AllOf = [new OpenApiSchemaReference(Command, document), own] };
        return Named(document, $"{char.ToUpperInvariant(kind.Name[0])}{kind.Name[1..]}{Command}", schema);
    }

    private static OpenApiSchema Of(OpenApiDocument document, Field field, Field[] required)
    {
        var type = Nullable.GetUnderlyingType(field.Type) ?? field.Type;
        var schema = type.IsEnum ? new OpenApiSchema { OneOf = [OfEnum(document, type)] } : Of(document, type);
        schema.Description = field.Help;
        if (!required.Contains(field))
        {
            schema.Type |= JsonSchemaType.Null;
            schema.OneOf?.Insert(0, new OpenApiSchema { Type = JsonSchemaType.Null });
        }

        return schema;
    }

    private static OpenApiSchema Of(OpenApiDocument document, Type type) => type switch
    {
        _ when type == typeof(string) => new() { Type = JsonSchemaType.String },
        _ when type == typeof(string[]) => ListOf(new OpenApiSchema { Type = JsonSchemaType.String }),
        _ when type == typeof(byte[]) => new() { Type = JsonSchemaType.String, Format = "byte" },
        _ when type == typeof(bool) => new() { Type = JsonSchemaType.Boolean },
        _ when type == typeof(long) => new() { Type = JsonSchemaType.Integer, Format = "int64" },
        _ when type == typeof(int) => new() { Type = JsonSchemaType.Integer, Format = "int32" },
        _ when type == typeof(DateTimeOffset) => new() { Type = JsonSchemaType.String, Format = "date-time" },
        _ when type == typeof(QueuedMessage[][]) =>
            ListOf(ListOf(Named(document, "MessageBody", OfBody(document, Field.OfMessage, [])))),
        _ when type == typeof(Dictionary<string, object>) => Arguments(),
        _ => throw new ArgumentException($"There is no schema for {type}.", nameof(type)),
    };

    // Given a choice of types, a generator picks one and shuts out the others. With none, it takes any value.
    private static OpenApiSchema Arguments() =>
        new() { Type = JsonSchemaType.Object, AdditionalProperties = new OpenApiSchema() };

    private static OpenApiSchemaReference OfEnum(OpenApiDocument document, Type type) =>
        Named(document, type.Name, OneWordOf(Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName)));

    private static OpenApiSchema ListOf(IOpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    private static OpenApiSchemaReference Named(OpenApiDocument document, string name, OpenApiSchema schema)
    {
        document.AddComponent<IOpenApiSchema>(name, schema);
        return new OpenApiSchemaReference(name, document);
    }
}
