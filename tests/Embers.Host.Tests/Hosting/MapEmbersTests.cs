using System.Net;
using Embers.Actors;
using Embers.Render;
using Embers.Testing;
using Embers.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Embers.Host.Tests;

public sealed class MapEmbersTests(GameApp game) : IClassFixture<GameApp>
{
    [Fact]
    public async Task Under_a_prefix_the_routes_keep_their_keys_and_their_JSON()
    {
        const string Send = "POST v1/players/alice/messages";

        (await game.AskAsync(Send, """{"markup":"Hi"}""", "Authorization: Bearer wrong")).IsProblem(401, "The key is wrong");
        Assert.Equal("hi", (string)(await game.AskAsync(Send, """{"markup":"Hi","id":"hi"}""")).Is(201)["id"]);
        (await game.AskAsync("DELETE v1/players/alice/messages/")).IsProblem(400, "as if an id were empty");
        (await game.AskAsync("DELETE v1/players/messages")).IsProblem(400, "with an empty id");
        (await game.AskAsync("GET v1/nothing")).IsProblem(404, "/realm/7/embers/openapi/v1.json lists them");
        Assert.Equal("Hi", await game.ShownAsync("alice"));
    }

    [Fact]
    public async Task The_OpenAPI_document_has_only_our_routes_and_the_prefix_as_its_server()
    {
        var document = (await game.AskAsync("GET openapi/v1.json")).Is(200);

        Assert.Equal($"{game.Origin}/realm/7/embers", (string)document["servers"][0]["url"]);
        Assert.NotNull(document["paths"]["/v1/commands"]);
        Assert.Null(document["paths"]["/v1/shop"]);
    }

    [Fact]
    public async Task The_console_is_reached_with_or_without_the_last_slash()
    {
        using var response = await game.Http.GetAsync("/realm/7/embers");

        Assert.Equal(game.Url, new Uri(new Uri($"{game.Origin}/realm/7/embers"), response.Headers.Location ?? game.Url));
        Assert.Contains("console/main.js", await game.Http.GetStringAsync(""));
    }

    [Fact]
    public async Task A_token_from_the_games_own_process_opens_the_socket()
    {
        var tokens = game.App.Services.GetRequiredService<IViewerTokens>();
        using var viewer = new ViewerConnection(
            game.Url, async stop => (await tokens.CreateViewerTokenAsync("bob", null, stop)).Token);
        using var quit = new CancellationTokenSource();
        var shown = "";
        var watching = viewer.RunAsync(screen => shown = ScreenWatch.Texts(screen), quit.Token);

        await game.App.Services.GetRequiredService<IEmbers>().Player("bob").SendAsync(Message.FromMarkup("Embedded"));

        await Wait.Until(() => shown == "Embedded");
        await quit.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        await Assert.ThrowsAsync<RefusedException>(() => tokens.CreateViewerTokenAsync(""));
        await Assert.ThrowsAsync<RefusedException>(() => tokens.CreateViewerTokenAsync("bob", TimeSpan.MaxValue));
    }

    [Fact]
    public async Task With_no_prefix_the_game_keeps_its_own_routes_replies_and_fallback()
    {
        await using var own = new GameApp { Prefix = "/", Map = app => app.MapEmbers() };
        await own.InitializeAsync();
        using var anyone = new HttpClient(ViewerLink.HandlerFor(own.Url)) { BaseAddress = own.Url };

        Assert.Equal("The game's front page", await anyone.GetStringAsync(""));
        Assert.Equal("The game's fallback", await anyone.GetStringAsync("inventory"));
        Assert.Equal($$"""{"SOLD-OUT":{{(int)RefusalReason.Invalid}}}""", await anyone.GetStringAsync("v1/shop"));
        Assert.Empty((await own.AskAsync("GET broken")).Body);
        Assert.Equal(HttpStatusCode.Unauthorized, (await anyone.GetAsync("v1/feed")).StatusCode);
        (await own.AskAsync("GET v1/feed")).Is(200);
    }

    [Fact]
    public async Task Opened_to_anyone_past_the_games_fallback_policy_the_routes_still_need_their_keys()
    {
        await using var own = new GameApp
        {
            Prefix = "/embers/",
            Add = services => services.AddAuthorization(policies => policies.FallbackPolicy = policies.DefaultPolicy)
                .AddAuthentication()
                .AddBearerToken(),
            Map = app => app.MapEmbers("/embers").AllowAnonymous(),
        };
        await own.InitializeAsync();
        using var cli = new InProcess();

        Assert.Equal(HttpStatusCode.Unauthorized, (await own.Http.GetAsync("/v1/shop")).StatusCode);
        (await own.AskAsync("GET v1/feed", null, "Authorization: Bearer wrong")).IsProblem(401, "The key is wrong");
        (await cli.RunAsync("send", "alice", "forever", "Hi", "--server", $"{own.Origin}/embers", "--key", own.Key)).Succeeded();
        Assert.Equal("Hi", await own.ShownAsync("alice"));
    }

    [Fact]
    public async Task The_health_check_follows_the_engine_and_a_clients_key()
    {
        await using var own = new GameApp();
        await own.InitializeAsync();

        Assert.Equal("Healthy", await own.Http.GetStringAsync("/health"));
        Assert.Equal(HealthStatus.Healthy, (await HealthOfClientAsync(own.Url, own.Key)).Status);
        Assert.Contains("The key is wrong", (await HealthOfClientAsync(own.Url, "wrong")).Description);

        await own.App.Services.GetRequiredService<EmbersEngine>().DisposeAsync();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await own.Http.GetAsync("/health")).StatusCode);
        Assert.Equal("The engine is stopping.", (await HealthOfClientAsync(own.Url, own.Key)).Description);
    }

    [Fact]
    public async Task A_missing_registration_is_named()
    {
        await using var bare = WebApplication.CreateSlimBuilder().Build();
        var builder = WebApplication.CreateSlimBuilder();
        builder.Services.AddEmbersServer();
        await using var withoutEngine = builder.Build();

        Assert.Contains("AddEmbersServer()", Assert.Throws<InvalidOperationException>(() => bare.MapEmbers()).Message);
        Assert.Contains("needs AddEmbers", Assert.Throws<InvalidOperationException>(() => withoutEngine.MapEmbers()).Message);
    }

    private static async Task<HealthReportEntry> HealthOfClientAsync(Uri server, string key)
    {
        var services = new ServiceCollection().AddLogging().AddEmbersClient(server, key);
        services.AddHealthChecks().AddCheck<EmbersHealthCheck>("embers");
        await using var provider = services.BuildServiceProvider();
        Assert.Same(provider.GetRequiredService<IEmbers>(), provider.GetRequiredService<IViewerTokens>());
        return (await provider.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries["embers"];
    }
}
