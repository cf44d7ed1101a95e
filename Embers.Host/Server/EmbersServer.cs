using System.Text.Json;
using System.Text.Json.Serialization;
using Embers.Actors;
using Embers.Persistence;

namespace Embers.Host;

/// <summary>Puts the server together: its services, and then what a request passes through.</summary>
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
            .AddSingleton(settings)
            .AddSingleton(run.Clock)
            .AddSingleton(run.Markup)
            .AddSingleton(_ => given ?? ServerKey.FindOrMake(run.DataDirectory))
            .AddSingleton(services => EmbersEngine.Start(new EmbersOptions
            {
                DataDirectory = run.DataDirectory,
                Postgres = postgres,
                Cluster = cluster,
                Settings = run.SettingsText,
                TimeProvider = run.Clock,
                LoggerFactory = services.GetRequiredService<ILoggerFactory>(),
            }, run.Stopping))
            .AddSingleton<IEmbers>(services => services.GetRequiredService<EmbersEngine>())
            .AddSingleton(services => ReplayLog.Over(services.GetRequiredService<EmbersEngine>().Log, run.Clock))
            .AddSingleton(_ => new ServerPictures(DrawOptions.Defaults(run)))
            .AddSingleton<IHostLifetime, CommandLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = settings.ShutdownTimeout)
            .ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions))
            .AddRoutingCore();
        builder.Services.AddBrowserViewer(run.Settings, run.Assets, run.Terminal.Variable);
        builder.Services.AddAccess(run.Terminal.Variable);
        builder.Services.AddViewers();
        builder.Services.AddSearch();
        builder.Services.AddApiDescription();
        builder.Services.AddServerMetrics();
        builder.AddTracing();
        builder.AddOperatorTools(run);
        builder.Logging.KeepSecretsOut();
        return builder.Build();
    }

    /// <summary>Maps the routes, which starts the engine.</summary>
    public static void MapRoutes(this WebApplication app)
    {
        T Routes<T>() => ActivatorUtilities.CreateInstance<T>(app.Services);

        app.UseProblemReplies();
        app.UseRouting();
        app.UseAllowedOrigins();
        app.UseKeyCheck();
        app.UsePathCheck();
        app.UseInputCheck();
        app.MapViewers();
        Routes<CommandRoutes>().Map(app);
        Routes<PacketRoutes>().Map(app);
        Routes<BatchRoute>().Map(app);
        Routes<ConversationRoutes>().Map(app);
        Routes<FeedRoutes>().Map(app);
        Routes<ReadRoutes>().Map(app);
        Routes<KeyRoutes>().Map(app);
        app.MapSearch();
        ClusterWiring.MapCluster(app);
        app.MapHealth();
        app.MapOpenApi().AllowAnonymous();
        app.MapBrowserViewer();
        app.MapWebConsole();
    }

    private static void Configure(JsonSerializerOptions json)
    {
        json.NumberHandling = JsonNumberHandling.Strict;
        json.Converters.Add(new JsonStringEnumConverter<RefusalReason>(JsonNamingPolicy.CamelCase));
        json.Converters.Add(new JsonStringEnumConverter<MessageState>(JsonNamingPolicy.CamelCase));
        json.Converters.Add(new JsonStringEnumConverter<Ending>(JsonNamingPolicy.CamelCase));
        json.Converters.Add(new JsonStringEnumConverter<ChannelState>(JsonNamingPolicy.CamelCase));
        json.Converters.Add(new JsonStringEnumConverter<FeedEventType>(JsonNamingPolicy.CamelCase));

        // Replies are never HTML, and a person at a terminal should be able to read a quote or an accent in them.
        json.Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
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
