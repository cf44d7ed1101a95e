using Embers.Actors;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Embers.AspNetCore;

/// <summary>
/// What routes say of themselves for /openapi/v1.json. They read their own input, so the framework cannot infer it.
/// </summary>
internal static class ApiDescription
{
    private const string Scheme = "key";

    public static void AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options =>
            options
                .AddOperationTransformer(DescribeAsync)
                .AddSchemaTransformer(DescribeEnumAsync)
                .AddSchemaTransformer(ReplayEventSchema.DescribeAsync)
                .AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info.Title = "Embers";
                        document.Info.Description = "On-screen text for game servers. A command is answered once it is on disk.";
                        document.Components ??= new();
                        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
                        {
                            [Scheme] = new OpenApiSecurityScheme
                            {
                                Type = SecuritySchemeType.Http,
                                Scheme = "bearer",
                                Description = "An API key.",
                            },
                        };
                        return Task.CompletedTask;
                    }));

    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    public static RouteHandlerBuilder Command(this RouteHandlerBuilder route, string name, string summary) =>
        route
            .Named(name, summary)
            .WithMetadata(
                new Parameter(
                    HttpNames.Key, ParameterLocation.Header, typeof(string), "A repeat with this key gets the first reply."),
                new Parameter(HttpNames.Source, ParameterLocation.Header, typeof(string), "Who is sending, for the log."));

    public static RouteHandlerBuilder Query<T>(this RouteHandlerBuilder route, string name, string description) =>
        route.WithMetadata(new Parameter(name, ParameterLocation.Query, typeof(T), description));

    /// <summary>For a route whose handler does not name the parameter.</summary>
    public static RouteHandlerBuilder PathParameter(this RouteHandlerBuilder route, string name) =>
        route.WithMetadata(new Parameter(name, ParameterLocation.Path, typeof(string), null));

    // Not Accepts, with which routing would refuse any other Content-Type.
    public static RouteHandlerBuilder Body<T>(this RouteHandlerBuilder route, string mediaType = HttpNames.Json) =>
        route.WithMetadata(new BodyOf(typeof(T).Name, mediaType) { Type = typeof(T) });

    /// <summary>A JSON body whose schema is not that of a type. Of two schemas with one name, the first counts.</summary>
    public static RouteHandlerBuilder Body(
        this RouteHandlerBuilder route,
        string name,
        Func<OpenApiDocument, OpenApiSchema> schema) =>
        route.WithMetadata(new BodyOf(name, HttpNames.Json) { Schema = schema });

    public static bool TakesBody(Endpoint endpoint) => endpoint.Metadata.GetMetadata<BodyOf>() is not null;

    public static string[] QueryNames(Endpoint endpoint) =>
        [.. endpoint.Metadata.OfType<Parameter>().Where(each => each.Place == ParameterLocation.Query).Select(each => each.Name)];

    private static async Task DescribeAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken stop)
    {
        async Task<Dictionary<string, OpenApiMediaType>> ContentAsync(BodyOf body)
        {
            var document = context.Document!;
            var schema = body.Schema?.Invoke(document) ?? await context.GetOrCreateSchemaAsync(body.Type!, null, stop);
            document.AddComponent<IOpenApiSchema>(body.Name, schema);
            return new() { [body.MediaType] = new() { Schema = new OpenApiSchemaReference(body.Name, document) } };
        }

        operation.Parameters ??= [];
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        foreach (var (name, place, type, description) in metadata.OfType<Parameter>())
        {
            var schema = await context.GetOrCreateSchemaAsync(type, null, stop);
            operation.Parameters.Add(
                new OpenApiParameter
                {
                    Name = name,
                    In = place,
                    Required = place == ParameterLocation.Path,
                    Schema = schema,
                    Description = description,
                });
        }

        if (metadata.OfType<BodyOf>().FirstOrDefault() is { } body)
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = await ContentAsync(body),
            };
        }

        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "A refusal. 429 and 503 carry Retry-After.",
            Content = await ContentAsync(new BodyOf(nameof(Problem), Problem.MediaType) { Type = typeof(Problem) }),
        };
        operation.Security = metadata.OfType<IAllowAnonymous>().Any()
            ? []
            : [new() { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];
    }

    // The framework gives an enum no type. It also adds null to a nullable one, whose uses already say "null or this".
    private static Task DescribeEnumAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken stop)
    {
        if (schema.Enum is { Count: > 0 } words)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. words.Where(word => word is not null)];
        }

        return Task.CompletedTask;
    }

    private sealed record Parameter(string Name, ParameterLocation Place, Type Type, string? Description);

    private sealed record BodyOf(string Name, string MediaType)
    {
        public Type? Type { get; init; }

        public Func<OpenApiDocument, OpenApiSchema>? Schema { get; init; }
    }
}
