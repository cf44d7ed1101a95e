using Embers.Persistence;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Embers.AspNetCore;

/// <summary>The OpenAPI schema of a <see cref="ReplayEvent"/>, whose JSON is written by hand and so cannot be inferred.</summary>
internal static class ReplayEventSchema
{
    public static Task DescribeAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken stop)
    {
        if (context.JsonTypeInfo.Type == typeof(ReplayPage) && schema.Properties?["events"] is OpenApiSchema events)
        {
            events.Items = Event();
        }

        return Task.CompletedTask;
    }

    private static OpenApiSchema Event()
    {
        var fields = MessageFields();
        fields["at"] = Instant("When it happened.");
        fields["source"] = Text("The log that holds it, such as player/alice or group/raid/intro.");
        fields["sequence"] = Whole("Its number in that log.");
        fields["type"] = CommandSchemas.OneWordOf(Enum.GetNames<ReplayEventType>());
        fields["group"] = Text("The group whose log it is.");
        fields["channel"] = Text("The channel whose log it is.");
        fields["messages"] = new OpenApiSchema
        {
            Type = JsonSchemaType.Array,
            Description = "The messages that it is about. An event about a single message has that message's fields itself.",
            Items = ObjectOf("ReplayEventMessage", MessageFields(), always: []),
        };
        fields["session"] = Whole("The number of the play session that starts or ends.");
        fields["lastSeen"] = Instant("The viewer's last sign of life.");
        fields["choice"] = Text("The choice that was picked.");
        fields["by"] = Text("The player who answered.");
        fields["typedText"] = Text("What that player typed.");
        fields["stampedAt"] = Instant("The instant that it was given by a clock which was later put back.");
        fields["traceId"] = Text("The W3C trace id of the command.");
        fields["keyName"] = Text("The name of the sender's API key.");
        fields["key"] = Text("The command's idempotency key.");
        fields["sender"] = Text("Who sent the command.");
        fields["written"] = new OpenApiSchema
        {
            Type = JsonSchemaType.Boolean,
            Description = "False for an event that has fallen due and is not yet on disk.",
        };
        return ObjectOf(nameof(ReplayEvent), fields, always: ["at", "source", "sequence", "type", "written"]);
    }

    private static OpenApiSchema ObjectOf(string title, Dictionary<string, IOpenApiSchema> fields, HashSet<string> always)
    {
        foreach (var name in fields.Keys.Except(always))
        {
            ((OpenApiSchema)fields[name]).Type |= JsonSchemaType.Null;
        }

        return new OpenApiSchema { Title = title, Type = JsonSchemaType.Object, Properties = fields, Required = always };
    }

    private static Dictionary<string, IOpenApiSchema> MessageFields() => new()
    {
        ["id"] = Text("The message's id."),
        ["text"] = Text("Its plain text."),
        ["markup"] = Text("Its markup; null if it was built from spans."),
        ["label"] = Text("Its label."),
        ["args"] = new OpenApiSchema { Type = JsonSchemaType.Object, AdditionalProperties = Text("An argument's value.") },
        ["step"] = Whole("For a queued message: the number of its step."),
        ["expiresAt"] = Instant("When it ends; null if it shows until it is closed."),
    };

    private static OpenApiSchema Text(string description) => new() { Type = JsonSchemaType.String, Description = description };

    private static OpenApiSchema Instant(string description)
    {
        var schema = Text(description);
        schema.Format = "date-time";
        return schema;
    }

    private static OpenApiSchema Whole(string description) => new() { Type = JsonSchemaType.Integer, Description = description };
}
