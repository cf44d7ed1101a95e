using Microsoft.Playwright;

namespace Embers.Host.Tests;

/// <summary>Debian's Chromium, driven by Playwright.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright _playwright;
    private IBrowser _browser;

    public async Task InitializeAsync()
    {
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = "/usr/bin/chromium",
            Args = ["--no-proxy-server", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"],
        });
        Assertions.SetDefaultExpectTimeout((float)Testing.Wait.Limit.TotalMilliseconds / 2);
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    /// <summary>A profile of its own, with an empty cache.</summary>
    public Task<IBrowserContext> NewContextAsync(BrowserNewContextOptions options) => _browser.NewContextAsync(options);

    /// <summary>A page whose script errors, dialogs and requests to other hosts are added to <paramref name="faults"/>.</summary>
    public async Task<IPage> OpenAsync(string address, List<string> faults, string timeZone = "UTC")
    {
        var profile = await NewContextAsync(new() { TimezoneId = timeZone, ViewportSize = new() { Width = 1440, Height = 900 } });
        var page = await profile.NewPageAsync();
        page.PageError += (_, error) => faults.Add(error);
        page.Dialog += (_, dialog) => faults.Add($"A dialog: {dialog.Message}");
        page.Console += (_, line) => faults.AddRange(line.Text.Contains("Content Security Policy") ? [line.Text] : []);
        page.Request += (_, request) =>
            faults.AddRange(new Uri(request.Url).Authority == new Uri(address).Authority ? [] : [request.Url]);
        await page.GotoAsync(address);
        return page;
    }
}
