using System.Buffers.Binary;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>
/// The server here has a capped heap, and after each refusal it must still answer, with nothing changed and nothing logged.
/// </summary>
public sealed class BadInputTests(ServerProcess server) : IClassFixture<ServerProcess>, IAsyncLifetime
{
    private const string Messages = "POST v1/players/alice/messages";
    private const string Packets = "POST v1/players/alice/packets";

    public Task InitializeAsync() => server.SendAsync("alice", "stays", id: "m");

    public async Task DisposeAsync()
    {
        Assert.Equal("stays", await server.ShownAsync("alice"));
        Assert.StartsWith("The key is in", Assert.Single(server.Process.ErrorLines));
    }

    [Theory]
    [InlineData("", "The body is empty")]
    [InlineData("null", "The body is empty")]
    [InlineData("""{"markup":"cut""", "not valid JSON, at line 1")]
    [InlineData("{'markup':'x'}", "not valid JSON, at line 1, byte 2")]
    [InlineData("markup=hello", "not valid JSON")]
    [InlineData("[]", "The body has the wrong type")]
    [InlineData("""{"text":"x"}""", "markup is missing")]
    [InlineData("""{"markup":5}""", "The field markup has the wrong type")]
    [InlineData("""{"markup":"a","markup":"b"}""", "given twice")]
    [InlineData("""{"markup":"x","durationTicks":0}""", "durationTicks is 0")]
    [InlineData("""{"markup":"x","durationTicks":1e99}""", "durationTicks")]
    [InlineData("""{"markup":"x","args":{"a":[]}}""", "args.a must be")]
    [InlineData("""{"markup":"x","id":"a\ud800"}""", "id is not valid Unicode")]
    [InlineData("""{"markup":"x","id":"a/b"}""", "'/'")]
    public async Task A_wrong_message_is_refused_by_its_cause(string body, string cause) =>
        (await server.AskAsync(Messages, body)).IsProblem(400, cause);

    [Theory]
    [InlineData("{}", "steps is missing")]
    [InlineData("""{"steps":[]}""", "no steps")]
    [InlineData("""{"steps":[null]}""", "steps[0] is missing")]
    [InlineData("""{"steps":[{"markup":"x"}]}""", "steps[0] has the wrong type")]
    [InlineData("""{"steps":[[{"markup":"x"}],[{}]]}""", "steps[1][0].markup is missing")]
    public async Task A_wrong_queue_is_refused_whole(string body, string cause) =>
        (await server.AskAsync("POST v1/players/alice/channels/c/steps", body)).IsProblem(400, cause);

    [Theory]
    [InlineData("DELETE v1/players/alice/messages/", 400, "as if an id were empty")]
    [InlineData("DELETE v1/players/alice/messages/.", 400, "only dots")]
    [InlineData("DELETE v1/players/alice/messages/x/%2E%2E", 400, "only dots")]
    [InlineData("DELETE v1/players/a%2Fb/messages", 400, "'/'")]
    [InlineData("DELETE v1/players/a%FF/messages", 400, "not UTF-8")]
    [InlineData("DELETE v1/players/a%1B/messages", 400, "U+001B")]
    [InlineData("DELETE v1/players/alice/channels?stop=maybe", 400, "true or false")]
    [InlineData("GET v1/players/alice/screen?at=teatime", 400, "not a time")]
    [InlineData("POST v1/players/alice/tokens?seconds=0", 400, "from 1")]
    [InlineData("GET v1/players/alice/messages", 405, "DELETE, POST")]
    [InlineData("GET v1/player/alice/screen", 404, "no such route")]
    public async Task A_wrong_path_is_refused_and_not_taken_for_another(string request, int status, string cause) =>
        (await server.AskAsync(request)).IsProblem(status, cause);

    [Theory]
    [InlineData(Messages, false)]
    [InlineData(Messages, true)]
    [InlineData(Packets, false)]
    public async Task A_body_of_two_megabytes_is_too_large(string request, bool isChunked)
    {
        var body = $$"""{"markup":"{{new string('x', 2 << 20)}}"}""";

        (await server.AskAsync(request, body, isChunked ? ["Transfer-Encoding: chunked"] : [])).IsProblem(
            413,
            "embers.limits.request-size");
    }

    [Fact]
    public async Task JSON_nested_ten_thousand_deep_is_refused() =>
        (await server.AskAsync(Messages, $$"""{"markup":"x","y":{{new string('[', 10_000)}}""")).IsProblem(400, "depth");

    [Fact]
    public async Task A_small_request_that_expands_hugely_is_refused()
    {
        var message = $$$"""[{"markup":"{{{Repeat("{a}<b>.</b>", 1000)}}}","args":{"a":"{{{new string('x', 900)}}}"}}]""";

        var reply = await server.AskAsync(
            "POST v1/players/alice/channels/c/steps", $$"""{"steps":[{{Repeat(message + ",", 80)}}{{message}}]}""");

        reply.IsProblem(413, "expand");
    }

    [Theory]
    [InlineData("0A0000", "0A000161", "nested more than 512 deep")]
    [InlineData("0A0000" + "09000161", "0900000001", "nested more than 512 deep")]
    [InlineData("0A0000" + "07000161" + "7FFFFFFF", "", "ends in the middle")]
    [InlineData("0A0000" + "0C000161" + "7FFFFFFF", "", "ends in the middle")]
    [InlineData("0A0000" + "09000161" + "0A7FFFFFFF", "00", "ends in the middle")]
    [InlineData("1F8B08", "", "compressed")]
    public async Task NBT_nested_ten_thousand_deep_or_claiming_two_gigabytes_is_refused(
        string start,
        string repeated,
        string cause)
    {
        var nbt = Convert.FromHexString(start + Repeat(repeated, 10_000));
        byte[] packet = [(byte)PacketType.OpenMessage, .. Int(nbt.Length + 6), 0, 0, .. Int(nbt.Length), .. nbt];

        (await server.AskAsync(Packets, packet)).IsProblem(400, cause);
    }

    [Fact]
    public async Task A_cut_off_packet_is_refused_and_so_are_those_before_it()
    {
        var packets = PacketCodec.Write(new CloseAllMessagesPacket(), new OpenMessagePacket("a", Message.FromMarkup("a")));

        (await server.AskAsync(Packets, packets[..^1])).IsProblem(400, "Packet 2 (OpenMessage) is cut off");
    }

    [Fact]
    public async Task No_packets_and_too_many_are_refused()
    {
        (await server.AskAsync(Packets, "")).IsProblem(400, "empty");
        (await server.AskAsync(Packets, PacketCodec.Write(Enumerable.Repeat(new CloseAllMessagesPacket(), 257)))).IsProblem(
            413,
            "max-packets");
    }

    [Fact]
    public async Task A_sender_who_hangs_up_in_mid_body_changes_nothing()
    {
        using var client = new System.Net.Sockets.TcpClient(server.Url.Host, server.Url.Port);
        var stream = client.GetStream();

        await stream.WriteAsync(System.Text.Encoding.ASCII.GetBytes(
            $"POST /v1/players/alice/messages HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer {server.Key}\r\n"
            + "Content-Length: 99\r\n\r\n{\"markup\":\"x\"}"));
        client.Client.Shutdown(System.Net.Sockets.SocketShutdown.Send);

        await stream
            .CopyToAsync(Stream.Null)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        Assert.Equal("stays", await server.ShownAsync("alice"));
    }

    [Theory]
    [InlineData("0400000000", 1, 1008, "not for a viewer to send")]
    [InlineData("1200000008FF", 1, 1008, "cut off")]
    [InlineData("00", 100_000, 1009, "at most 4096 bytes")]
    public async Task A_viewer_that_sends_what_it_should_not_is_closed(string hex, int times, int status, string cause)
    {
        using var viewer = await RawViewer.ConnectAsync(server, await server.TokenAsync("alice"));

        await viewer.SendAsync(Convert.FromHexString(Repeat(hex, times)));

        var closed = await viewer.ClosedAsync();
        Assert.Equal(status, closed.Status);
        Assert.Contains(cause, closed.Reason);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static byte[] Int(int value)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
