namespace Embers.Host;

/// <summary>What the operator tools add to the server: its logging, plugins, and remaps of each screen that leaves it.</summary>
internal static class OperatorWiring
{
    public static void AddOperatorTools(this WebApplicationBuilder builder, RunContext run)
    {
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services.AddSingleton<ScreenTransform>(screen => screen);
    }
}
