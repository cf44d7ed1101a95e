using System.Text.Json;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>The Chinese and German here are model-written.</summary>
public sealed class ServedTextTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime, IDisposable
{
    public const string Letter =
        "<b>亲爱的旅人：</b>当你读到这封信时，北境的烽火已经熄灭。我把锻炉交给徒弟，独自越过雪岭，去寻找传说中埋藏余烬的洞窟。"
        + "村里粮仓还剩三袋燕麦、两坛蜂蜜，钥匙压在磨坊石阶底下。请替我照顾那只跛脚黑猫，它怕雷雨，却喜欢趴窗台晒太阳。"
        + "若春分之前仍无消息，就敲响钟楼铜铃，召集猎户沿河搜索；切莫靠近沼泽深处闪烁蓝光的废塔，守卫虽死，诅咒犹存。"
        + "愿星辰指引航向，炉膛永远温暖。盼重逢，共饮麦酒。珍重，勿念！铁匠莫岚，霜降夜写于渡口客栈。";

    private readonly Scratch _pack = new();
    private TestServer _server;

    public async Task InitializeAsync()
    {
        _pack.Write("assets/game/presets/glow.json", """{"effects": [{"type": "neon"}]}""");
        _pack.Write("assets/game/lang/zh_cn.json", JsonSerializer.Serialize(new { letter = Letter, ending = "铁匠就是龙" }));
        _pack.Write("theme.json", """{"speakers": {"smith": {"lang": "smith"}}}""");
        WriteGerman("Du findest <glow>{item}</glow>");
        _server = await TestServer.StartAsync(options: ["--pack", _pack.Path]);
    }

    public async Task DisposeAsync() => await _server.DisposeAsync();

    public void Dispose() => _pack.Dispose();

    [Fact]
    public async Task A_Chinese_letter_needs_under_200_KB_with_an_empty_cache()
    {
        Assert.True(MarkupText.Strip(Letter).Length >= 200);
        await _server.SendAsync("alice", "[scale 0.9]<lang:letter>");
        await using var player = await PlayerPage.OpenAsync(browser, "about:blank");
        List<Microsoft.Playwright.IRequest> finished = [];
        player.Page.RequestFinished += (_, request) => finished.Add(request);

        await player.Page.GotoAsync($"{_server.Url}view#token={await _server.TokenAsync("alice")}&language=zh-CN");
        await player.ReadsAsync("渡口客栈");

        await player.ShootAsync("letter");
        var assets = finished.ToArray().Where(request => request.Url.Contains("/v1/assets"));
        var sizes = await Task.WhenAll(assets.Select(request => request.SizesAsync()));
        Assert.InRange(sizes.Sum(size => size.ResponseBodySize + size.ResponseHeadersSize), 20_000, 200_000);
    }

    [Fact]
    public async Task An_open_page_follows_a_changed_argument_and_a_changed_pack_and_never_shows_a_key()
    {
        var alice = _server.Embers.Player("alice");
        var address = $"{_server.Url}view#token={await _server.TokenAsync("alice")}&language=de";
        await using var player = await PlayerPage.OpenAsync(browser, address);
        await player.BecomesAsync("connected");
        await player.Page.EvaluateAsync("window.heard = []; addEventListener('embers-text', event => heard.push(event.detail.value))");

        var found = Message.FromMarkup("<lang:found>", null, new InlineTranslation("rope").AsArgument("item"));
        (await alice.SendAsync("loot", found)).EnsureAccepted();
        await player.ReadsAsync("Du findest ein Seil");
        (await alice.ChangeArgumentsAsync("loot", [("item:lang", "lamp")])).EnsureAccepted();
        await player.ReadsAsync("Du findest eine Öllampe");
        WriteGerman("Gefunden: {item}");
        await player.ReadsAsync("Gefunden: eine Öllampe");

        Assert.Equal(["Du findest ein Seil", "Du findest eine Öllampe", "Gefunden: eine Öllampe"], await player.HeardAsync());
    }

    [Fact]
    public async Task A_step_that_was_paused_for_a_failing_download_still_raises_its_first_event()
    {
        var address = $"{_server.Url}view#token={await _server.TokenAsync("alice")}&language=zh";
        await using var player = await PlayerPage.OpenAsync(browser, address);
        await player.BecomesAsync("connected");
        await player.Page.EvaluateAsync("window.heard = []; addEventListener('embers-event', event => heard.push(event.detail.value))");
        var arrives = new TaskCompletionSource();
        await player.Page.RouteAsync(
            "**/v1/assets/fonts/*", route => arrives.Task.IsCompleted ? route.ContinueAsync() : route.AbortAsync());

        (await _server.AskAsync("POST v1/players/alice/channels/mail/steps", """
            {"whileWatched":true,"steps":[[{"markup":"<event id=seal/><lang:letter>","durationTicks":2000}]]}
            """)).Is(201);
        await Wait.Until(async () => await _server.ShownAsync("alice") == "");
        arrives.SetResult();

        await player.ReadsAsync("渡口客栈");
        Assert.Equal(["seal"], await player.HeardAsync());
    }

    [Fact]
    public async Task A_token_gets_the_lines_of_its_own_screen_and_no_other()
    {
        const string Question = """{"language":"de","keys":["found","lamp","ending"]}""";
        (await _server.AskAsync("POST v1/players/alice/messages", """
            {"markup":"[speaker smith]<lang:found>","args":{"item":{"translate":"rope"},"unused":{"translate":"lamp"}}}
            """)).Is(201);
        (await _server.AskAsync("POST v1/players/alice/channels/story/steps", """
            {"steps":[[{"markup":"Wait<prompt/>"}],[{"markup":"<lang:ending>"}]]}
            """)).Is(201);
        async Task<IEnumerable<string>> KeysForAsync(string bearer) =>
            (await _server.AskAsync("POST v1/assets/lines", Question, $"Authorization: Bearer {bearer}"))
                .Is(200)["lines"].AsObject().Select(line => line.Key);

        Assert.Equal(["found", "rope", "smith"], await KeysForAsync(await _server.TokenAsync("alice")));
        Assert.Empty(await KeysForAsync(await _server.TokenAsync("bob")));
        Assert.Equal(["found", "lamp", "ending"], await KeysForAsync(await _server.NewKeyAsync("console", "read")));
    }

    [Fact]
    public async Task A_request_for_the_listing_waits_until_a_pack_changes()
    {
        var version = (string)(await _server.AskAsync("GET v1/assets")).Is(200)["version"];

        var waiting = _server.AskAsync($"GET v1/assets?after={version}");
        (await _server.AskAsync("GET v1/assets")).Is(200);
        Assert.False(waiting.IsCompleted);
        WriteGerman("Neu");

        var next = (string)(await waiting).Is(200)["version"];
        Assert.NotEqual(version, next);
        Assert.Equal(next, (string)(await _server.AskAsync($"GET v1/assets?after={version}")).Is(200)["version"]);
    }

    private void WriteGerman(string found) => _pack.Write(
        "assets/game/lang/de_de.json",
        JsonSerializer.Serialize(new { found, rope = "ein Seil", lamp = "eine Öllampe", ending = "Der Schmied ist der Drache" }));
}
