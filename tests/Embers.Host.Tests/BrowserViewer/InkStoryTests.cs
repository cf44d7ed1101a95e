using System.Diagnostics;
using Embers.Testing;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

[Collection("npm")]
public sealed class InkStoryTests(Browser browser) : IClassFixture<Browser>
{
    private static readonly string Folder = Repo.File("examples/ink-story");

    /// <summary>Builds the npm package and installs the example's own, and gives the example's folder.</summary>
    internal static async Task<string> InstallAsync()
    {
        await NpmAsync(Repo.File("clients/js"), "run", "build");
        await NpmAsync(Folder, "install", "--prefer-offline", "--no-audit", "--no-fund", "--ignore-scripts");
        return Folder;
    }

    [Fact]
    public async Task The_ink_example_plays_its_story_over_its_scene()
    {
        await InstallAsync();
        await using var server = await TestServer.StartAsync(
            null, "embers.server.allowed-origins = [\"*\"]", "--pack", Path.Combine(Folder, "pack"));
        using var game = Process.Start(new ProcessStartInfo("node", ["server.js"])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            Environment = { ["EMBERS_SERVER"] = $"{server.Url}", ["EMBERS_KEY"] = server.Key, ["PORT"] = "0" },
        });
        try
        {
            var greeting = await game.StandardOutput.ReadLineAsync().WaitAsync(Wait.Limit);
            await using var player = await PlayerPage.OpenAsync(browser, greeting["Open ".Length..]);
            await PlayAsync(player);
        }
        finally
        {
            game.Kill();
        }
    }

    private static async Task PlayAsync(PlayerPage player)
    {
        var body = player.Page.Locator("body");
        await player.ReadsAsync("The last boat is still out");
        await Expect(body).ToHaveAttributeAsync("data-scene", "embers");

        await player.PressUntilAsync("Enter", "Who is that");
        await player.Page.GetByRole(AriaRole.Textbox).FillAsync("<b>Ada");
        await player.PressUntilAsync("Enter", "Show a light");
        await player.ShootAsync("ink-bubble");
        await player.ReadsAsync("Maren: One log left, <b>Ada.");
        await player.PressUntilAsync("ArrowDown", "Keep it for the stove. (2/2)");
        await player.ShootAsync("ink-choice");
        await player.PressUntilAsync("Enter", "The embers dim");
        await Expect(body).ToHaveAttributeAsync("data-scene", "dark");
        await player.PressUntilAsync("Enter", "The End");

        await player.ReadsAsync("Seven aboard, and seven ashore");
        await Expect(body).ToHaveAttributeAsync("data-scene", "home");
        await player.ShootAsync("ink-end");
    }

    private static async Task NpmAsync(string folder, params string[] arguments)
    {
        using var npm = Process.Start(new ProcessStartInfo("npm", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var output = await Task.WhenAll(npm.StandardOutput.ReadToEndAsync(), npm.StandardError.ReadToEndAsync());
        await npm.WaitForExitAsync();
        Assert.True(npm.ExitCode == 0, string.Concat(output));
    }
}
