using System.Text.RegularExpressions;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

/// <summary>The console says nothing that is not so.</summary>
public sealed partial class ConsoleTests
{
    [Fact]
    public async Task A_hit_shows_its_phrase_and_opens_an_instant_at_which_the_phrase_was_drawn()
    {
        var tale = string.Concat(Enumerable.Repeat("It is a long way to the mine. ", 10));
        await RunAsync(0, new EnqueueSteps(Alice, "talk", [[new(Message.FromMarkup($"<typewriter speed=20>{tale}Ask the miller.", 400))]]));
        await RunAsync(1, new EnqueueSteps(Alice, "talk", [[new(Message.FromMarkup("Wolves!", 200))]]) { Mode = QueueMode.Interrupt });
        await RunAsync(59, new OpenMessage(Alice, Message.FromMarkup("Find the baker"), "quest"));
        await RunAsync(0.5, new UpdateMessage(Alice, "quest", Message.FromMarkup("Go home")));
        await RunAsync(10, new OpenMessage(Alice, Message.FromMarkup($"<typewriter speed=20>{tale}Trust the tanner.", 20)));
        _clock.Advance(TimeSpan.FromMinutes(1));
        var page = await OpenAsync("search=the miller");
        var canvas = page.Locator("#screen canvas");

        // The phrase is typed 6.3 s into the text, which was held for 10 s.
        await Expect(page.Locator(".hit .text")).ToHaveTextAsync("…way to the mine. Ask the miller.");
        await page.Locator(".hit").ClickAsync();
        await Expect(canvas).ToHaveAttributeAsync("data-at", new Regex(@"18:00:16\.[4-7]"));
        await ShootAsync(page, "late-phrase");
        await page.GotoAsync($"{_server.Url}#search=baker");
        await page.Locator(".hit", new() { HasText = "baker" }).ClickAsync();
        await Expect(canvas).ToHaveAttributeAsync("aria-label", "On screen: Find the baker");
        await page.GotoAsync($"{_server.Url}#search=tanner");
        await page.Locator(".hit", new() { HasText = "tanner" }).ClickAsync();
        await Expect(page.Locator("#toast")).ToContainTextAsync("never came into view");
    }

    [Fact]
    public async Task What_was_pruned_erased_or_mistyped_is_named_and_an_erased_players_text_leaves_the_page()
    {
        await _server.SendAsync("alice", "An old secret", 20, "old");
        _clock.Advance(TimeSpan.FromHours(2));
        await _server.SendAsync("bob", "A new secret", 20);
        await _server.SendAsync("cid", "A third secret", 20);
        _clock.Advance(TimeSpan.FromMinutes(1));
        (await _server.Cli.RunAsync("prune", "--before", "61m", "--yes")).Succeeded();
        var page = await OpenAsync("player=alice&at=2026-03-01T18:00:00.5Z&message=old&sent=2026-03-01T18:00:00Z", "Europe/Paris");

        await Expect(page.Locator("#message-note")).ToContainTextAsync("What ended before 2026-03-01 20:00:00.000 has been pruned");
        await Expect(page.Locator("#inspector")).ToContainTextAsync("2026-03-01 20:00:00.000");
        await Expect(page.Locator("#screen .notice")).ToContainTextAsync("2026-03-01 20:00:00.000");
        await Expect(page.Locator("#viewer")).ToBeEmptyAsync();
        await ShootAsync(page, "pruned");

        await page.GotoAsync($"{_server.Url}#search=secret");
        await page.Locator(".hit", new() { HasText = "new" }).ClickAsync();
        await Expect(page.Locator("#inspector h2")).ToHaveTextAsync("A new secret");
        (await _server.Embers.Player("bob").EraseAsync()).EnsureAccepted();
        await Expect(page.Locator("#message-note")).ToContainTextAsync("has been erased");
        await Wait.Until(async () => !(await page.ContentAsync()).Contains("A new secret"));
        await page.GoBackAsync();
        await Expect(page.Locator(".hit")).ToHaveTextAsync([new Regex("third")]);
        (await _server.Embers.Player("cid").EraseAsync()).EnsureAccepted();
        await Expect(page.Locator(".hit")).ToHaveCountAsync(0);

        await page.Locator("#to-players").ClickAsync();
        await Expect(page.Locator("#player-note")).ToContainTextAsync("has been pruned");
        await page.Locator("#player-search").FillAsync("bob");
        await Expect(page.Locator("#player-list")).ToContainTextAsync("Erased at 2026-03-01 21:01:00");
        await page.Locator("#player-search").FillAsync("alcie");
        await page.Keyboard.PressAsync("Enter");
        await page.Locator("#player-list a", new() { HasText = "No log under this id" }).ClickAsync();
        await Expect(page.Locator("#timeline-note")).ToContainTextAsync("No log is left under this id");
    }

    [Fact]
    public async Task Under_a_busy_HUD_a_span_has_its_own_text_its_problems_and_its_mutes()
    {
        await RunAsync(0, new OpenMessage(Alice, Message.FromMarkup("Gold {n}", null, ("n", "0")), "gold") { Source = "hud" });
        Command[] atOnce =
        [
            new EnqueueSteps(Alice, "talk", [[new(Message.FromMarkup("A long wait", 900))], [new(Message.FromMarkup("The clue", 20))]]),
            new OpenMessage(Alice, Message.FromMarkup("[stack loot max=1]A rare ring", 20)),
            new OpenMessage(Alice, Message.FromMarkup("[stack loot max=1]A bone", 40)),
        ];
        _clock.Advance(TimeSpan.FromSeconds(5));
        await Task.WhenAll(atOnce.Select(command => RunAsync(0, command with { Source = "quests" })));
        for (var second = 6; second < 30; second++)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            var change = new ChangeArguments(Alice, "gold", [("n", $"{second}")]) { Source = "hud" };
            await Task.WhenAll(
                Enumerable.Range(0, 40).Select(step => RunAsync(0, change with { Arguments = [("n", $"{second}.{step}")] })));
            await RunAsync(0, change);
        }

        await RunAsync(1, new StopQueue(Alice, "talk") { Source = "combat" });
        _clock.Advance(TimeSpan.FromMinutes(1));
        var page = await OpenAsync("player=alice&from=2026-03-01T18:00:02Z&to=2026-03-01T18:00:10Z&at=2026-03-01T18:00:07Z");

        await Expect(page.Locator(".message", new() { HasText = "Gold" }).Locator(".text")).ToHaveTextAsync("Gold 10");
        await Expect(page.Locator(".message", new() { HasText = "The clue" })).ToContainTextAsync("Never showed");
        await Expect(page.Locator(".message", new() { HasText = "A rare ring" })).ToContainTextAsync("Hidden by its stack");
        await ShootAsync(page, "problems");
        await page.Locator("#mute-label").ClickAsync();
        await page.Locator("input[data-name='source:hud']").UncheckAsync();
        await Expect(page.Locator(".message", new() { HasText = "Gold" })).ToHaveCountAsync(0);
        await Expect(page.Locator("#mute-list")).Not.ToContainTextAsync("Not known");
        await page.Locator("#event-on").ClickAsync();
        await Expect(page.Locator("#instant")).ToHaveValueAsync("2026-03-01 18:00:30.000");
        await page.Locator("#event-back").ClickAsync();
        await Expect(page.Locator("#instant")).ToHaveValueAsync("2026-03-01 18:00:07.000");
    }

    [Fact]
    public async Task All_who_saw_a_groups_message_are_counted_and_a_late_member_opens_when_they_had_it()
    {
        var viewers = await Task.WhenAll(Enumerable.Range(0, 230).Select(async number =>
        {
            var viewer = await RawViewer.ConnectAsync(_server, await _server.TokenAsync($"p{number}"));
            await viewer.SeesAsync("");
            await (number == 7 ? Task.CompletedTask : RunAsync(0, new JoinGroup($"p{number}", "raid")));
            return viewer;
        }));
        await RunAsync(0, new OpenMessage(Audience.Group("raid"), Message.FromMarkup("To the gate", 200), "call"));
        await RunAsync(6, new JoinGroup("p7", "raid"));
        _clock.Advance(TimeSpan.FromSeconds(5));
        var page = await OpenAsync("group=raid&message=call&sent=2026-03-01T18:00:00Z");

        await Expect(page.Locator("#inspector .total")).ToHaveTextAsync("230 players");
        await ShootAsync(page, "seen-by");
        await page.Locator("#inspector .chip", new() { HasTextRegex = new Regex("^p7$") }).ClickAsync();
        await Expect(page.Locator("#instant")).ToHaveValueAsync("2026-03-01 18:00:06.200");
        Array.ForEach(viewers, viewer => viewer.Dispose());
    }

    [Fact]
    public async Task A_revoked_key_signs_out_with_the_reason_which_goes_at_the_next_sign_in()
    {
        var page = await browser.OpenAsync($"{_server.Url}", _faults);
        await page.Locator("#key").FillAsync(await _server.NewKeyAsync("support", "read"));
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#no-players")).ToBeVisibleAsync();

        await _server.AskAsync("DELETE v1/keys/support");

        await Expect(page.Locator("#key-error")).ToContainTextAsync("revoked");
        await Expect((await SignInAsync(page)).Locator("#player-search")).ToBeVisibleAsync();
        await Expect(page.Locator("#key-error")).ToBeEmptyAsync();
    }

    [Fact]
    public async Task The_stage_loads_through_a_failure_and_draws_with_the_packs_the_viewer_and_the_language_that_are_meant()
    {
        using var pack = new SmithsPack();
        await _server.DisposeAsync();
        _server = await TestServer.StartAsync(_clock, "", "--pack", pack.Path);
        using var log = ReplayLog.OpenFolder(_server.Data);
        using var desktop = await _server.ViewAsync(log, "alice", new(800, 450, new()) { Packs = "unknown" });
        using var phone = await _server.ViewAsync(log, "alice", new(360, 640, new() { Language = "de_de" }));
        await _server.SendAsync("alice", "[anchor MIDDLE]<lang key=smith.help/> <item id=game:gem/>", id: "q");
        _clock.Advance(TimeSpan.FromMinutes(1));
        await pack.PatchAsync(log);
        _clock.Advance(TimeSpan.FromMinutes(1));
        var page = await browser.OpenAsync($"{_server.Url}#player=alice&at=2026-03-01T18:00:05Z", _faults);
        var canvas = page.Locator("#screen canvas");
        var asked = new TaskCompletionSource<IRoute>();
        await page.RouteAsync("**/v1/assets", asked.SetResult, new() { Times = 1 });
        await SignInAsync(page);

        await Expect(page.Locator("#screen .notice")).ToHaveTextAsync("Loading the viewer…");
        await (await asked.Task).FulfillAsync(new() { Status = 503 });
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:05.000Z");
        await Expect(canvas).ToHaveAttributeAsync("data-drawn-by", "browser");
        await Expect(canvas).ToHaveAttributeAsync("aria-label", "On screen: Wirst du uns helfen? [game:gem]");
        Assert.Contains(0xFF50A0, await PixelsAsync(canvas));
        await page.Locator("#instant").FillAsync("18:01:05");
        await page.Keyboard.PressAsync("Enter");
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:01:05.000Z");
        Assert.Contains(0x0050A0, await PixelsAsync(canvas));
        await page.GetByLabel("Viewer", new() { Exact = true }).First.SelectOptionAsync("1");
        await Expect(canvas).ToHaveAttributeAsync("width", "800");
        await Expect(page.Locator("#screen .doubt")).ToContainTextAsync("packs that the event log does not have");
        await ShootAsync(page, "viewers");

        await page.GotoAsync($"{_server.Url}#search=uns helfen");
        await Expect(page.Locator(".hit .text")).ToContainTextAsync("Wirst du uns helfen?");
        await page.Locator(".hit").ClickAsync();
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:01.500Z");

        await page.GotoAsync($"{_server.Url}#playground&markup=<lang key=smith.help/>");
        var preview = page.Locator("#preview canvas");
        int[] english = [];
        await Wait.Until(async () => (english = await PixelsAsync(preview)).Contains(0xFFFFFF));
        await page.Locator("#preview-language").SelectOptionAsync("de_de");
        await Wait.Until(async () =>
            await PixelsAsync(preview) is var german && german.Contains(0xFFFFFF) && !german.SequenceEqual(english));
        await ShootAsync(page, "playground-german");
    }

    private static async Task<int[]> PixelsAsync(ILocator canvas) =>
        Images.Read(Convert.FromBase64String(await canvas.EvaluateAsync<string>("canvas => canvas.toDataURL().split(',')[1]"))).Frames[0];

    private async Task<IPage> OpenAsync(string fragment, string timeZone = "UTC") =>
        await SignInAsync(await browser.OpenAsync($"{_server.Url}#{fragment}", _faults, timeZone));

    private async Task RunAsync(double afterSeconds, Command command)
    {
        _clock.Advance(TimeSpan.FromSeconds(afterSeconds));
        (await _server.Embers.ExecuteAsync(command)).EnsureAccepted();
    }
}
