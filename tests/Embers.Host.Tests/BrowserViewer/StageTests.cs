using Microsoft.Extensions.Time.Testing;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

public sealed class StageTests(Browser browser) : IClassFixture<Browser>
{
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));

    [Fact]
    public async Task The_console_plays_in_the_browser_without_asking_for_each_frame()
    {
        await using var server = await TestServer.StartAsync(_clock);
        await using var console = await OpenReplayAsync(server);
        var canvas = console.Page.Locator("#screen canvas");
        await Expect(canvas).ToHaveAttributeAsync("data-drawn-by", "browser");

        HashSet<string> pictures = [];
        for (var tick = 0; tick < 3; tick++)
        {
            await console.Page.Locator("#tick-on").ClickAsync();
            await Expect(canvas).ToHaveAttributeAsync("data-at", $"2026-03-01T18:00:00.{(tick + 1) * 50:000}Z");
            pictures.Add(await canvas.EvaluateAsync<string>("canvas => canvas.toDataURL()"));
        }

        Assert.Equal(3, pictures.Count);
        Assert.Single(console.Requests, address => address.Contains("api/screens"));
        Assert.DoesNotContain(console.Requests, address => address.Contains("frame.png"));
    }

    [Fact]
    public async Task Where_the_viewer_is_not_built_the_console_shows_the_servers_pictures_and_the_commands_say_what_is_missing()
    {
        await using var server = new TestServer();
        server.Cli.Clock = _clock;
        server.Cli.Variables[ViewerFolder.Variable] = server.Cli.Folder["nothing"];
        await server.InitializeAsync();

        await using var console = await OpenReplayAsync(server);

        await Expect(console.Page.Locator("#screen canvas")).ToHaveAttributeAsync("data-drawn-by", "server");
        Assert.Contains(console.Requests, address => address.Contains("frame.png"));
        (await server.AskAsync("GET embers.js")).IsProblem(501, "npm");
        Assert.Contains("npm", (await server.Cli.RunAsync("view", "alice", "--browser")).FailedWith(1));
        Assert.Contains("npm", (await server.Cli.RunAsync("demo", "--browser")).FailedWith(1));
    }

    private async Task<PlayerPage> OpenReplayAsync(TestServer server)
    {
        await server.SendAsync("alice", "[scale 4]<wave>Wolves at the gate!");
        _clock.Advance(TimeSpan.FromMinutes(1));
        var console = await PlayerPage.OpenAsync(browser, $"{server.Url}#player=alice&at=2026-03-01T18:00:00.000Z");
        await console.Page.Locator("#key").FillAsync(server.Key);
        await console.Page.Keyboard.PressAsync("Enter");
        await Expect(console.Page.Locator("#screen canvas")).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:00.000Z");
        return console;
    }
}
