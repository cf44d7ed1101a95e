using System.Net;
using System.Text.Json.Nodes;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

[Collection(SharedServer.Name)]
public sealed class BatchTests(TestServer server)
{
    private readonly string _player = Guid.NewGuid().ToString("N");

    [Fact]
    public async Task Unawaited_commands_to_one_player_keep_their_order_through_dropped_connections_and_share_round_trips()
    {
        using var link = new SlowLink(server.Url) { LosesReplyTo = number => number is 1 or 2 or 4 };
        using var embers = new HttpEmbers(link.Url, server.Key) { GiveUpAfter = Wait.Limit };
        var player = embers.Player(_player);
        var texts = Enumerable.Range(0, 200).Select(number => $"m{number}").ToArray();

        var replies = await Task.WhenAll(texts.SelectMany(text => new[]
        {
            player.SendAsync(Message.FromMarkup(text)),
            player.Channel("c").EnqueueAsync([[Message.FromMarkup(text, 72_000)]]),
        }));

        Assert.All(replies, reply => reply.EnsureAccepted());
        var shown = (await server.Embers.GetScreenAsync(_player)).Messages.Where(message => message.Channel is null);
        var channel = await server.Embers.Player(_player).Channel("c").GetStatusAsync();
        Assert.Equal(texts, shown.Select(message => message.Text));
        Assert.Equal(texts, channel.Waiting.Prepend(channel.Showing).Select(step => step.Single().Text));
        Assert.Equal(3, link.Drops);
        Assert.InRange(link.RoundTrips, 4, replies.Length / 10);
    }

    [Fact]
    public async Task A_retry_does_not_apply_a_refused_or_idle_command_after_those_that_followed_it()
    {
        await server.SendAsync(_player, "first");
        (await server.Embers.Group(_player).SendAsync(Message.FromMarkup("raid"))).EnsureAccepted();
        (await server.Embers.Player(_player).JoinAsync(_player)).EnsureAccepted();
        using var link = new SlowLink(server.Url) { LosesReplyTo = number => number % 2 == 1 };
        using var embers = new HttpEmbers(link.Url, server.Key) { GiveUpAfter = Wait.Limit };
        var player = embers.Player(_player);

        var replies = await Task.WhenAll(
            player.SendAsync("x", Message.FromMarkup("{n}", null, ("n", "1"))),
            player.UpdateAsync("y", Message.FromMarkup("stale")),
            player.SendAsync("y", Message.FromMarkup("fresh")),
            player.JoinAsync(_player),
            player.LeaveAsync(_player),
            player.ChangeArgumentsAsync("x", [("n", "1")]),
            player.ChangeArgumentsAsync("x", [("n", "2")]));

        Assert.Equal(RefusalReason.NotFound, Assert.IsType<Refused>(replies[1]).Reason);
        Assert.Equal("first 2 fresh", await server.ShownAsync(_player));
    }

    [Fact]
    public async Task Sends_to_many_players_share_requests_and_a_malformed_one_fails_alone()
    {
        using var link = new SlowLink(server.Url);
        using var embers = new HttpEmbers(link.Url, server.Key);
        var ids = Enumerable.Range(0, 500).Select(number => number == 7 ? "a/b" : $"m{number}").ToArray();
        var message = Message.FromMarkup("x");

        var replies = await Task.WhenAll(ids.Select((id, number) => embers.Player($"{_player}{number}").SendAsync(id, message)));

        Assert.Equal(ids.Select(id => id == "a/b" ? null : id), replies.Select(reply => (reply as Accepted)?.Id));
        Assert.InRange(link.RoundTrips, 1, ids.Length / 4);
    }

    [Fact]
    public async Task One_command_goes_to_fifty_named_players_and_its_repeat_changes_nothing()
    {
        var players = Enumerable.Range(0, 50).Select(number => $"{_player}{number}").ToArray();
        var body = $$"""{"commands":[{"type":"send","players":["{{string.Join("\",\"", players)}}"],"markup":"Hi"}]}""";

        var first = await server.AskAsync("POST v1/commands", body, "Idempotency-Key: k");
        var again = await server.AskAsync("POST v1/commands", body, "Idempotency-Key: k");

        Assert.Equal(players, first.Is(200)["results"].AsArray().Select(result => (string)result["player"]));
        Assert.Equal(first.Text, again.Text);
        Assert.All(await Task.WhenAll(players.Select(server.ShownAsync)), shown => Assert.Equal("Hi", shown));
    }

    [Theory]
    [InlineData(false, "200 400 400 404 200 200")]
    [InlineData(true, "200 400 400 404 425 200")]
    public async Task Each_command_has_its_own_result_and_none_passes_a_refusal_that_may_be_retried(bool hasKeys, string statuses)
    {
        var commands = JsonNode.Parse($$"""
            [{"type":"send","player":"{{_player}}","markup":"a"}, {"type":"erase","player":"{{_player}}"},
             {"type":"closeAll","player":"{{_player}}","id":"a"}, {"type":"close","player":"{{_player}}","id":"ghost"},
             {"type":"send","player":"{{_player}}","markup":"b"}, {"type":"send","group":"{{_player}}","markup":"c"}]
            """).AsArray();
        foreach (var command in commands.Where(_ => hasKeys))
        {
            command["key"] = $"k{command.GetElementIndex()}";
        }

        var reply = await server.AskAsync("POST v1/commands", $$"""{"commands":{{commands.ToJsonString()}}}""");

        Assert.Equal(statuses, string.Join(' ', reply.Is(200)["results"].AsArray().Select(result => result["status"])));
        Assert.Equal(hasKeys ? "a" : "a b", await server.ShownAsync(_player));
    }

    [Theory]
    [InlineData(1001, 413, "at most 1000")]
    [InlineData(2, 400, "field key")]
    public async Task A_batch_that_is_too_long_or_shares_one_key_is_refused_whole(int count, int status, string cause)
    {
        var commands = string.Join(',', Enumerable.Repeat($$"""{"type":"send","player":"{{_player}}","markup":"a"}""", count));
        string[] headers = count == 2 ? ["Idempotency-Key: k"] : [];

        (await server.AskAsync("POST v1/commands", $$"""{"commands":[{{commands}}]}""", headers)).IsProblem(status, cause);

        Assert.Equal("", await server.ShownAsync(_player));
    }

    [Fact]
    public async Task Behind_a_proxy_that_takes_only_small_requests_every_command_arrives_in_order()
    {
        using var strict = new SmallRequests(server.Url);
        using var embers = new HttpEmbers(server.Url, server.Key, strict);
        var texts = Enumerable.Range(0, 40).Select(number => number == 20 ? new string('x', 850) : $"m{number}").ToArray();

        var replies = await Task.WhenAll(texts.Select(text => embers.Player(_player).SendAsync(Message.FromMarkup(text))));

        Assert.All(replies, reply => reply.EnsureAccepted());
        Assert.Equal(string.Join(' ', texts), await server.ShownAsync(_player));
    }

    [Fact]
    public void Every_command_but_erasing_has_a_form_in_a_batch() => Assert.Equal(
        typeof(Command).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Command))).Select(type => type.Name).Order(),
        CommandKinds.All.Select(kind => kind.CommandType.Name).Append(nameof(ErasePlayer)).Order());

    private sealed class SmallRequests(Uri server) : DelegatingHandler(ViewerLink.HandlerFor(server))
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            request.Content?.Headers.ContentLength > 2048
                ? Task.FromResult(new HttpResponseMessage(HttpStatusCode.RequestEntityTooLarge))
                : base.SendAsync(request, cancellationToken);
    }
}
