using Embers.Actors;
using Embers.Persistence;
using Embers.Render;

namespace Embers.Host;

/// <summary>Plays the demo's scene to a browser, through a server that lasts only as long as the scene.</summary>
internal static class BrowserScene
{
    private const string Start = "start";
    private const string Farewell = "That was the scene. Its event log and its replay are in your terminal.";

    /// <summary>Gives the instants at which the scene began and ended.</summary>
    public static async Task<(DateTimeOffset From, DateTimeOffset To)> PlayAsync(
        RunContext run, string player, WindowOptions options)
    {
        await BrowserPage.BuildViewerAsync(run);
        await using var app = EmbersServer.Build(run, "http://127.0.0.1:0", postgres: null, cluster: null);
        app.MapRoutes();
        await app.StartAsync(run.Stopping);
        try
        {
            var url = Listening.LocalUrl(app.Urls);
            using var embers = new HttpEmbers(url, app.Services.GetRequiredService<ServerKey>().Value);
            var token = await embers.CreateViewerTokenAsync(player, BrowserPage.TokenLifetime, run.Stopping);
            var hero = app.Services.GetRequiredService<IEmbers>().Player(player);

            // The scene has time-outs, so it waits until someone is there.
            (await hero.SendAsync(Start, SceneText.Invitation, run.Stopping)).EnsureAccepted();
            BrowserPage.Open(run, url, token.Token, options, Farewell);
            await hero.WhenEndedAsync(Start, run.Stopping);

            var from = Schedule.Instant(run.Clock.GetUtcNow());
            await new Scene(hero, new LivePace(hero, run.Clock), run.Stopping).PlayAsync();
            return (from, Schedule.Instant(run.Clock.GetUtcNow()));
        }
        finally
        {
            await app.StopAsync(CancellationToken.None);
        }
    }
}
