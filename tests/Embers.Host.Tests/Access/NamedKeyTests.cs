using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class NamedKeyTests(TestServer server) : IClassFixture<TestServer>
{
    [Fact]
    public async Task A_key_made_before_the_first_start_is_listed_without_its_secret_and_named_in_stories()
    {
        await using var fresh = new TestServer();
        var secret = (await fresh.Cli.RunAsync("key", "create", "quests", "--scope", "send")).Succeeded().Lines.Single();
        await fresh.InitializeAsync();
        using var game = new HttpEmbers(fresh.Url, secret);

        (await game.Player("alice").SendAsync("clue", Message.FromMarkup("Under the anvil"))).EnsureAccepted();

        Assert.Contains("API key quests", (await fresh.Cli.RunAsync("why", "alice", "clue")).Out);
        Assert.Matches(@"quests +send +\d", (await fresh.Cli.RunAsync("key", "list")).Succeeded().Out);
        Assert.False(await fresh.FilesHoldAsync(secret[4..]));
        Assert.Contains("already", (await fresh.Cli.RunAsync("key", "create", "quests", "--scope", "read")).FailedWith(1));
        Assert.Contains("read, send or admin", (await fresh.Cli.RunAsync("key", "create", "x", "--scope", "all")).FailedWith(2));
        Assert.Contains("no key named", (await fresh.Cli.RunAsync("key", "revoke", "x")).FailedWith(1));
    }

    [Fact]
    public async Task A_key_is_replaced_with_no_sender_or_viewer_cut_off()
    {
        using var old = new HttpEmbers(server.Url, await server.NewKeyAsync("game-1", "send"));
        var token = (await old.CreateViewerTokenAsync("bob")).Token;
        using var next = new HttpEmbers(server.Url, await server.NewKeyAsync("game-2", "send"));

        (await server.Cli.RunAsync("key", "revoke", "game-1")).Succeeded();

        Assert.Equal(RefusalReason.Unauthorized, Assert.IsType<Refused>(await old.Player("bob").CloseAllAsync()).Reason);
        (await next.Player("bob").SendAsync(Message.FromMarkup("Still here"))).EnsureAccepted();
        using var viewer = await RawViewer.ConnectAsync(server, token);
        await viewer.SeesAsync("Still here");
    }

    [Fact]
    public async Task A_stream_ends_when_its_key_is_revoked()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "v1/players/carol/screens");
        request.Headers.Authorization = new("Bearer", await server.NewKeyAsync("watcher", "read"));
        using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        var reading = response.EnsureSuccessStatusCode().Content.CopyToAsync(Stream.Null);

        (await server.AskAsync("DELETE v1/keys/watcher")).Is(204);

        await Assert.ThrowsAsync<HttpRequestException>(() => reading.WaitAsync(Wait.Limit));
    }

    [Fact]
    public async Task While_the_servers_key_is_replaced_the_second_key_and_its_tokens_hold()
    {
        const string Old = "the key that is being replaced";
        await using var rotating = new TestServer { Cli = { Variables = { ["EMBERS_SECOND_KEY"] = Old } } };
        await rotating.InitializeAsync();
        var token = new ViewerTokens(new ServerKey(Old)).Make("alice", DateTimeOffset.UtcNow.AddHours(1));

        (await rotating.AskAsync("GET v1/keys", null, $"Authorization: Bearer {Old}")).Is(200);
        using var viewer = await RawViewer.ConnectAsync(rotating, token);
        await viewer.SeesAsync("");
    }
}
