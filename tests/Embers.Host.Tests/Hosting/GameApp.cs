using System.Text.Json;
using Embers.Actors;
using Embers.Testing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Embers.Host.Tests;

/// <summary>A game's web app with Embers in it. It has JSON options, sockets, health checks and a fallback of its own.</summary>
public sealed class GameApp : ServerUnderTest
{
    private readonly Scratch _folder = new();

    public override string Data => _folder.Path;

    public WebApplication App { get; private set; }

    public string Origin => App.Urls.Single();

    /// <summary>The path at which <see cref="Map"/> puts Embers.</summary>
    public string Prefix { get; init; } = "/realm/7/embers/";

    public Action<WebApplication> Map { get; init; } = app => app.MapGroup("/realm/{id}").MapEmbers("/embers");

    public Action<IServiceCollection> Add { get; init; } = _ => { };

    public override async Task InitializeAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.ConfigureHttpJsonOptions(
            json => json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.KebabCaseUpper);
        builder.Services.AddEmbers(engine => engine.DataDirectory = Data).AddEmbersServer(server => server.Key = null);
        builder.Services.AddHealthChecks().AddCheck<EmbersHealthCheck>("embers");
        Add(builder.Services);
        App = builder.Build();
        App.UseWebSockets();
        Map(App);
        App.MapGet("/", () => "The game's front page");
        App.MapGet("/v1/shop", () => new { SoldOut = RefusalReason.Invalid });
        App.MapGet("/broken", () => Results.NotFound());
        App.MapHealthChecks("/health");
        App.MapFallback(() => "The game's fallback");
        await App.StartAsync();
        Connect($"{Listening}{Origin}{Prefix}");
    }

    public override async Task DisposeAsync()
    {
        await base.DisposeAsync();
        await App.StopAsync();
        await App.DisposeAsync();
        _folder.Dispose();
    }
}
