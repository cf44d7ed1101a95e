using Embers.Actors;

namespace Embers.Host;

/// <summary>The web app of <c>embers serve</c>: the engine and the server, with the operator's tools around them.</summary>
internal static class EmbersServer
{
    public static WebApplication Build(RunContext run, string? listen, string? postgres, ClusterOptions? cluster)
    {
        var settings = run.ReadSettings(ServerSettings.From);
        var given = run.Key is { } key ? new ServerKey(key) : null;

        // Kestrel looks for a certificate's files under the content root.
        var root = Directory.Exists(run.ConfigDirectory) ? Path.GetFullPath(run.ConfigDirectory) : Environment.CurrentDirectory;
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = "embers", ContentRootPath = root });
        builder.ListenOn(listen ?? settings.Listen, run, settings);
        builder.Services
            .AddEmbers(engine =>
            {
                engine.DataDirectory = run.DataDirectory;
                engine.Postgres = postgres;
                engine.Cluster = cluster;
                engine.Settings = run.SettingsText;
                engine.TimeProvider = run.Clock;
                engine.StartCancellation = run.Stopping;
            })
            .AddEmbersServer(server =>
            {
                server.Key = given?.Value;
                server.SecondKey = run.Terminal.Variable(ServerKeys.SecondVariable);
                server.Assets = run.Assets;
                server.Effects = run.Effects;
                server.Viewer = ViewerFolder.Find(run.Terminal.Variable);
                server.OnWarning = run.Warn;
            })
            .AddSingleton<IHostLifetime, CommandLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = settings.ShutdownTimeout)
            .AddRoutingCore();
        builder.AddTracing();
        builder.AddOperatorTools(run);
        builder.Logging.KeepSecretsOut();
        return builder.Build();
    }

    /// <summary>Maps the routes, which starts the engine.</summary>
    public static void MapRoutes(this WebApplication app)
    {
        app.MapEmbers();

        // With no game around it, the server also says that there is no such route.
        app.MapFallback("{**path}", app.Services.GetRequiredService<ServerApp>().AnswerAsync);
    }

    // The first two quote requests, which may hold a key or a token. The third repeats, with a trace, why a start failed.
    private static void KeepSecretsOut(this ILoggingBuilder logging) => logging
        .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
        .AddFilter("Microsoft.AspNetCore.Server.Kestrel", LogLevel.Warning)
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);

    /// <summary>Leaves Ctrl+C and SIGTERM to the command line.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
