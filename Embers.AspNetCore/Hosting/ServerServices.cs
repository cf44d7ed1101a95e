using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;
using Microsoft.Extensions.Options;

namespace Embers.AspNetCore;

/// <summary>What is in the server's own service container.</summary>
internal static class ServerServices
{
    public static IServiceCollection For(IServiceProvider game)
    {
        var engine = game.GetService<EmbersOptions>()
            ?? throw new InvalidOperationException("AddEmbersServer serves an embedded engine, so it needs AddEmbers too.");
        var options = game.GetRequiredService<IOptions<EmbersServerOptions>>().Value;
        var config = SettingsReader.Parse(engine.Settings);
        var logger = game.GetRequiredService<ILogger<ServerApp>>();
        var pictures = new RenderOptions
        {
            Assets = options.Assets,
            Effects = options.Effects,
            OnWarning = options.OnWarning ?? (warning => logger.LogWarning("{Warning}", warning)),
        };
        var services = Borrow(game)
            .AddSingleton(ServerSettings.From(config))
            .AddSingleton(engine.TimeProvider)
            .AddSingleton(new MarkupOptions { Assets = options.Assets, Effects = options.Effects })
            .AddSingleton(own => ReplayLog.Over(own.GetRequiredService<EmbersEngine>().Log, engine.TimeProvider))
            .AddSingleton(own => new SeenReplay(own.GetRequiredService<ReplayLog>(), pictures)
            {
                PrefersToday = false,
                Transform = own.GetRequiredService<ScreenTransform>(),
            })
            .AddHostedService<PackKeeper>()
            .AddSingleton(_ => new ServerPictures(pictures))
            .ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions))
            .AddLogging()
            .AddRoutingCore();
        services.AddBrowserViewer(config, options.Viewer ?? ViewerFolder.Find(Environment.GetEnvironmentVariable));
        services.AddAccess(options.SecondKey);
        services.AddViewers();
        services.AddSearch();
        services.AddApiDescription();
        services.AddServerMetrics();
        return services;
    }

    /// <summary>The services that the server shares with the game's app.</summary>
    private static IServiceCollection Borrow(IServiceProvider game) => new ServiceCollection()
        .AddSingleton(game.GetRequiredService<ILoggerFactory>())
        .AddSingleton(game.GetRequiredService<IHostEnvironment>())
        .AddSingleton(game.GetRequiredService<IHostApplicationLifetime>())
        .AddSingleton(game.GetRequiredService<DiagnosticListener>())
        .AddSingleton(_ => game.GetRequiredService<ServerKey>())
        .AddSingleton(_ => game.GetRequiredService<EmbersEngine>())
        .AddSingleton<IEmbers>(own => own.GetRequiredService<EmbersEngine>())
        .AddSingleton(_ => game.GetService<ScreenTransform>() ?? (screen => screen));

    private static void Configure(JsonSerializerOptions json)
    {
        json.NumberHandling = JsonNumberHandling.Strict;
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));

        // Replies are never HTML, and a person at a terminal should be able to read a quote or an accent in them.
        json.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
    }
}
