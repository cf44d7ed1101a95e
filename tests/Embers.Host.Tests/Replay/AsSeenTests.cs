using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>A past screen is drawn in the size and the language that its viewer had.</summary>
public sealed class AsSeenTests
{
    private static readonly ViewerSettings Phone =
        new() { Language = "de_de", PixelRatio = 1.5f, IsTouch = true, SafeArea = new(0, 40, 0, 30) };

    [Fact]
    public async Task A_phone_that_is_turned_is_replayed_as_it_drew_itself_from_the_server_and_from_an_export()
    {
        using var pack = new Scratch();
        pack.Write("assets/game/lang/en_us.json", """{"help": "Will you help?"}""");
        pack.Write("assets/game/lang/de_de.json", """{"help": "Wirst du uns helfen, Reisende?"}""");
        await using var server = await TestServer.StartAsync(options: ["--pack", pack.Path]);
        using var viewer = new ViewerConnection(server.Url, server.Embers.TokensFor("alice"));
        await using var watch = new ScreenWatch(viewer.RunAsync);
        await server.SendAsync("alice", "[anchor BOTTOM_CENTER]<lang key=help/><br><choice id=yes>OK</choice>", id: "q");
        using var own = new PictureRenderer(new() { Assets = new AssetPacks([pack.Path]), Viewer = Phone }, Backend.Cpu);
        using var log = ReplayLog.OpenFolder(server.Data);
        List<(string At, byte[] Png)> seen = [];

        foreach (var (width, height) in new[] { (390, 844), (844, 390) })
        {
            // The window is dragged to that size.
            foreach (var step in Enumerable.Range(0, 200).Reverse())
            {
                viewer.Details = new ViewerDetails(width + step, height, Phone);
            }

            await Wait.Until(async () =>
                await log.ViewerAsync("alice", DateTimeOffset.MaxValue) is { } last && last with { Connection = 0 } == viewer.Details);
            var screen = await server.Embers.GetScreenAsync("alice");
            seen.Add((Wording.Instant(screen.At), own.Png(screen, screen.At, new() { Width = width, Height = height })));
            await Wait.Until(async () => (await server.Embers.GetScreenAsync("alice")).At > screen.At);
        }

        using var cli = new InProcess();
        File.WriteAllBytes(cli.Folder["bug.jsonl"], (await server.AskAsync("GET v1/players/alice/export")).Body);
        foreach (var (at, png) in seen)
        {
            Assert.Equal(png, (await server.AskAsync($"GET v1/players/alice/frame.png?at={at}")).Body);
            string[] options = ["--file", cli.Folder["bug.jsonl"], "--pack", pack.Path, "--backend", "cpu"];
            (await cli.RunAsync(["replay", "alice", "--at", at, "--out", cli.Folder["then.png"], .. options])).Succeeded();
            Assert.Equal(png, File.ReadAllBytes(cli.Folder["then.png"]));
            Assert.NotEqual(png, (await server.AskAsync($"GET v1/players/alice/frame.png?at={at}&language=en_us")).Body);
        }

        Assert.InRange(await log.EventsAsync("alice").CountAsync(each => each.Type == ReplayEventType.ViewerDescribed), 2, 10);
        Assert.Contains("844x390 in de_de, by touch", $"{await log.WhyAsync("alice", "q")}");
        (await server.Embers.Player("alice").EraseAsync()).EnsureAccepted();
        Assert.Null(await log.ViewerAsync("alice", DateTimeOffset.MaxValue));
        Assert.Empty((await log.StateAsync(Audience.Player("alice"), DateTimeOffset.MaxValue, default)).Viewers);
    }

    [Fact]
    public async Task Any_viewer_gives_its_details_in_its_query_and_they_last_for_its_session()
    {
        await using var server = await TestServer.StartAsync();
        using var log = ReplayLog.OpenFolder(server.Data);
        var url = $"ws://{server.Url.Authority}/v1/view?token={await server.TokenAsync("alice")}";

        using (await RawViewer.ConnectAsync(new Uri($"{url}&language=pt_br&size=800x600"), _ => { }))
        {
            await Wait.Until(async () =>
                await log.ViewerAsync("alice", DateTimeOffset.MaxValue) is { Width: 800, Settings.Language: "pt_br" });
        }

        await Wait.Until(async () => await log.SessionsAsync("alice") is [{ EndedAt: not null }]);
        using var silent = await RawViewer.ConnectAsync(new Uri(url), _ => { });
        await silent.SeesAsync("");
        Assert.Null(await log.ViewerAsync("alice", DateTimeOffset.MaxValue));
    }
}
