using System.Net;
using System.Net.WebSockets;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class ViewerSocketTests(TestServer server) : IClassFixture<TestServer>
{
    private const string Question = "Help?<choice id=yes>Yes</choice><choice id=no disabled>No</choice>";

    [Fact]
    public async Task Another_players_token_a_choice_not_on_offer_and_a_flood_of_answers_change_nothing()
    {
        await server.SendAsync("asked", Question, id: "q");
        var opening = (await server.Embers.GetScreenAsync("asked")).Messages[0].Opening;
        using var stranger = await RawViewer.ConnectAsync(server, await server.TokenAsync("stranger"));
        using var flooder = await RawViewer.ConnectAsync(server, await server.TokenAsync("asked"));
        using var asked = await RawViewer.ConnectAsync(server, await server.TokenAsync("asked"));

        await stranger.InputAsync(new AnswerInput("q", opening, "yes"), new RevealInput("q", opening));
        await asked.InputAsync(
            new AnswerInput("q", opening, "no"),
            new AnswerInput("q", opening, "maybe"),
            new AnswerInput("q", opening),
            new AnswerInput("q", opening + 1, "yes"));
        for (var burst = 0; burst < 30; burst++)
        {
            await flooder.SendAsync(RawViewer.BytesOf([.. Enumerable.Repeat(new AnswerInput("q", opening, "no"), 100)]));
        }

        Assert.Equal(1008, (await flooder.ClosedAsync()).Status);
        Assert.Equal(["MessageOpened", "SessionStarted"], await TypesAsync("asked"));
        Assert.Equal(["SessionStarted"], await TypesAsync("stranger"));

        var answer = new AnswerInput("q", opening, "yes");
        await asked.InputAsync(new RevealInput("q", opening), answer, answer);
        var outcome = await server.Embers.GetOutcomeAsync(Audience.Player("asked"), "q");
        Assert.Equal((Ending.Answered, "yes", "asked"), (outcome.Ending, outcome.Choice, outcome.By));
        Assert.Equal(["MessageOpened", "SessionStarted", "RevealCompleted", "MessageAnswered"], await TypesAsync("asked"));
    }

    [Fact]
    public async Task A_step_that_needs_a_viewer_waits_until_that_viewer_is_ready()
    {
        var steps = """{"whileWatched":true,"steps":[[{"id":"tip","markup":"Tip","durationTicks":100000}]]}""";
        (await server.AskAsync("POST v1/players/loading/channels/tips/steps", steps)).Is(201);
        using var viewer = await RawViewer.ConnectAsync(server, $"{await server.TokenAsync("loading")}&ready=false");
        await viewer.SeesAsync("");
        Assert.Equal(MessageState.Waiting, (await server.Embers.GetOutcomeAsync(Audience.Player("loading"), "tip")).State);

        await viewer.InputAsync(new ReadyInput(true));
        await Wait.Until(async () => await server.ShownAsync("loading") == "Tip");
        await viewer.InputAsync(new ReadyInput(false));
        await Wait.Until(async () => await server.ShownAsync("loading") == "");
    }

    [Fact]
    public async Task Changed_arguments_go_alone_only_to_the_members_whose_viewers_understand_that()
    {
        var viewers = new List<RawViewer>();
        (await server.AskAsync("POST v1/groups/hud/messages", """{"id":"hp","markup":"HP {n}","args":{"n":"9"}}""")).Is(201);
        for (var number = 0; number < 4; number++)
        {
            (await server.Embers.Player($"member{number}").JoinAsync("hud")).EnsureAccepted();
            viewers.Add(await RawViewer.ConnectAsync(server, await server.TokenAsync($"member{number}")));
            await viewers[^1].SeesAsync("HP 9");
            await viewers[^1].InputAsync(number < 2 ? [new UnderstandsInput(ProtocolFeatures.All)] : []);
        }

        (await server.AskAsync("PATCH v1/groups/hud/messages/hp", """{"args":{"n":"8"}}""")).Is(200);

        await Task.WhenAll(viewers.Select(viewer => viewer.SeesAsync("HP 8")));
        Assert.Equal([true, true, false, false], viewers.Select(viewer => viewer.Types.Contains(PacketType.ChangeArguments)));
        viewers.ForEach(viewer => viewer.Dispose());
    }

    [Fact]
    public async Task A_token_can_be_given_outside_the_url_and_a_bad_one_is_then_told_by_4001()
    {
        var expired = new ViewerTokens(new ServerKey(server.Key)).Make("browser", DateTimeOffset.UnixEpoch);
        using var good = await RawViewer.AsBrowserAsync(server, await server.TokenAsync("browser"));
        using var bad = await RawViewer.AsBrowserAsync(server, expired);

        await good.SeesAsync("");
        Assert.Equal((4001, "The token has expired."), await bad.ClosedAsync());
    }

    [Fact]
    public async Task A_socket_opens_over_http_2_and_needs_its_token_there_too()
    {
        await using var http2 = new TestServer();
        http2.Cli.Folder.Write("config/appsettings.json", """{"Kestrel":{"EndpointDefaults":{"Protocols":"Http2"}}}""");
        await http2.InitializeAsync();
        using var carrier = new HttpMessageInvoker(ViewerLink.HandlerFor(http2.Url));
        Task<RawViewer> ConnectAsync(string token) => RawViewer.ConnectAsync(
            new Uri($"ws://{http2.Url.Authority}/v1/view?token={token}"),
            options =>
            {
                options.HttpVersion = HttpVersion.Version20;
                options.HttpVersionPolicy = HttpVersionPolicy.RequestVersionExact;
            },
            carrier);

        using var viewer =
            await ConnectAsync(new ViewerTokens(new ServerKey(http2.Key)).Make("alice", DateTimeOffset.UtcNow.AddHours(1)));

        await viewer.SeesAsync("");
        await Assert.ThrowsAsync<WebSocketException>(() => ConnectAsync(http2.Key));
    }

    [Fact]
    public async Task Sockets_and_reconnects_are_limited_for_a_player_and_for_the_node()
    {
        await using var small = await TestServer.StartAsync(
            settings: "embers.server { viewers-per-player = 1, viewers-per-node = 2, viewer-connections-per-minute = 1 }");
        async Task<RawViewer> ConnectAsync(string player) =>
            await RawViewer.AsBrowserAsync(small, await small.TokenAsync(player));
        async Task<bool> IsRefusedAsync(string player, string setting)
        {
            using var viewer = await ConnectAsync(player);
            return await viewer.ClosedAsync() is (1013, var reason) && reason.Contains(setting);
        }

        using var alice = await ConnectAsync("alice");
        Assert.True(await IsRefusedAsync("alice", "viewers-per-player"));
        var token = await small.TokenAsync("alice");
        Assert.Contains(
            "429", (await Assert.ThrowsAsync<WebSocketException>(() => RawViewer.ConnectAsync(small, token))).Message);
        using var bob = await ConnectAsync("bob");
        Assert.True(await IsRefusedAsync("carol", "viewers-per-node"));

        bob.Dispose();
        await Wait.Until(() => IsRefusedAsync("bob", "viewer-connections-per-minute"));
        using var carol = await ConnectAsync("carol");
        await carol.SeesAsync("");
    }

    [Fact]
    public async Task A_session_ends_at_the_last_sign_of_life_and_so_a_later_clue_was_not_seen()
    {
        await using var quick = await TestServer.StartAsync(settings: "embers.server.viewer-timeout = 1s");
        using var silent = await RawViewer.ConnectAsync(quick, await quick.TokenAsync("alice"));
        await silent.SeesAsync("");
        var lastSign = DateTimeOffset.UtcNow;
        await Wait.Until(() => DateTimeOffset.UtcNow > lastSign.AddMilliseconds(200));

        await quick.SendAsync("alice", "The clue", id: "clue");

        async Task<DateTimeOffset?> EndAsync() =>
            (DateTimeOffset?)(await quick.AskAsync("GET v1/players/alice/sessions")).Is(200)["sessions"][0]["endedAt"];
        await Wait.Until(async () => await EndAsync() is not null);
        Assert.True(await EndAsync() < lastSign.AddMilliseconds(200));
        Assert.Contains("no viewer was attached", (await quick.Cli.RunAsync("why", "alice", "clue")).Lines[0]);
    }

    private async Task<IEnumerable<string>> TypesAsync(string player) =>
        (await server.AskAsync($"GET v1/players/{player}/events")).Is(200)["events"].AsArray().Select(
            each => (string)each["type"]);
}
