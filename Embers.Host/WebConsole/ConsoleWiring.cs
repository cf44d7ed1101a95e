namespace Embers.Host;

/// <summary>What the web console adds to the server: its services, its routes and the page at <c>/</c>.</summary>
internal static class ConsoleWiring
{
    public static void AddWebConsole(this WebApplicationBuilder builder, RunContext run)
    {
    }

    /// <summary>A route needs the key unless it is marked <c>AllowAnonymous</c>.</summary>
    public static void MapWebConsole(this WebApplication app) =>
        app.MapGet("/", () => "Embers is running. /openapi/v1.json describes its routes.\n").AllowAnonymous().ExcludeFromDescription();
}
