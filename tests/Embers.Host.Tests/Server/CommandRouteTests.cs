using System.Text;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class CommandRouteTests(TestServer server) : IClassFixture<TestServer>
{
    private readonly string _player = Guid.NewGuid().ToString("N");

    private string Player => $"v1/players/{_player}";

    [Theory]
    [InlineData("players")]
    [InlineData("groups")]
    public async Task A_message_is_opened_updated_and_closed(string kind)
    {
        var messages = $"v1/{kind}/{_player}/messages";
        (await server.AskAsync($"PUT v1/groups/{_player}/members/{_player}")).Is(204);

        var opened = await server.AskAsync($"POST {messages}", """{"markup":"one","durationTicks":72000,"id":"Sir Zoë"}""");
        Assert.Matches("""^{"id":"Sir Zoë","sending":"[0-9a-f]{16}","warnings":\[\]}$""", opened.Text);
        opened.Is(201);
        (await server.AskAsync($"POST {messages}", """{"markup":"other","durationTicks":null}""")).Is(201);
        (await server.AskAsync($"PUT {messages}/Sir%20Zo%C3%AB", """{"markup":"two"}""")).Is(200);
        Assert.Equal("two other", await server.ShownAsync(_player));

        (await server.AskAsync($"DELETE {messages}/Sir%20Zo%C3%AB")).Is(204);
        Assert.Equal(
            "notFound",
            (string)(await server.AskAsync($"DELETE {messages}/Sir%20Zo%C3%AB")).IsProblem(404, "Sir Zoë")["reason"]);
        Assert.Equal("other", await server.ShownAsync(_player));

        (await server.AskAsync($"DELETE {messages}")).Is(204);
        Assert.Equal("", await server.ShownAsync(_player));
    }

    [Fact]
    public async Task Arguments_stay_text_and_what_was_skipped_is_warned_of()
    {
        var reply = await server.AskAsync(
            $"POST {Player}/messages",
            """{"markup":"{who} has {n}<wave zz=1>!","args":{"who":"<b>Zoë","n":1.50},"duration":20}""");

        var warnings = reply.Is(201)["warnings"].AsArray();
        Assert.Equal("<b>Zoë has 1.50!", await server.ShownAsync(_player));
        Assert.Equal([true, false], warnings.Select(warning => warning["offset"] is not null));
        Assert.Contains("durationTicks", (string)warnings[1]["message"]);
    }

    [Fact]
    public async Task Steps_are_queued_and_stopped()
    {
        const string Steps = """
            {"steps":[[{"markup":"a","id":"x","durationTicks":72000},{"markup":"b","id":"y","durationTicks":72000}],
            [{"markup":"c","id":"z"}]]}
            """;

        var reply = (await server.AskAsync($"POST {Player}/channels/intro/steps", Steps)).Is(201);

        Assert.Equal("""[["x","y"],["z"]]""", reply["ids"].ToJsonString());
        Assert.Contains("no duration", (string)reply["warnings"].AsArray().Single()["message"]);
        (await server.AskAsync($"DELETE {Player}/channels/intro")).Is(204);
        Assert.Equal("a b", await server.ShownAsync(_player));
        (await server.AskAsync($"DELETE {Player}/channels?stop=true")).Is(204);
        Assert.Equal("", await server.ShownAsync(_player));
    }

    [Fact]
    public async Task A_repeated_request_with_a_key_gets_the_first_reply()
    {
        Task<Answer> SendAsync(string key) =>
            server.AskAsync($"POST {Player}/messages", """{"markup":"hi"}""", $"Idempotency-Key: {key}");

        var first = await SendAsync("a");
        var again = await SendAsync("a");
        var other = await SendAsync("b");

        Assert.Equal((string)first.Is(201)["id"], (string)again.Is(201)["id"]);
        other.Is(201);
        Assert.Equal("hi hi", await server.ShownAsync(_player));
    }

    [Fact]
    public async Task Packets_stop_at_the_first_refusal_and_a_repeat_goes_on_from_there()
    {
        var packets = PacketCodec.Write(Open(null, "a"), new CloseMessagePacket("x"), Open(null, "b"));

        var refusal = (await server.AskAsync($"POST {Player}/packets", packets, "Idempotency-Key: k")).IsProblem(404, "'x'");
        Assert.Equal((1, "a"), ((int)refusal["applied"], await server.ShownAsync(_player)));

        await server.SendAsync(_player, "x", id: "x");
        var reply = (await server.AskAsync($"POST {Player}/packets", packets, "Idempotency-Key: k")).Is(200);
        Assert.Equal((3, "a b"), (reply["results"].AsArray().Count, await server.ShownAsync(_player)));
    }

    [Fact]
    public async Task Packets_may_carry_a_key_of_the_greatest_length()
    {
        var packets = PacketCodec.Write(Open("a", "a"), Open("b", "b"));

        (await server.AskAsync($"POST {Player}/packets", packets, $"Idempotency-Key: {new string('k', 256)}")).Is(200);
    }

    [Fact]
    public async Task Clearing_the_queue_with_no_name_closes_everything()
    {
        var packets = PacketCodec.Write(Open("a", "a"), new ClearQueuePacket(null), Open("b", "b"));
        (await server.AskAsync($"POST {Player}/packets", packets)).Is(200);

        Assert.Equal("b", await server.ShownAsync(_player));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task A_body_may_be_a_file_as_Windows_saves_it(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] file = [.. encoding.Preamble, .. encoding.GetBytes("\r\n{\r\n  \"markup\": \"Zoë\"\r\n}\r\n")];

        (await server.AskAsync($"POST {Player}/messages", file)).Is(201);

        Assert.Equal("Zoë", await server.ShownAsync(_player));
    }

    private static OpenMessagePacket Open(string id, string markup) => new(id, Message.FromMarkup(markup));
}
