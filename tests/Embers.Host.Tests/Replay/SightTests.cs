using Embers.Actors;
using Embers.Persistence;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

/// <summary>Stories and <c>screen</c> tell what was drawn, and not only what was sent.</summary>
public sealed class SightTests : IAsyncLifetime
{
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));
    private TestServer _server;
    private ReplayLog _log;

    public async Task InitializeAsync()
    {
        _server = await TestServer.StartAsync(_clock);
        _log = ReplayLog.OpenFolder(_server.Data, _clock);
    }

    public Task DisposeAsync()
    {
        _log.Dispose();
        return _server.DisposeAsync();
    }

    [Fact]
    public async Task A_row_that_its_stack_hid_is_told_apart_from_one_that_showed_for_a_while()
    {
        using var viewer = await _server.ViewAsync(_log, "ann", new(640, 360, new()));
        await _server.SendAsync("ann", "[stack loot max=2]A coin", 100, "early");
        _clock.Advance(TimeSpan.FromSeconds(2));
        await _server.SendAsync("ann", "[stack loot max=2]A rare ring", 100, "ring");
        await _server.SendAsync("ann", "[stack loot max=2]A bone", 200, "bone");
        await _server.SendAsync("ann", "[stack loot max=2]A pelt", 200);
        _clock.Advance(TimeSpan.FromSeconds(2));
        var screen = (await _server.Cli.RunAsync("screen", "ann")).Succeeded().Lines;
        _clock.Advance(TimeSpan.FromSeconds(20));

        Assert.Contains("hidden by its stack", screen.Single(line => line.Contains("A rare ring")));
        Assert.Contains("shown", screen.Single(line => line.Contains("A bone")));
        Assert.Equal(
            (MessageSight.HiddenByStack, "It could not be read: it was hidden by its stack for the 5 s that it was open."),
            await WhyAsync("ring"));
        Assert.EndsWith("It was hidden for 3 s of that time.", (await WhyAsync("early")).Summary);
        Assert.Equal((MessageSight.Shown, "It was on ann's screen for 10 s, with a viewer attached throughout."), await WhyAsync("bone"));
    }

    [Fact]
    public async Task What_a_players_settings_left_out_is_told()
    {
        using var viewer = await _server.ViewAsync(_log, "ann", new(640, 360, new() { MaxMessages = 1, MaxDurationTicks = 40 }));
        await _server.SendAsync("ann", "Older", 100, "older");
        await _server.SendAsync("ann", "Newer", 100, "newer");
        var drawn = (await _server.AskAsync("GET v1/players/ann/screen?drawn=true")).Is(200)["messages"].AsArray();
        _clock.Advance(TimeSpan.FromSeconds(20));

        Assert.Equal(["hiddenBySettings", "shown"], drawn.Select(message => (string)message["sight"]));
        Assert.Equal(MessageSight.HiddenBySettings, (await WhyAsync("older")).Sight);
        Assert.EndsWith("It was hidden for 3 s of that time.", (await WhyAsync("newer")).Summary);
    }

    [Fact]
    public async Task A_long_text_that_was_closed_before_it_had_scrolled_is_told_apart_from_one_that_ran_its_time()
    {
        using var viewer = await _server.ViewAsync(_log, "ann", new(640, 360, new()));
        var letter = string.Join("<br>", Enumerable.Range(1, 80).Select(line => $"Line {line}"));
        await _server.SendAsync("ann", letter, 200, "cut");
        await _server.SendAsync("ann", letter, 200, "whole");
        _clock.Advance(TimeSpan.FromSeconds(1));
        (await _server.Embers.ExecuteAsync(new CloseMessage(Audience.Player("ann"), "cut"))).EnsureAccepted();
        _clock.Advance(TimeSpan.FromSeconds(20));

        Assert.Equal(MessageSight.NotScrolledTo, (await WhyAsync("cut")).Sight);
        Assert.Equal(MessageSight.Shown, (await WhyAsync("whole")).Sight);
        Assert.Matches(@"Its last \d\d lines never came into view", (await _server.AskAsync("GET v1/players/ann/messages/cut/story")).Text);
    }

    [Fact]
    public async Task A_viewer_on_a_loading_screen_saw_nothing_and_a_bar_is_named()
    {
        var address = $"ws://{_server.Url.Authority}/v1/view?ready=false&token={await _server.TokenAsync("ann")}";
        using var viewer = await RawViewer.ConnectAsync(new Uri(address), _ => { });
        await viewer.SeesAsync("");
        await _server.SendAsync("ann", "Health <bar value=3/>", 100, "health");
        _clock.Advance(TimeSpan.FromSeconds(20));
        await _server.SendAsync("ann", "Later", 100);

        Assert.Equal(
            (MessageSight.NoViewer, "It was on ann's screen for 5 s, but no viewer was ready to show it."), await WhyAsync("health"));
        Assert.Contains("It reads: Health [bar]", (await _server.Cli.RunAsync("why", "ann", "health")).Out);
        var problems = (await _server.AskAsync("GET console/api/search?player=ann&problems=true")).Is(200)["messages"];
        Assert.Equal("Health [bar]", (string)Assert.Single(problems.AsArray())["text"]);
    }

    private async Task<(MessageSight? Sight, string Summary)> WhyAsync(string id)
    {
        var story = await new SeenReplay(_log).WhyAsync("ann", id);
        return (story.Sight, story.Summary);
    }
}
