using Microsoft.AspNetCore.StaticFiles;

namespace Embers.AspNetCore;

/// <summary>
/// The web console: its page at <c>/</c>, which holds no data and needs no key, and the routes that the page reads.
/// </summary>
internal static class ConsoleWiring
{
    // The browser itself then refuses any script that a player's text might smuggle in, and anything from another host.
    private const string Policy =
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly FileExtensionContentTypeProvider Types = new();

    public static void MapWebConsole(this IEndpointRouteBuilder app)
    {
        app.MapGet("/", (HttpResponse response) => Page(response, "index.html")).AllowAnonymous().ExcludeFromDescription();
        app.MapGet("/console/{file}", Page).AllowAnonymous().ExcludeFromDescription();
        var api = app.MapGroup("/console/api").Allows(Callers.Read).ExcludeFromDescription();
        ActivatorUtilities.CreateInstance<ListPages>(app.ServiceProvider).Map(api);
        ActivatorUtilities.CreateInstance<LogRoutes>(app.ServiceProvider).Map(api);
        ActivatorUtilities.CreateInstance<SavedReplayRoute>(app.ServiceProvider).Map(app);
        ActivatorUtilities.CreateInstance<PlaygroundRoutes>(app.ServiceProvider).Map(api);
    }

    private static IResult Page(HttpResponse response, string file)
    {
        var headers = response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        return
            Types.TryGetContentType(file, out var type)
            && typeof(ConsoleWiring).Assembly.GetManifestResourceStream($"console/{file}") is { } content
            ? Results.Stream(content, $"{type}; charset=utf-8")
            : Results.NotFound();
    }
}
