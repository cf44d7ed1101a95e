using Embers.Actors;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

/// <summary>With EMBERS_SCREENSHOTS set to a folder, these also save what they see.</summary>
public sealed partial class ConsoleTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private const string Panel =
        "[anchor BOTTOM_CENTER][offset y=-12][scale 1.3][bg bordercolor=gold]<c gold><b>Smith</b></c><br><typewriter>";

    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));
    private readonly List<string> _faults = [];
    private TestServer _server;

    public async Task InitializeAsync() => _server = await TestServer.StartAsync(_clock);

    public async Task DisposeAsync()
    {
        await _server.DisposeAsync();
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task From_the_keyboard_a_player_is_found_a_story_read_and_the_moment_shared()
    {
        await PlayAsync();
        var page = await browser.OpenAsync($"{_server.Url}", _faults);
        await Expect(page.Locator("#key")).ToBeFocusedAsync();
        await TypeAsync(page, "wrong");
        await Expect(page.Locator("#key-error")).ToContainTextAsync("key");
        await ShootAsync(page, "sign-in");
        await page.Keyboard.PressAsync("Control+a");
        await TypeAsync(page, _server.Key);
        await Expect(page.Locator("#player-list a")).ToHaveCountAsync(2);
        await ShootAsync(page, "players");
        await TypeAsync(page, "ALI");
        await Expect(page.Locator("#player-name")).ToHaveTextAsync("alice");
        await Expect(page.Locator(".message")).ToHaveCountAsync(8);

        await page.Keyboard.PressAsync("/");
        await page.Keyboard.TypeAsync("anvil");
        await page.Keyboard.PressAsync("ArrowDown");

        await Expect(page.Locator("#inspector .story")).ToContainTextAsync("combat");
        await Expect(page.Locator("#inspector header")).ToContainTextAsync("Never showed");
        await Expect(page.Locator("#inspector dl")).ToContainTextAsync("Alice");
        await page.Locator("#message-search").FillAsync("");
        await page.WaitForURLAsync(url => url.Contains("message=clue"));
        var canvas = page.Locator("#screen canvas");
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:08.999Z");
        await ShootAsync(page, "console");

        var again = await browser.OpenAsync(page.Url, _faults);
        await SignInAsync(again);
        await Expect(again.Locator("#inspector h2")).ToContainTextAsync("under the anvil");
        await Expect(again.Locator("#screen canvas")).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:08.999Z");
        const string Pixels = "canvas => canvas.toDataURL()";
        Assert.Equal(
            await canvas.EvaluateAsync<string>(Pixels),
            await again.Locator("#screen canvas").EvaluateAsync<string>(Pixels));
        await again.SetViewportSizeAsync(420, 1500);
        await ShootAsync(again, "narrow");
        Assert.True(await again.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Fact]
    public async Task The_playhead_scrubs_steps_and_follows_live()
    {
        await PlayAsync();
        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}#player=alice&at=2026-03-01T18:00:00.000Z", _faults));
        var canvas = page.Locator("#screen canvas");
        await Expect(page.Locator(".message")).ToHaveCountAsync(8);

        await page.Locator("#event-on").ClickAsync();
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:01.000Z");
        await page.Locator("#tick-on").ClickAsync();
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:01.050Z");
        await page.Locator("#event-back").ClickAsync();
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:01.000Z");

        // Bars are drawn afresh every second, so one is found and measured in a single step.
        var ruler = await page.Locator("#ruler").BoundingBoxAsync();
        var wolves = await page.EvaluateAsync<float>(
            "(box => box.x + box.width / 2)(document.querySelector('.bar[title*=Wolves]').getBoundingClientRect())");
        await page.Mouse.MoveAsync(ruler.X + 5, ruler.Y + 8);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(wolves, ruler.Y + 8, new() { Steps = 5 });
        await page.Mouse.UpAsync();
        await Expect(canvas).ToHaveAttributeAsync("aria-label", new System.Text.RegularExpressions.Regex("Wolves"));

        await page.Locator("#live").ClickAsync();
        await _server.SendAsync("alice", "Just now");
        await Expect(canvas).ToHaveAttributeAsync("aria-label", new System.Text.RegularExpressions.Regex("Just now"));
    }

    [Fact]
    public async Task The_playground_warns_moves_and_sends()
    {
        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}", _faults));
        await Expect(page.Locator("#no-players")).ToBeVisibleAsync();
        await ShootAsync(page, "empty");
        await page.Locator("#to-playground").ClickAsync();
        await Expect(page.Locator("#effect-list .effect")).ToHaveCountAsync(29);

        await page.Locator("#markup").FillAsync("[anchor MIDDLE][scale 3]<legendary><wave hight=2>Hail, {name}!");

        await Expect(page.Locator("#markup-mirror mark")).ToHaveTextAsync("hight=2");
        HashSet<string> frames = [];
        await Wait.Until(async () =>
            frames.Add(await page.Locator("#preview canvas").EvaluateAsync<string>("canvas => canvas.toDataURL()"))
            && frames.Count > 3);
        await ShootAsync(page, "playground");
        await page.Locator("#send-to").FillAsync("Sir Bob");
        await page.Keyboard.PressAsync("Enter");
        await page.Locator("#sent a").ClickAsync();
        await Expect(page.Locator("#inspector h2")).ToHaveTextAsync("Hail, Alice!");
        Assert.Equal("Hail, Alice!", await _server.ShownAsync("Sir Bob"));
    }

    [Fact]
    public async Task A_players_text_stays_text()
    {
        const string Html = "<img src=x onerror=alert(1)>";
        var message = Message.FromMarkup($"{Html}{{x}}<wave {Html}>", null, ("x", $"\u001b[31m\n{Html}"), (Html, Html));
        var enqueue = new EnqueueSteps(Audience.Player(Html), Html, [[new(message, Html)]]) { Source = Html };
        (await _server.Embers.ExecuteAsync(enqueue)).EnsureAccepted();
        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}", _faults));

        await page.Locator("#player-list a").ClickAsync();
        await page.Locator(".message").ClickAsync();

        await Expect(page.Locator("#inspector .markup")).ToContainTextAsync(Html);
        await Expect(page.Locator("#player-name")).ToHaveTextAsync(Html);
        await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
        Assert.DoesNotContain('\u001b', await page.Locator("body").InnerTextAsync());
    }

    [Fact]
    public async Task A_busy_log_is_shown_by_density_and_can_be_searched()
    {
        await _server.SendAsync("alice", "The needle", 20);
        for (var second = 0; second < 60; second++, _clock.Advance(TimeSpan.FromSeconds(10)))
        {
            await Task.WhenAll(
                Enumerable.Range(0, 20 + (second * 37 % 50)).Select(i => _server.SendAsync("alice", $"Hit for {i}", 20)));
        }

        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}#player=alice", _faults));
        await Expect(page.Locator(".message").First).ToBeVisibleAsync();
        await ShootAsync(page, "busy");
        await page.Locator("#span-choice").SelectOptionAsync(new SelectOptionValue { Label = "The whole log" });
        await Expect(page.Locator("#timeline-note")).ToContainTextAsync("events in this span");
        await Expect(page.Locator(".column").First).ToBeVisibleAsync();
        await page.Locator("#message-search").FillAsync("needle");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#message-count")).ToHaveTextAsync("1 message found in the whole log");
        await ShootAsync(page, "dense");
    }

    private static async Task TypeAsync(IPage page, string line)
    {
        await page.Keyboard.TypeAsync(line);
        await page.Keyboard.PressAsync("Enter");
    }

    private static Task ShootAsync(IPage page, string name) =>
        Environment.GetEnvironmentVariable("EMBERS_SCREENSHOTS") is { } folder
            ? page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png") })
            : Task.CompletedTask;

    private async Task<IPage> SignInAsync(IPage page)
    {
        await page.Locator("#key").FillAsync(_server.Key);
        await page.Keyboard.PressAsync("Enter");
        return page;
    }

    // The smith's clue waits behind his greeting, and a fight stops the channel before its turn.
    private async Task PlayAsync()
    {
        async Task AfterAsync(double seconds, Command command)
        {
            _clock.Advance(TimeSpan.FromSeconds(seconds));
            (await _server.Embers.ExecuteAsync(command)).EnsureAccepted();
        }

        QueuedMessage Line(string id, string text, int ticks) =>
            new(Message.FromMarkup(Panel + text, ticks, ("name", "Alice")), id);
        Message Hud(string text) => Message.FromMarkup($"[anchor TOP_LEFT][bg]<c aqua>Quest:</c> {text}");
        var alice = Audience.Player("alice");
        using var viewer = await RawViewer.ConnectAsync(_server, await _server.TokenAsync("alice"));
        await viewer.SeesAsync("");
        await AfterAsync(0, new JoinGroup("bob", "village"));
        await AfterAsync(0, new JoinGroup("alice", "village"));
        await AfterAsync(
            0,
            new OpenMessage(alice, Message.FromMarkup("[anchor MIDDLE][scale 3][fade in=10 out=10]<legendary>Emberfall", 70)));
        await AfterAsync(1, new OpenMessage(alice, Hud("find the smith"), "quest"));
        await AfterAsync(
            2,
            new EnqueueSteps(
                alice,
                "dialogue",
                [
                    [Line("greeting", "Well met, {name}.", 60)],
                    [Line("tale", "They took my daughter to the old mine.", 90)],
                    [Line("clue", "The key is under the anvil, {name}.", 80)],
                ])
            {
                Source = "quests",
            });
        await AfterAsync(2, new UpdateMessage(alice, "quest", Hud("hear the smith out")));
        await AfterAsync(
            2.5,
            new EnqueueSteps(
                Audience.Group("village"),
                "alarm",
                [
                    [new(Message.FromMarkup("[anchor MIDDLE][offset y=-30][scale 2.5]<b><c red><shake>Wolves at the gate!", 80))],
                    [new(Message.FromMarkup("To arms!", 60))],
                ]));
        await AfterAsync(1.5, new StopQueue(alice, "dialogue") { Source = "combat" });
        await AfterAsync(7, new OpenMessage(Audience.Everyone, Message.FromMarkup("<wave hight=2>The village is safe.", 60)));
        _clock.Advance(TimeSpan.FromSeconds(5));
    }
}
