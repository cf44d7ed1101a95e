using Embers.Actors;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Embers.Host;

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
                .AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info.Title = "Embers";
                        document.Info.Description = "On-screen text for game servers. A command is answered once it is on disk.";
                        (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
                        {
                            [Scheme] = new OpenApiSecurityScheme
                            {
                                Type = SecuritySchemeType.Http,
                                Scheme = "bearer",
                                Description = "The server's key.",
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

    // Not Accepts, with which routing would refuse any other Content-Type.
    public static RouteHandlerBuilder Body<T>(this RouteHandlerBuilder route, string mediaType = "application/json") =>
        route.WithMetadata(new BodyOf(typeof(T), mediaType));

    private static async Task DescribeAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken stop)
    {
        async Task<Dictionary<string, OpenApiMediaType>> ContentAsync(Type type, string mediaType)
        {
            context.Document!.AddComponent(type.Name, await context.GetOrCreateSchemaAsync(type, null, stop));
            return new() { [mediaType] = new() { Schema = new OpenApiSchemaReference(type.Name, context.Document) } };
        }

        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        foreach (var (name, place, type, description) in metadata.OfType<Parameter>())
        {
            var schema = await context.GetOrCreateSchemaAsync(type, null, stop);
            (operation.Parameters ??= []).Add(
                new OpenApiParameter
                {
                    Name = name,
                    In = place,
                    Schema = schema,
                    Description = description,
                });
        }

        if (metadata.OfType<BodyOf>().FirstOrDefault() is { } body)
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = await ContentAsync(body.Type, body.MediaType),
            };
        }

        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "A refusal. 429 and 503 carry Retry-After.",
            Content = await ContentAsync(typeof(Problem), Problem.MediaType),
        };
        operation.Security = metadata.OfType<IAllowAnonymous>().Any()
            ? []
            : [new() { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];
    }

    private sealed record Parameter(string Name, ParameterLocation Place, Type Type, string Description);

    private sealed record BodyOf(Type Type, string MediaType);
}
