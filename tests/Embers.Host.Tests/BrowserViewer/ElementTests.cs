using Embers.Actors;
using Embers.Testing;
using Embers.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

public sealed class ElementTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private const string Question =
        "[anchor MIDDLE][scale 3]<choice id=a>Aaaaa</choice><br><choice id=b>Bbbbb</choice><br><choice id=c>Ccccc</choice>";

    private GameSite _site;
    private TestServer _server;

    public async Task InitializeAsync()
    {
        _site = await GameSite.StartAsync();
        _server = await TestServer.StartAsync(settings: $"embers.server.allowed-origins = [\"{_site.Origin}\"]");
        _site.Embers = _server.Url;
        _site.MakeToken = player => _server.TokenAsync(player);
    }

    public async Task DisposeAsync()
    {
        await _server.DisposeAsync();
        await _site.DisposeAsync();
    }

    [Fact]
    public async Task Text_stays_text_only_needed_fonts_are_fetched_and_motion_follows_the_players_wish()
    {
        const string Html = "<img src=x onerror=alert(1)>";
        var message = Message.FromMarkup("[anchor MIDDLE][scale 2]<wave>{name} नमस्ते", null, ("name", Html));
        (await _server.Embers.Player("alice").SendAsync(message)).EnsureAccepted();

        var calm = new BrowserNewContextOptions { ReducedMotion = ReducedMotion.Reduce };
        await using var player = await PlayerPage.OpenAsync(browser, _site.PageOf("alice"), calm);

        await player.ReadsAsync(Html);
        await Expect(player.Page.Locator("img")).ToHaveCountAsync(0);
        Assert.DoesNotContain(await player.HeardAsync(), line => line.StartsWith("warning", StringComparison.Ordinal));
        Assert.Equal(2, player.Requests.Distinct().Count(address => address.Contains("/v1/assets/fonts/")));
        Assert.DoesNotContain(player.Requests, address => address.Contains("et1_"));

        var still = await player.PictureAsync();
        Assert.Equal(still, await player.PictureAsync());
        await player.Page.EmulateMediaAsync(new() { ReducedMotion = ReducedMotion.NoPreference });
        await Wait.Until(async () => await player.PictureAsync() != still);

        // The picture is back after the graphics context has been lost.
        await player.Page.EmulateMediaAsync(new() { ReducedMotion = ReducedMotion.Reduce });
        await player.Element.Locator("canvas").EvaluateAsync("""
            async canvas => {
              const context = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
              const lost = new Promise(resolve => canvas.addEventListener('webglcontextlost', () => setTimeout(resolve)));
              context.loseContext();
              await lost;
              context.restoreContext();
            }
            """);
        await Wait.Until(async () => await player.PictureAsync() == still);
    }

    [Fact]
    public async Task Touch_and_a_pad_answer_and_what_no_message_uses_reaches_the_game()
    {
        var smith = _server.Embers.Player("alice").Channel("smith");
        await using var player = await PlayerPage.OpenAsync(browser, _site.PageOf("alice"), new() { HasTouch = true });
        var page = player.Page;
        Task TapAsync() => page.Touchscreen.TapAsync(PlayerPage.Width / 2, PlayerPage.Height / 2);
        await player.BecomesAsync("connected");
        await page.Keyboard.PressAsync("Enter");
        await TapAsync();
        await Wait.Until(async () => (await player.HeardAsync()).Contains("game: click"));
        Assert.Contains("game: keydown", await player.HeardAsync());

        // A key that is typed into a field is the field's, and one that a question takes is not the game's.
        var byTouch = smith.AskAsync(Message.FromMarkup(Question));
        await player.ReadsAsync("Aaaaa (1/3)");
        await page.EvaluateAsync("heard.length = 0");
        await page.Keyboard.PressAsync("ArrowUp");
        await page.GetByLabel("Chat").PressSequentiallyAsync("a b");
        await Expect(page.GetByLabel("Chat")).ToHaveValueAsync("a b");
        Assert.Equal(3, (await player.HeardAsync()).Count(line => line == "game: keydown"));
        await RepeatUntilAsync(byTouch, TapAsync);
        Assert.Equal("b", (await byTouch).Choice);

        // Chromium has no pad here, so the page is given one.
        await page.EvaluateAsync("""
            const buttons = Array.from({ length: 16 }, () => ({ pressed: false }));
            const frames = async () => { for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame); };
            navigator.getGamepads = () => [null, { buttons, axes: [0, 0], mapping: 'standard' }];
            window.push = async number => {
              buttons[number].pressed = true;
              await frames();
              buttons[number].pressed = false;
              await frames();
            };
            undefined
            """);
        var byPad = smith.AskAsync(Message.FromMarkup("<choice id=stay>Stay</choice> <choice id=go>Go</choice>"));
        await player.ReadsAsync("Stay (1/2)");
        await Wait.Until(async () =>
        {
            await page.EvaluateAsync("push(13)");
            return (await player.Spoken.TextContentAsync()).EndsWith("Go (2/2)", StringComparison.Ordinal);
        });
        await page.EvaluateAsync("push(0)");
        Assert.Equal("go", (await byPad).Choice);
    }

    [Fact]
    public async Task A_token_is_renewed_and_a_refusal_names_its_cause()
    {
        var expired = await _server.TokenAsync("alice", TimeSpan.FromSeconds(1));
        await using var player = await PlayerPage.OpenAsync(browser, _site.PageOf("alice"));
        await player.BecomesAsync("connected");

        _site.MakeToken = id => _server.TokenAsync(id, TimeSpan.FromSeconds(3));
        await player.Element.EvaluateAsync("screen => screen.setAttribute('token-url', '/token/bob')");
        await Wait.Until(() => _site.TokensGiven >= 5);
        await _server.SendAsync("bob", "Still here");
        await player.ReadsAsync("Still here");

        await player.Element.EvaluateAsync("(screen, expired) => { screen.getToken = () => expired; }", expired);
        await player.BecomesAsync("failed");
        Assert.Contains("expired", (await player.HeardAsync()).Last(line => line.StartsWith("error", StringComparison.Ordinal)));

        await using var stranger = await GameSite.StartAsync();
        stranger.Embers = _server.Url;
        stranger.MakeToken = id => _server.TokenAsync(id);
        await player.Page.GotoAsync(stranger.PageOf("alice"));
        await player.BecomesAsync("failed");
        Assert.Contains("embers.server.allowed-origins", Assert.Single(await player.HeardAsync()));
    }

    [Fact]
    public async Task View_gives_the_address_of_a_page_that_shows_the_screen_until_its_token_is_ended()
    {
        await _server.SendAsync("alice", "[anchor MIDDLE][scale 3]<legendary>Emberfall");
        _server.Cli.Variables[ViewerFolder.Variable] = Repo.File("artifacts/viewer");

        var result = await _server.Cli.RunAsync("view", "alice", "--browser", "--text-scale", "1.5");
        await using var player = await PlayerPage.OpenAsync(browser, result.Succeeded().Out.Trim());

        await player.ReadsAsync("Emberfall");
        await Expect(player.Element).ToHaveAttributeAsync("text-scale", "1.5");
        Assert.Equal($"{_server.Url}view", player.Page.Url);
        await player.ShootAsync("view");

        await _server.Http.DeleteAsync("v1/players/alice/tokens");
        await player.BecomesAsync("failed");
        await Expect(player.Page.GetByRole(AriaRole.Status)).ToContainTextAsync("token");
    }

    // Choices ignore input for their first moments.
    private static Task RepeatUntilAsync(Task done, Func<Task> input) => Wait.Until(async () =>
    {
        await input();
        return await Task.WhenAny(done, Task.Delay(250)) == done;
    });
}
