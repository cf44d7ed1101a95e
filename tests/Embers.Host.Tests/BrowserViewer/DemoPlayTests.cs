using System.Text.Json;
using Embers.Testing;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

/// <summary><c>embers demo --browser</c>, played to its end in each way that a player might.</summary>
public sealed class DemoPlayTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime, IDisposable
{
    private const string Kneel = "No. I have come to serve you.";
    private const int BehindTheKing = 0x64201F;
    private const string Shadow = "document.querySelector('embers-screen')?.shadowRoot";

    private readonly InProcess _cli = new();
    private InProcess.Running _demo;
    private string _address;

    public async Task InitializeAsync()
    {
        _cli.Variables[ViewerFolder.Variable] = Repo.File("artifacts/viewer");
        _demo = _cli.Start("demo", "--browser", "--out", _cli.Folder["replay.gif"], "--size", "160x120", "--fps", "1");
        _address = await _demo.WaitForLineAsync("/view#token=");
    }

    public Task DisposeAsync() => _demo.StopAsync();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task By_touch_on_a_phone()
    {
        var phone = new BrowserNewContextOptions
        {
            ViewportSize = new() { Width = 390, Height = 844 },
            DeviceScaleFactor = 2,
            HasTouch = true,
            IsMobile = true,
        };
        await using var player = await PlayerPage.OpenAsync(browser, _address, phone);
        var page = player.Page;
        await player.ReadsAsync("to begin");
        await player.RepeatUntilAsync(() => page.Touchscreen.TapAsync(200, 200), "your name");

        await Expect(page.Locator("input.shows")).ToBeVisibleAsync();
        await page.GetByRole(AriaRole.Textbox).TapAsync();
        await page.Keyboard.InsertTextAsync("Zoë");
        await player.ShootAsync("phone-name");
        await player.PressUntilAsync("Enter", "my crown, Zoë?");

        await player.ReadsAsync("(1/3)");
        var choice = page.GetByRole(AriaRole.Button, new() { Name = Kneel });
        await Wait.Until(async () => (await choice.BoundingBoxAsync()).Height >= 44);
        await player.ShootAsync("phone-question");
        var box = await choice.BoundingBoxAsync();
        await player.RepeatUntilAsync(() => page.Touchscreen.TapAsync(box.X + 30, box.Y + 20), $"Zoë: {Kneel}");

        await Expect(page.Locator("[role=status]")).ToContainTextAsync("in your terminal");
        await AssertKneltAsync();
    }

    [Fact]
    public async Task Through_the_accessibility_tree_alone_and_axe_finds_nothing()
    {
        await using var player = await PlayerPage.OpenAsync(browser, _address);
        var page = player.Page;
        await page.EvaluateAsync(File.ReadAllText(Repo.File("clients/js/node_modules/axe-core/axe.min.js")));

        await ActivateAsync("to begin", "Continue");
        await ActivateAsync("Who dares", "Continue");
        await Expect(page.GetByRole(AriaRole.Progressbar, new() { Name = "Ashen King" }))
            .ToHaveAttributeAsync("aria-valuenow", "100");
        await page.GetByRole(AriaRole.Textbox, new() { Name = "Tell me your name" }).FillAsync("Ada", new() { Force = true });
        await ActivateAsync("your name", "Continue");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "The queen sent me" })).ToBeDisabledAsync();
        await Expect(page.GetByRole(AriaRole.Dialog, new() { Name = "Ashen King" })).ToHaveCountAsync(1);
        await ActivateAsync("my crown, Ada?", Kneel);

        await Expect(page.GetByRole(AriaRole.Progressbar)).ToHaveAttributeAsync("aria-valuenow", "75");
        await Expect(page.GetByRole(AriaRole.Dialog)).ToHaveCountAsync(0);
        await Expect(player.Spoken).Not.ToContainTextAsync("my crown");
        await AssertKneltAsync();

        // A screen reader activates a control with a click event, and with no pointer or key.
        async Task ActivateAsync(string question, string answer)
        {
            var button = page.GetByRole(AriaRole.Dialog).Filter(new() { HasText = question })
                .GetByRole(AriaRole.Button, new() { Name = answer });
            await Expect(button).ToBeEnabledAsync();
            Assert.Empty(await page.EvaluateAsync<string[]>(
                "async () => (await axe.run()).violations.map(found => `${found.id}: ${found.nodes[0].html}`)"));
            await button.DispatchEventAsync("click");
        }
    }

    [Theory]
    [InlineData("Firefox")]
    [InlineData("WebKit")]
    public async Task By_keyboard_in(string name)
    {
        using OtherBrowser other = name == "Firefox" ? new Firefox() : new WebKit();
        await other.OpenAsync(_address);

        await PressUntilAsync(OtherBrowser.Enter, $"{Shadow}?.activeElement?.matches('input.shows')");
        await other.PressAsync("Jo Bo");
        await PressUntilAsync(OtherBrowser.Enter, $"{Shadow}.textContent.includes('my crown, Jo Bo?')");
        await PressUntilAsync(OtherBrowser.Down, $"{Shadow}.activeElement?.textContent === {JsonSerializer.Serialize(Kneel)}");
        var picture = await other.ScreenshotAsync();
        await other.PressAsync(OtherBrowser.Enter);

        // Where a canvas reads back as noise, the portrait is still its own pixels.
        Assert.InRange(Images.Read(picture).Frames[0].AsSpan().Count(BehindTheKing), 100, 20_000);
        await AssertKneltAsync();

        Task PressUntilAsync(string key, string condition) => Wait.Until(
            async () =>
            {
                await other.EvaluateAsync(PlayerPage.AfterTheGuard);
                if (await other.EvaluateAsync(condition) == "true")
                {
                    return true;
                }

                await other.PressAsync(key);
                return false;
            },
            condition);
    }

    private async Task AssertKneltAsync() =>
        Assert.Matches("(?s)MessageAnswered.*kneel.*SWORN", (await _demo.Result).Succeeded().Out);
}
