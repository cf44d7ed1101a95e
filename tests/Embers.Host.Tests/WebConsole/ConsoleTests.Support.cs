using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Embers.Actors;
using Embers.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

/// <summary>The console as someone in support has it: with a read key, on a laptop, in a game that has a HUD.</summary>
public sealed partial class ConsoleTests
{
    private const string Choices = "<br><choice id=yes>I will.</choice><br><choice id=no>Not now.</choice>";

    private static readonly Audience Alice = Audience.Player("alice");

    [Fact]
    public async Task With_a_read_key_a_phrase_is_found_among_ten_thousand_players_and_its_moment_replayed()
    {
        await Task.WhenAll(
            Enumerable.Range(0, 10_000).Select(number => _server.SendAsync($"p{number}", $"Welcome, no. {number}", 60)));
        await PlayWithHudAsync();
        var page = await browser.OpenAsync($"{_server.Url}#search=", _faults, "Europe/Paris");
        await page.SetViewportSizeAsync(1366, 768);
        await page.Locator("#key").FillAsync(await _server.NewKeyAsync("support", "read"));
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#search-text")).ToBeFocusedAsync();
        (await _server.AskAsync("GET v1/players")).Is(200);

        await TypeAsync(page, "old mine");
        await Expect(page.Locator(".hit")).ToHaveCountAsync(2);
        await Expect(page.Locator("#search-hits .chip")).ToHaveTextAsync("alice");
        await ShootAsync(page, "search");
        await page.Locator(".hit", new() { HasText = "Will you" }).ClickAsync();

        var canvas = page.Locator("#screen canvas");
        await Expect(page.Locator("#player-name")).ToHaveTextAsync("alice");
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:34.500Z");
        await Expect(canvas).ToHaveAttributeAsync("aria-label", new Regex("Health.*Will you find her"));
        await Expect(page.Locator("#instant")).ToHaveValueAsync("2026-03-01 19:00:34.500");
        await Expect(page.Locator("#inspector .story")).ToContainTextAsync("alice chose \"I will.\" after 7 s");

        // A player's own link opens on their last session, with the flood of numbers muted and the timer as one row.
        await page.GotoAsync($"{_server.Url}#player=alice");
        await Expect(page.Locator("#span-choice")).ToHaveValueAsync("1");
        await Expect(page.Locator("#timeline-note")).ToContainTextAsync("damage");
        await Expect(page.Locator("#message-count")).ToHaveTextAsync("7 messages in this span");
        await page.Locator(".message", new() { HasText = "Will you" }).ClickAsync();
        await Expect(page.Locator("#inspector header")).ToContainTextAsync("Chose I will.");
        await Expect(page.Locator(".bar .gap")).ToHaveCountAsync(1);
        await page.Locator("#instant").FillAsync("19:00:42.5");
        await page.Keyboard.PressAsync("Enter");
        await Expect(canvas).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:42.500Z");
        await page.Locator("#ruler").FocusAsync();
        await ShootAsync(page, "hud");
        await page.Locator("#mute-label").ClickAsync();
        await page.GetByLabel("Only dialogue").ClickAsync();
        await Expect(page.Locator(".message")).ToHaveCountAsync(4);
        await ShootAsync(page, "muted");

        await page.Locator("#to-groups").ClickAsync();
        await page.Locator("#group-list a").ClickAsync();
        await page.Locator(".message").ClickAsync();
        await Expect(page.Locator("#inspector .chip")).ToHaveTextAsync("alice");
        await page.Locator("#membership-label").ClickAsync();
        await Expect(page.Locator("#membership-list a")).ToHaveTextAsync(["alice", "bob"]);
        await ShootAsync(page, "group");

        await page.Locator("#to-playground").ClickAsync();
        await Expect(page.Locator("#markup")).ToBeVisibleAsync();
        await Expect(page.GetByRole(AriaRole.Button, new() { NameRegex = new Regex("^(send|erase)", RegexOptions.IgnoreCase) }))
            .ToHaveCountAsync(0);
    }

    // For a minute a health bar, a timer and damage numbers run, and in the middle of it the smith asks a question.
    private async Task PlayWithHudAsync()
    {
        EnqueueSteps Say(params (string Id, string Text, Duration? Ticks)[] lines) =>
            new(Alice, "dialogue", [.. lines.Select(line => StepOf(line.Id, line.Text, line.Ticks))]) { Source = "quests" };
        ImmutableArray<QueuedMessage> StepOf(string id, string text, Duration? ticks) =>
            [new(Message.FromMarkup(Panel + text, ticks), id)];
        var health = Message.FromMarkup("[anchor TOP_LEFT][bg]Health <bar value={hp} max=100 color=red/>", null, ("hp", "100"));
        var script = new Dictionary<int, Command>
        {
            [0] = new OpenMessage(Alice, health, "health") { Source = "hud" },
            [1] = new JoinGroup("alice", "village"),
            [2] = new JoinGroup("bob", "village"),
            [20] =
                new OpenMessage(Audience.Group("village"), Message.FromMarkup("[anchor TOP_CENTER]Smoke over the old mine", 200)),
            [56] = Say(
                ("greeting", "Well met, Alice.", 100),
                ("ask", $"Will you find her in the old mine?{Choices}", null),
                ("thanks", "The key is under the anvil.", 160)),
            [72] = Say(("wolves", "Wolves! Get behind me!", 80)) with { Mode = QueueMode.Interrupt, Source = "combat" },
            [88] = new AnswerMessage("alice", "ask", "yes"),
        };
        using var viewer = await RawViewer.ConnectAsync(_server, await _server.TokenAsync("alice"));
        await viewer.SeesAsync("");
        viewer.KeepReading();
        for (var step = 0; step < 120; step++, _clock.Advance(TimeSpan.FromSeconds(0.5)))
        {
            var timer = Message.FromMarkup($"[anchor TOP_RIGHT][bg]Night falls in {60 - (step / 2):00} s");
            var damage = Enumerable.Range(0, 18).Select(hit =>
                Message.FromMarkup($"[anchor MIDDLE][offset x={(hit * 17) - 150} y={(hit * 29 % 70) - 80}]<c red>-{hit + 3}", 6));
            Command[] commands =
            [
                .. script.TryGetValue(step, out var scripted) ? [scripted] : Array.Empty<Command>(),
                new ChangeArguments(Alice, "health", [("hp", $"{100 - (step / 2)}")]) { Source = "hud" },
                new OpenMessage(Alice, timer, "timer") { Source = "hud" },
                .. damage.Select(number => new OpenMessage(Alice, number) { Source = "damage" }),
            ];
            Array.ForEach(
                await Task.WhenAll(commands.Select(command => _server.Embers.ExecuteAsync(command))),
                reply => reply.EnsureAccepted());
        }
    }
}
