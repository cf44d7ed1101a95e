using System.Collections.Concurrent;
using Embers.Testing;
using Microsoft.Playwright;

namespace Embers.Host.Tests;

/// <summary>One player's browser, on a page that has the element.</summary>
internal sealed class PlayerPage(IBrowserContext context, IPage page) : IAsyncDisposable
{
    public const int Width = 640;
    public const int Height = 360;

    /// <summary>Keeps the text of each message that has shown, since a test may look only after it has left.</summary>
    public const string NoteTexts =
        "window.texts = []; addEventListener('embers-text', event => texts.push(event.detail.value));";

    /// <summary>A promise that lasts until choices take input, and a frame has shown the effect of the last press.</summary>
    public const string AfterTheGuard =
        "new Promise(done => setTimeout(() => requestAnimationFrame(() => requestAnimationFrame(done)), 250))";

    private readonly List<string> _faults = [];

    public IPage Page => page;

    public ILocator Element => page.Locator("embers-screen");

    /// <summary>What a screen reader is given.</summary>
    public ILocator Spoken => page.Locator("embers-screen .controls");

    /// <summary>The address of each request and each socket.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<PlayerPage> OpenAsync(Browser browser, string address, BrowserNewContextOptions options = null)
    {
        options ??= new();
        options.ViewportSize ??= new() { Width = Width, Height = Height };
        options.IgnoreHTTPSErrors = true;
        var context = await browser.NewContextAsync(options);
        await context.AddInitScriptAsync(NoteTexts);
        var opened = new PlayerPage(context, await context.NewPageAsync());
        opened.Page.PageError += (_, error) => opened._faults.Add(error);
        opened.Page.Dialog += (_, dialog) => opened._faults.Add($"A dialog: {dialog.Message}");
        opened.Page.Request += (_, request) => opened.Note(request.Url);
        opened.Page.WebSocket += (_, socket) => opened.Note(socket.Url);
        await opened.Page.GotoAsync(address, new() { Timeout = (float)Wait.Limit.TotalMilliseconds });
        return opened;
    }

    public Task BecomesAsync(string state) => Assertions.Expect(Element).ToHaveAttributeAsync("state", state);

    public Task ReadsAsync(string text) => Wait.Until(() => HasReadAsync(text), $"The page reads '{text}'");

    /// <summary>Whether a message has had this text, or a screen reader finds it now.</summary>
    public Task<bool> HasReadAsync(string text) => page.EvaluateAsync<bool>(
        "text => [...texts, document.querySelector('embers-screen')?.shadowRoot?.textContent].join('\\n').includes(text)", text);

    /// <summary>Presses a key again and again, as a player in a hurry does. Choices ignore it for their first moments.</summary>
    public Task PressUntilAsync(string key, string text) => RepeatUntilAsync(() => page.Keyboard.PressAsync(key), text);

    public Task RepeatUntilAsync(Func<Task> input, string text) => Wait.Until(
        async () =>
        {
            if (await HasReadAsync(text))
            {
                return true;
            }

            await input();
            await Task.Delay(120);
            return false;
        },
        $"The page reads '{text}'");

    /// <summary>The element's events and the input that reached the game, as <see cref="GameSite"/> notes them.</summary>
    public Task<string[]> HeardAsync() => page.EvaluateAsync<string[]>("heard");

    public async Task<string> PictureAsync() => Convert.ToBase64String(await page.ScreenshotAsync());

    /// <summary>With EMBERS_SCREENSHOTS set to a folder, saves what shows.</summary>
    public Task ShootAsync(string name) => Environment.GetEnvironmentVariable("EMBERS_SCREENSHOTS") is { } folder
        ? page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png") })
        : Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await context.DisposeAsync();
        Assert.Empty(_faults);
    }

    private void Note(string address)
    {
        Requests.Enqueue(address);
    }
}
