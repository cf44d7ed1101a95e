using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;
using Microsoft.Playwright;
using Xunit.Abstractions;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

/// <summary>A replay, and a page that was saved of it, show what the player's own page did.</summary>
public sealed class SavedReplayTests(Browser browser, ITestOutputHelper output) : IClassFixture<Browser>, IDisposable
{
    private const string Slate = "#262b36";
    private const string Html = "</script><img src=x onerror=alert(1)>";

    private readonly SmithsPack _pack = new();
    private readonly Scratch _folder = new();

    public void Dispose()
    {
        _pack.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_conversation_on_a_phone_is_replayed_as_it_was_across_a_turn_a_patch_and_a_restart()
    {
        List<(string At, byte[] Png)> seen;
        await using (var server = await TestServer.StartApartAsync("--pack", _pack.Path))
        {
            seen = await PlayAsync(server);
            foreach (var (at, png) in seen)
            {
                (await server.Cli.RunAsync("replay", "alice", "--at", at, "--out", _folder["then.png"])).Succeeded();
                AssertSame($"replay at {at}", png, File.ReadAllBytes(_folder["then.png"]));
            }

            (await server.Cli.RunAsync("replay", "alice", "--from", seen[0].At, "--out", _folder["bug.html"])).Succeeded();
        }

        var address = new Uri(_folder["bug.html"]).AbsoluteUri;
        await using (var chromium = await PlayerPage.OpenAsync(browser, address, new() { Offline = true }))
        {
            await CompareAsync("Chromium", seen, script => chromium.Page.EvaluateAsync<string>(script));
            Assert.All(chromium.Requests, request => Assert.Matches("^(file|blob|data):", request));
        }

        using var firefox = new Firefox { LetsCanvasBeRead = true };
        await firefox.OpenAsync(address);
        await CompareAsync("Firefox", seen, firefox.EvaluateAsync);
    }

    [Fact]
    public async Task The_console_saves_ten_minutes_in_a_small_file_with_their_stories_and_nothing_else()
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));
        await using var server = await TestServer.StartAsync(clock, "", "--pack", _pack.Path);
        await server.SendAsync("alice", "Said before", 20);
        clock.Advance(TimeSpan.FromMinutes(1));
        await PlayTenMinutesAsync(server, clock);
        clock.Advance(TimeSpan.FromMinutes(1));
        await server.SendAsync("alice", "Said after", 20);

        var span = "from=2026-03-01T18:01:00Z&to=2026-03-01T18:11:00Z";
        await using (var console = await PlayerPage.OpenAsync(browser, $"{server.Url}#player=alice&{span}"))
        {
            await console.Page.Locator("#key").FillAsync(server.Key);
            await console.Page.Keyboard.PressAsync("Enter");
            await Expect(console.Page.Locator("#message-count")).ToContainTextAsync("messages in this span");
            var download = await console.Page.RunAndWaitForDownloadAsync(
                () => console.Page.Locator("#save-replay").ClickAsync(), new() { Timeout = (float)Wait.Limit.TotalMilliseconds });
            await download.SaveAsAsync(_folder["bug.html"]);
        }

        var file = File.ReadAllText(_folder["bug.html"]);
        output.WriteLine($"The file has {file.Length} bytes.");
        Assert.InRange(file.Length, 1, 6_000_000);
        var held = Unpacked(file);
        Assert.Contains("Wirst du uns helfen?", held);
        Assert.All(
            [server.Key, "Said before", "Said after", SmithsPack.Unused, "Will you help", "unused.png"],
            absent => Assert.DoesNotContain(absent, held));

        var options = new BrowserNewContextOptions { Offline = true, TimezoneId = "UTC" };
        options.ViewportSize = new() { Width = 1440, Height = 900 };
        await using var saved = await PlayerPage.OpenAsync(browser, new Uri(_folder["bug.html"]).AbsoluteUri, options);
        await saved.Page.Locator("#message-search").FillAsync("Nr. 31");
        await saved.Page.Locator(".message").ClickAsync();
        await Expect(saved.Page.Locator("#inspector h2")).ToContainTextAsync($"Wirst du uns helfen? {Html}");
        await Expect(saved.Page.Locator("#inspector .story")).ToContainTextAsync("alice chose \"Ja, natürlich\"");
        await Expect(saved.Page.Locator("#screen canvas")).ToHaveAttributeAsync("data-at", "2026-03-01T18:06:11.500Z");
        await Expect(saved.Page.Locator("img[src=x]")).ToHaveCountAsync(0);
        await saved.Page.Locator("#message-search").FillAsync("");
        await saved.ShootAsync("saved");
        await saved.Page.Locator("#instant").FillAsync("18:12:00");
        await saved.Page.Keyboard.PressAsync("Enter");
        await Expect(saved.Page.Locator("#screen .notice")).ToContainTextAsync("This file holds only 2026-03-01 18:01:00.000 to");
    }

    private static Message Line(int number, string typed) => Message.FromMarkup(
        $"[role dialogue][speaker name=Schmied]<lang key=smith.help/> {{typed}} <item id=game:gem/> <b>Nr. {number}</b><br>"
        + "<choice id=yes><lang key=yes/></choice><br><choice id=no>Nein</choice>",
        null,
        ("typed", typed));

    private static async Task PlayTenMinutesAsync(TestServer server, FakeTimeProvider clock)
    {
        using var log = ReplayLog.OpenFolder(server.Data);
        using var viewer = await server.ViewAsync(log, "alice", new(1280, 720, new() { Language = "de_de" }));
        var alice = server.Embers.Player("alice");
        (await alice.SendAsync("hp", Message.FromMarkup("[anchor TOP_LEFT][bg]HP <bar value={hp}/>", null, ("hp", "0")))).EnsureAccepted();
        for (var second = 0; second < 600; second++, clock.Advance(TimeSpan.FromSeconds(1)))
        {
            (await server.Embers.ExecuteAsync(new ChangeArguments(Audience.Player("alice"), "hp", [("hp", $"{second % 100}")])))
                .EnsureAccepted();
            if (second % 10 == 0)
            {
                (await alice.SendAsync($"line{second / 10}", Line(second / 10, $"{Html} 铁砧 🔥"))).EnsureAccepted();
            }
            else if (second % 10 == 7)
            {
                (await alice.AnswerAsync($"line{second / 10}", "yes")).EnsureAccepted();
            }
        }
    }

    /// <summary>The page, and all that is packed inside it.</summary>
    private static string Unpacked(string page)
    {
        var packed = JsonSerializer.Deserialize<Dictionary<string, byte[]>>(Regex.Match(page, "json\">(.*)</script>").Groups[1].Value);
        var all = new StringBuilder(page);
        foreach (var bytes in packed.Values)
        {
            using var reader = new StreamReader(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress));
            all.Append(reader.ReadToEnd());
        }

        return all.ToString();
    }

    private static void AssertSame(string what, byte[] expected, byte[] actual)
    {
        var (width, height, frames) = Images.Read(expected);
        var drawn = Images.Read(actual);
        Assert.Equal((width, height), (drawn.Width, drawn.Height));
        var match = PixelMatch.Of([.. frames[0].Select(pixel => (uint)pixel)], [.. drawn.Frames[0].Select(pixel => (uint)pixel)]);
        if (Environment.GetEnvironmentVariable("EMBERS_SCREENSHOTS") is { } folder)
        {
            File.WriteAllBytes(Path.Combine(folder, "phone-page.png"), expected);
            File.WriteAllBytes(Path.Combine(folder, "phone-replay.png"), actual);
        }

        Assert.True(match.IsClose, $"{what}: {match}");
    }

    private static async Task CompareAsync(string name, List<(string At, byte[] Png)> seen, Func<string, Task<string>> evaluate)
    {
        foreach (var (at, png) in seen)
        {
            await evaluate($"location.hash = '#player=alice&at={at}'");
            await Wait.Until(
                async () => await evaluate("document.querySelector('#screen canvas')?.dataset.at") == at, $"{name} draws {at}");
            var picture = await evaluate($$"""
                (stage => {
                  const copy = Object.assign(document.createElement('canvas'), { width: stage.width, height: stage.height });
                  const context = Object.assign(copy.getContext('2d'), { fillStyle: '{{Slate}}' });
                  context.fillRect(0, 0, copy.width, copy.height);
                  context.drawImage(stage, 0, 0);
                  return copy.toDataURL().split(',')[1];
                })(document.querySelector('#screen canvas'))
                """);
            AssertSame($"{name} at {at}", png, Convert.FromBase64String(picture));
        }
    }

    /// <summary>Twenty questions, and for each an instant and the page's own screenshot then.</summary>
    private async Task<List<(string At, byte[] Png)>> PlayAsync(TestServer server)
    {
        using var log = ReplayLog.OpenFolder(server.Data);
        var phone = new BrowserNewContextOptions
        {
            ViewportSize = new() { Width = 360, Height = 640 },
            DeviceScaleFactor = 1.5f,
            IsMobile = true,
            HasTouch = true,
            Locale = "de-DE",
            ReducedMotion = ReducedMotion.Reduce,
        };
        var address = $"{server.Url}view#token={await server.TokenAsync("alice")}&backdrop={Uri.EscapeDataString(Slate)}";
        await using var player = await PlayerPage.OpenAsync(browser, address, phone);
        List<(string, byte[])> seen = [];
        for (var number = 0; number < 20; number++)
        {
            await (number switch
            {
                5 => player.Page.SetViewportSizeAsync(640, 360),
                10 => _pack.PatchAsync(log),
                15 => server.RestartAsync(),
                _ => Task.CompletedTask,
            });
            await Wait.Until(HasReportedAsync);
            (await server.Embers.Player("alice").SendAsync($"line{number}", Line(number, "Zoë"))).EnsureAccepted();
            await player.ReadsAsync($"Nr. {number}");
            await Wait.Until(HasReportedAsync);
            seen.Add(await SettledPictureAsync(player));
            var choice = await player.Page.GetByRole(AriaRole.Button, new() { Name = "Ja, natürlich" }).BoundingBoxAsync();
            await Wait.Until(async () =>
            {
                await player.Page.Touchscreen.TapAsync(choice.X + (choice.Width / 2), choice.Y + (choice.Height / 2));
                return await server.ShownAsync("alice") == "";
            });
        }

        return seen;

        async Task<bool> HasReportedAsync() => await log.SessionsAsync("alice") is [.., { EndedAt: null, Viewers: [.., var last] }]
            && (last.Width, last.Packs) == (player.Page.ViewportSize.Width * 3 / 2, _pack.Version);

        // The same picture before and after an instant is the picture of that instant.
        static async Task<(string, byte[])> SettledPictureAsync(PlayerPage player)
        {
            await player.Page.EvaluateAsync(PlayerPage.AfterTheGuard);
            (string At, byte[] Png) last = ("", await player.Page.ScreenshotAsync());
            await Wait.Until(async () =>
            {
                var before = last.Png;
                last = (Wording.Instant(TimeProvider.System.GetUtcNow()), await player.Page.ScreenshotAsync());
                return last.Png.AsSpan().SequenceEqual(before);
            });
            return last;
        }
    }
}
