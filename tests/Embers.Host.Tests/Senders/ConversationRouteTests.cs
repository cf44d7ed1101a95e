using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>Conversations as a program in any language has them: by HTTP, by the command line and by a script.</summary>
[Collection(SharedServer.Name)]
public sealed class ConversationRouteTests(TestServer server)
{
    private const string Question = """{"id":"q","markup":"Well, {n}?<choice id=yes>Y</choice>","args":{"n":1}}""";

    private readonly string _player = Guid.NewGuid().ToString("N");

    private string Player => $"v1/players/{_player}";

    [Fact]
    public async Task A_question_is_queued_paused_changed_and_answered_and_its_events_fit_their_schema()
    {
        var queued = await server.AskAsync($"POST {Player}/channels/c/steps", $$"""{"steps":[[{{Question}}]],"mode":"replace"}""");
        var sending = (string)queued.Is(201)["sendings"][0][0];
        var rest = $"\"sending\":\"{sending}\",\"text\":null,\"votes\":null";
        var waiting = server.AskAsync($"GET {Player}/messages/q/outcome?wait=100");

        (await server.AskAsync($"POST {Player}/channels/c/pause")).Is(204);
        Assert.Equal(
            $$"""{"state":"paused","outcome":null,"choice":null,"by":null,"at":null,{{rest}},"watched":null}""",
            (await server.AskAsync($"GET {Player}/messages/q/outcome?wait=0.01")).Text);
        (await server.AskAsync($"POST {Player}/answers", """{"id":"q","choice":"yes"}""")).IsProblem(404, "'q'");
        (await server.AskAsync($"POST {Player}/channels/c/resume")).Is(204);
        (await server.AskAsync($"PATCH {Player}/messages/q", """{"args":{"n":2}}""")).Is(200);
        var channel = (await server.AskAsync($"GET {Player}/channels")).Is(200)["channels"][0];
        Assert.Equal(("playing", "Well, 2?Y"), ((string)channel["state"], (string)channel["showing"][0]["text"]));
        (await server.AskAsync($"POST {Player}/reveals", """{"id":"q"}""")).Is(204);
        (await server.AskAsync($"POST {Player}/answers", """{"id":"q","choice":"no"}""")).IsProblem(400, "'no'");
        (await server.AskAsync($"POST {Player}/answers", """{"id":"q","choice":"yes"}""")).Is(204);

        Assert.Matches(
            $$"""^{"state":"ended","outcome":"answered","choice":"yes","by":"{{_player}}","at":"[^"]+Z",{{rest}},"watched":false}$""",
            (await waiting).Text);
        Assert.Equal("idle", (string)(await server.AskAsync($"GET {Player}/channels/c")).Is(200)["state"]);
        var schemas = (await server.AskAsync("GET openapi/v1.json")).Is(200)["components"]["schemas"];
        var described = schemas["ReplayPage"]["properties"]["events"]["items"]["properties"].AsObject();
        var events = (await server.AskAsync($"GET {Player}/events")).Is(200)["events"].AsArray();
        Assert.NotEmpty(events);
        Assert.All(events.SelectMany(each => each.AsObject()), field => Assert.True(described.ContainsKey(field.Key), field.Key));
    }

    [Fact]
    public async Task A_key_that_is_used_for_another_command_is_422()
    {
        (await server.AskAsync($"POST {Player}/messages", """{"markup":"stays"}""", "Idempotency-Key: k")).Is(201);

        var problem = (await server.AskAsync($"DELETE {Player}/messages", null, "Idempotency-Key: k")).IsProblem(422, "'k'");

        Assert.Equal(("keyReused", "stays"), ((string)problem["reason"], await server.ShownAsync(_player)));
    }

    [Fact]
    public async Task Server_sent_events_go_on_from_the_last_event_id()
    {
        var start = (string)(await server.AskAsync("GET v1/feed?after=now")).Is(200)["next"];
        var listening = FirstEventAsync(start);
        await server.SendAsync(_player, "one", id: "a");
        var first = await listening;
        await server.SendAsync(_player, "two", id: "b");

        var second = await FirstEventAsync(first.EventId);

        Assert.Equal(["a", "b"], new[] { first, second }.Select(each => (string)JsonNode.Parse(each.Data)["id"]));
        Assert.Equal(second.EventId, (string)JsonNode.Parse(second.Data)["cursor"]);
    }

    [Theory]
    [InlineData("after=nonsense", "cursor")]
    [InlineData("type=answer", "answered")]
    [InlineData("wait=-1", "seconds")]
    [InlineData("limit=1001", "1000")]
    [InlineData("players=alice", "Did you mean player")]
    public async Task A_wrong_query_of_the_feed_is_refused_also_as_a_stream(string query, string cause) =>
        (await server.AskAsync($"GET v1/feed?{query}", null, "Accept: text/event-stream")).IsProblem(400, cause);

    [Fact]
    public async Task The_command_line_and_a_script_hold_a_conversation()
    {
        var script = server.Cli.Folder.Write($"{_player}.embers", """
            send @p forever --id hud Gold: {gold}
            args @p hud --arg gold=7
            queue @p --last-id q talk Well?<choice id=yes>Y</choice>
            queue @p talk <dur:72000>Dragon! --mode interrupt --last-id warning
            queue @p mail <dur:5>Later --while-watched --not-before 1h
            pause @p talk
            """);
        await RunAsync("run", script, "--player", _player, "--arg", "gold=1", "--arg", "unused=x");
        Assert.Equal("Gold: 7", await server.ShownAsync(_player));
        Assert.Matches(@"(?s)mail +waiting.*talk +paused +current +warning +Dragon!", await RunAsync("channels", _player));

        await RunAsync("resume", _player, "talk");
        await RunAsync("close", _player, "warning");
        Assert.Equal("showing\n", await RunAsync("outcome", _player, "q"));
        var waiting = RunAsync("outcome", _player, "q", "--wait");
        await RunAsync("reveal", _player, "q");
        await RunAsync("answer", _player, "q", "yes");

        Assert.Equal("answered yes\n", await waiting);
        var feed = await RunAsync("feed", "--player", _player, "--type", "answered");
        Assert.Matches($"answered +{_player} +- +talk +q: yes", feed);
        Assert.Contains("interrupt", (await server.Cli.RunAsync("queue", _player, "c", "x", "--mode", "now")).FailedWith(2));
    }

    [Fact]
    public async Task A_command_that_is_told_of_another_database_than_its_servers_refuses()
    {
        using var cli = new InProcess { Variables = { ["EMBERS_POSTGRES"] = "Host=127.0.0.1;Database=live;Password=hush" } };
        string[][] commands = [["send", _player, "5", "x"], ["erase", _player, "--yes"], ["feed"]];

        foreach (var command in commands)
        {
            var error = (await cli.RunAsync([.. command, "--data", server.Data])).FailedWith(1);
            Assert.Matches("in SQLite, and this command was given the PostgreSQL database live\\.", error);
        }
    }

    private async Task<string> RunAsync(params string[] args) => (await server.Cli.RunAsync(args)).Succeeded().Out;

    private async Task<SseItem<string>> FirstEventAsync(string lastEventId)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"v1/feed?after=now&player={_player}")
        {
            Headers = { { "Accept", "text/event-stream" }, { "Last-Event-ID", lastEventId } },
        };
        using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        var events = SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync();
        return await events.FirstAsync().AsTask().WaitAsync(Wait.Limit);
    }
}
