using System.Text.RegularExpressions;
using Embers.Testing;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

public sealed class WebGameTests(Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public async Task A_small_web_app_holds_a_conversation_with_a_browser_and_shows_the_console()
    {
        // scripts/try-packages names a copy that it has built from the packages.
        var program = Environment.GetEnvironmentVariable("EMBERS_WEB_GAME") ?? Repo.Example("WebGame");
        using var folder = new Scratch();
        using var game = EmbersProcess.StartDotnet(folder.Path, [program, "--urls", "http://127.0.0.1:0"]);
        var origin = (await game.WaitForLineAsync("Now listening on: ")).Split("on: ")[1];

        await using (var alice = await PlayerPage.OpenAsync(browser, origin))
        {
            await alice.ReadsAsync("Will you help?");
            await alice.ShootAsync("web-game");
            await alice.PressUntilAsync("Enter", "Take my hammer.");
        }

        List<string> faults = [];
        var console = await browser.OpenAsync($"{origin}/embers#player=alice", faults);
        await console.Locator("#key").FillAsync(ServerKey.Find(folder["embers-data"]).Value);
        await console.Keyboard.PressAsync("Enter");
        await console.Locator(".message", new() { HasText = "Will you help?" }).ClickAsync();

        await Expect(console.Locator("#inspector header")).ToContainTextAsync("Chose Yes");
        await Expect(console.Locator("#screen canvas")).ToHaveAttributeAsync("data-at", new Regex("."));
        Assert.Empty(faults);
    }

    [Fact]
    public void The_manual_shows_the_whole_app()
    {
        var program = File.ReadAllText(Repo.File("examples/WebGame/Program.cs"));

        Assert.InRange(program.Count(letter => letter == '\n'), 1, 19);
        Assert.Contains(program, File.ReadAllText(Repo.File("docs/aspnetcore.md")));
    }
}
