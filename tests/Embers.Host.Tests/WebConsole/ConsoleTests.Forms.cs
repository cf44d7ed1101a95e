using Embers.Persistence;
using Embers.Render;
using Embers.Testing;
using Embers.Text;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

public sealed partial class ConsoleTests
{
    [Fact]
    public async Task A_search_takes_whole_days_refuses_a_backward_span_and_says_what_was_pruned()
    {
        await _server.SendAsync("alice", "Under the old anvil", 10);
        _clock.Advance(TimeSpan.FromHours(2));
        await _server.SendAsync("alice", "Under the new anvil", 10);
        using (var log = new EventLog(Database.OpenForUpkeep(_server.Data)))
        {
            await new Pruner(log, _clock.GetUtcNow().AddHours(-1), _clock.GetUtcNow().AddHours(-1)).RunAsync(default);
        }

        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}#search=", _faults, "UTC"));
        await page.SetViewportSizeAsync(390, 700);

        await SearchAsync("2026-03-01", "2026-03-01", "1 message, newest first. What was sent before 2026-03-01 19:00:00 has been pruned");
        await ShootAsync(page, "narrow");
        await SearchAsync("0h30m", "now", "1 message, newest first. Times");
        await SearchAsync("2026-03-02", "2026-03-01", "starts later than it ends");
        Assert.True(await page.EvaluateAsync<bool>("[...document.querySelectorAll('#top a')].every(a => a.getBoundingClientRect().right <= 390)"));

        async Task SearchAsync(string from, string to, string note)
        {
            await page.Locator("#search-from").FillAsync(from);
            await page.Locator("#search-to").FillAsync(to);
            await page.Locator("#search-text").FillAsync("anvil");
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator("#search-note")).ToContainTextAsync(note);
        }
    }

    [Fact]
    public async Task A_double_click_sends_once_and_signing_out_holds_for_every_tab()
    {
        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}#playground", _faults));
        var other = await page.Context.NewPageAsync();
        await other.GotoAsync($"{_server.Url}");
        await Expect((await SignInAsync(other)).Locator("#player-search")).ToBeVisibleAsync();
        await page.Locator("#markup").FillAsync("<bar value={health}/>");
        await page.Locator("#arguments input").FillAsync("5");
        await page.Locator("#send-to").FillAsync("alice");

        await page.Locator("#send-form button").DblClickAsync();
        await Expect(page.Locator("#sent")).ToContainTextAsync("Sent to");
        await page.Locator("#sign-out").ClickAsync();

        await Expect(other.Locator("#key")).ToBeVisibleAsync();
        var sent = Assert.Single((await _server.Embers.GetScreenAsync("alice")).Messages);
        Assert.Equal(("health", "5"), sent.Message.Arguments.Single());
    }

    [Fact]
    public async Task The_stage_has_the_size_of_the_players_own_screen()
    {
        using var viewer = new ViewerConnection(_server.Url, _server.Embers.TokensFor("alice"));
        viewer.Details = new ViewerDetails(780, 1688, new() { Language = "de_de", PixelRatio = 2, IsTouch = true });
        await using var watch = new ScreenWatch(viewer.RunAsync);
        await _server.SendAsync("alice", $"[role dialogue][speaker name=Smith]Will you find her?{Choices}");
        using var log = ReplayLog.OpenFolder(_server.Data);
        await Wait.Until(async () => await log.ViewerAsync("alice", _clock.GetUtcNow()) is not null);
        _clock.Advance(TimeSpan.FromSeconds(5));

        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}#player=alice&at=2026-03-01T18:00:04Z", _faults));

        await Expect(page.Locator("#viewer")).ToHaveAttributeAsync("title", "780x1688 in de_de, by touch");
        await Expect(page.Locator("#screen canvas")).ToHaveAttributeAsync("height", "1688");
        await Expect(page.Locator("#screen canvas")).ToHaveAttributeAsync("data-at", "2026-03-01T18:00:04.000Z");
        await ShootAsync(page, "as-seen");
    }
}
