using Embers.Actors;
using Embers.Testing;
using Embers.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

/// <summary>What the element does with input, beside a page that has controls, menus and fingers of its own.</summary>
public sealed class PageInputTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private const string Question = "[role dialogue]Well?<br><choice id=a>Aaa</choice><br><choice id=b>Bbb</choice>";

    private GameSite _site;
    private TestServer _server;

    private PlayerHandle Alice => _server.Embers.Player("alice");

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
    public async Task A_swipe_scrolls_a_pinch_picks_nothing_and_a_finger_on_the_game_stays_the_games()
    {
        await using var player = await OpenAsync(new() { HasTouch = true });
        var page = player.Page;
        var devTools = await page.Context.NewCDPSessionAsync(page);
        await page.EvaluateAsync("document.body.style.touchAction = 'none'");
        await TouchAsync("touchStart", (0, 600, 30));

        var stops = string.Concat(Enumerable.Range(1, 20).Select(stop => $"<br><choice id={stop}>Stop {stop}.</choice>"));
        var (x, y) = await AskAsync(player, $"[role dialogue]Where?{stops}", "Stop 2.");
        await TouchAsync("touchStart", (0, 600, 30), (1, x, y));
        await TouchAsync("touchMove", (0, 600, 30), (1, x, y - 60));
        await TouchAsync("touchEnd", (1, x, y - 60));
        await Wait.Until(async () => (await Button(player, "Stop 1.").BoundingBoxAsync()).Height < 2);
        Assert.DoesNotContain("game: pointerup", await player.HeardAsync());
        await TouchAsync("touchEnd");
        await Wait.Until(async () => (await player.HeardAsync()).Contains("game: touchend"));
        Assert.Single(await player.HeardAsync(), "game: pointerup");

        await TouchAsync("touchStart", (0, x, y));
        await TouchAsync("touchStart", (0, x, y), (1, x + 50, y));
        await TouchAsync("touchEnd");

        (x, y) = await MiddleOfAsync(Button(player, "Stop 4."));
        await page.Touchscreen.TapAsync(x, y);
        Assert.Equal("4", (await Alice.WhenEndedAsync("q")).Choice);

        Task TouchAsync(string type, params (int Id, float X, float Y)[] fingers) => devTools.SendAsync(
            "Input.dispatchTouchEvent",
            new()
            {
                ["type"] = type,
                ["touchPoints"] = Array.ConvertAll(fingers, each => new { id = each.Id, x = each.X, y = each.Y }),
            });
    }

    [Fact]
    public async Task What_is_covered_hidden_or_without_its_context_takes_no_input_and_is_not_watched()
    {
        await using var player = await OpenAsync();
        var page = player.Page;
        var (x, y) = await AskAsync(player, Question, "Aaa");
        var letter = new QueuedMessage(Message.FromMarkup("A letter", 6000), "letter");
        await Alice.Channel("post").EnqueueAsync([[letter]], new StepOptions { WhileWatched = true });
        await page.EvaluateAsync("""
            window.element = document.querySelector('embers-screen');
            window.menu = Object.assign(document.createElement('div'), { style: 'position: fixed; inset: 0; background: #000' });
            window.context = element.shadowRoot.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context');
            undefined
            """);
        (string Hide, string Show)[] ways =
        [
            ("document.body.append(menu)", "menu.remove()"),
            ("element.hidden = true", "element.hidden = false"),
            ("document.body.style.opacity = 0", "document.body.style.opacity = 1"),
            ("document.body.style.visibility = 'hidden'", "document.body.style.visibility = ''"),
            ("context.loseContext()", "context.restoreContext()"),
        ];
        foreach (var (hide, show) in ways)
        {
            await Wait.Until(async () => (await _server.ShownAsync("alice")).Contains("A letter"), $"Watched before {hide}");
            await page.EvaluateAsync($"heard.length = 0; {hide}; undefined");
            await page.Mouse.ClickAsync(x, y);
            await page.Keyboard.PressAsync("Space");

            Assert.Equal(
                ["game: click", "game: keydown"], (await player.HeardAsync()).Intersect(["game: click", "game: keydown"]));
            await Wait.Until(async () => !(await _server.ShownAsync("alice")).Contains("A letter"), $"Not watched after {hide}");
            await page.EvaluateAsync($"{show}; undefined");
        }

        // A clear layer hides nothing.
        await page.EvaluateAsync("menu.style.background = 'none'; document.body.append(menu)");
        await Wait.Until(async () => (await _server.ShownAsync("alice")).Contains("A letter"));
        (x, y) = await MiddleOfAsync(Button(player, "Bbb"));
        await page.Mouse.ClickAsync(x, y);
        Assert.Equal("b", (await Alice.WhenEndedAsync("q")).Choice);
    }

    [Fact]
    public async Task A_question_takes_the_focus_from_a_button_gives_it_back_and_leaves_the_pages_controls_their_keys()
    {
        await using var player = await OpenAsync();
        var page = player.Page;
        await page.EvaluateAsync("""
            document.body.insertAdjacentHTML('beforeend', `
              <button style="position: absolute; left: 100px">Map</button>
              <span role="button" tabindex="0" style="position: absolute; left: 200px">Bag</span>`)
            """);
        await Button(player, "Map").ClickAsync();
        await AskAsync(player, Question, "Aaa");
        await Expect(Button(player, "Aaa")).ToBeFocusedAsync();

        await Button(player, "Bag").FocusAsync();
        await page.EvaluateAsync("heard.length = 0");
        await page.Keyboard.PressAsync("Enter");
        Assert.Equal(["game: keydown", "game: keyup"], await player.HeardAsync());

        await page.Keyboard.PressAsync("Shift+Tab");
        await page.Keyboard.PressAsync("Shift+Tab");
        await Expect(Button(player, "Bbb")).ToBeFocusedAsync();
        await page.EvaluateAsync("heard.length = 0");
        await page.Keyboard.PressAsync("Enter");

        Assert.Equal("b", (await Alice.WhenEndedAsync("q")).Choice);
        await Expect(Button(player, "Map")).ToBeFocusedAsync();
        Assert.DoesNotContain(await player.HeardAsync(), line => line.StartsWith("game", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_field_takes_what_an_IME_composes_up_to_its_length_and_keeps_the_keys_from_the_game()
    {
        await using var player = await OpenAsync();
        var page = player.Page;
        await Alice.SendAsync("q", Message.FromMarkup("[role dialogue]Name? <input max=4/>"));
        await Expect(page.Locator("input.shows")).ToBeFocusedAsync();
        var devTools = await page.Context.NewCDPSessionAsync(page);

        await page.Keyboard.TypeAsync("w ");
        await devTools.SendAsync(
            "Input.imeSetComposition", new() { ["text"] = "anna desu", ["selectionStart"] = 9, ["selectionEnd"] = 9 });
        await Expect(page.Locator("input.shows")).ToHaveValueAsync("w anna desu");
        await page.Keyboard.InsertTextAsync("安娜です");
        await Expect(page.Locator("input.shows")).ToHaveValueAsync("w 安娜");
        await page.EvaluateAsync(PlayerPage.AfterTheGuard);
        await page.Keyboard.PressAsync("Enter");

        Assert.Equal("w 安娜", (await Alice.WhenEndedAsync("q")).Text);
        Assert.DoesNotContain("game: keydown", await player.HeardAsync());
    }

    [Fact]
    public async Task A_token_that_expires_while_the_viewer_loads_is_replaced_and_a_player_who_is_logged_out_loses_the_screen()
    {
        var stale = await _server.TokenAsync("alice", TimeSpan.FromSeconds(1));
        await Task.Delay(2000);
        _site.MakeToken = async player => _site.TokensGiven == 1 ? stale : await _server.TokenAsync(player);
        await using var player = await OpenAsync();
        await AskAsync(player, Question, "Aaa");

        _site.MakeToken = _ => Task.FromResult<string>(null);
        await _server.Http.DeleteAsync("v1/players/alice/tokens");

        await player.BecomesAsync("failed");
        await Expect(player.Element.Locator("canvas")).ToHaveCountAsync(0);
        await player.Page.Keyboard.PressAsync("Enter");
        Assert.Subset((await player.HeardAsync()).ToHashSet(), new HashSet<string> { "game: keydown", "left: " });
    }

    [Fact]
    public async Task A_bubble_follows_the_page_an_event_says_how_late_it_is_and_a_still_screen_is_not_painted_again()
    {
        await _server.SendAsync("alice", "[attach npc:7][fade in=0]<event id=vo_01/>Over here", id: "line");
        await Task.Delay(500);
        await using var player = await OpenAsync();
        var page = player.Page;
        await player.ReadsAsync("Over here");
        Assert.InRange(await page.EvaluateAsync<int>("late"), 500, 120_000);

        await page.EvaluateAsync(
            "window.npc = { x: 100, y: 300 }; document.querySelector('embers-screen').locate = () => npc; 0");
        await Wait.Until(() => IsBubbleAtAsync(100, 292));
        await page.EvaluateAsync("npc = { x: 500, y: 100 }");
        await Wait.Until(() => IsBubbleAtAsync(500, 92));
        Assert.Equal(0, await page.EvaluateAsync<int>("""
            async () => {
              const gl = document.querySelector('embers-screen').shadowRoot.querySelector('canvas').getContext('webgl2');
              let paints = 0;
              gl.clear = mask => { paints++; WebGL2RenderingContext.prototype.clear.call(gl, mask); };
              for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
              return paints;
            }
            """));

        await Alice.CloseAsync("line");
        await Wait.Until(async () => (await player.HeardAsync()).Contains("left: "));

        async Task<bool> IsBubbleAtAsync(int x, int y) =>
            Images.Read(await page.ScreenshotAsync()).Frames[0][(y * PlayerPage.Width) + x] == 0xFDF9F0;
    }

    [Fact]
    public async Task Zooming_the_browser_enlarges_the_text_and_the_safe_area_is_kept()
    {
        await using var player = await OpenAsync(new() { ViewportSize = new() { Width = 1280, Height = 720 } });
        await AskAsync(player, Question, "Aaa");
        var before = await Button(player, "Bbb").BoundingBoxAsync();
        var devTools = await player.Page.Context.NewCDPSessionAsync(player.Page);

        await devTools.SendAsync("Emulation.setSafeAreaInsetsOverride", new() { ["insets"] = new { bottom = 50 } });
        await devTools.SendAsync(
            "Emulation.setDeviceMetricsOverride",
            new() { ["width"] = 1024, ["height"] = 576, ["deviceScaleFactor"] = 1.25, ["mobile"] = false });

        // The same height in CSS pixels is a quarter more on the screen.
        await Wait.Until(async () => await Button(player, "Bbb").BoundingBoxAsync() is var after
            && Math.Abs(after.Height - before.Height) < 1
            && Math.Abs(576 - after.Y - (720 - before.Y) - 50) < 3);
    }

    [Fact]
    public async Task A_canvas_that_gets_a_smaller_buffer_than_it_asks_for_is_painted_to_that_buffer()
    {
        await using var player = await OpenAsync();
        var viewport = player.Element.Locator("canvas").EvaluateAsync<int[]>("""
            canvas => new Promise(resolve => {
              const gl = canvas.getContext('webgl2');
              Object.defineProperties(gl, { drawingBufferWidth: { value: 320 }, drawingBufferHeight: { value: 180 } });
              gl.viewport = (...box) => resolve(box);
            })
            """);

        await _server.SendAsync("alice", "<wave>Hello");

        var painted = await viewport;
        Assert.Equal([0, 0, 320, 180], painted);
    }

    private static ILocator Button(PlayerPage player, string name) =>
        player.Page.GetByRole(AriaRole.Button, new() { Name = name });

    private static async Task<(float X, float Y)> MiddleOfAsync(ILocator control)
    {
        var box = await control.BoundingBoxAsync();
        return (box.X + (box.Width / 2), box.Y + (box.Height / 2));
    }

    private async Task<PlayerPage> OpenAsync(BrowserNewContextOptions options = null)
    {
        var player = await PlayerPage.OpenAsync(browser, _site.PageOf("alice"), options);
        await player.BecomesAsync("connected");
        return player;
    }

    /// <summary>Asks, waits until the choices take input, and gives the middle of one.</summary>
    private async Task<(float X, float Y)> AskAsync(PlayerPage player, string markup, string choice)
    {
        (await Alice.SendAsync("q", Message.FromMarkup(markup))).EnsureAccepted();
        await Expect(Button(player, choice)).ToBeEnabledAsync();
        await player.Page.EvaluateAsync(PlayerPage.AfterTheGuard);
        return await MiddleOfAsync(Button(player, choice));
    }
}
