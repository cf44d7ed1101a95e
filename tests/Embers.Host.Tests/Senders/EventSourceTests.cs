using Embers.Testing;

namespace Embers.Host.Tests;

public sealed class EventSourceTests
{
    [Fact]
    public async Task While_the_database_is_down_a_stream_is_told_to_come_back_and_a_poll_gets_503()
    {
        using var postgres = new PostgresServer();
        await using var server = await TestServer.StartAsync(options: ["--postgres", postgres.NewDatabase()]);

        postgres.Stop();

        var stream = await server.AskAsync("GET v1/feed", null, "Accept: text/event-stream");
        Assert.Equal((System.Net.HttpStatusCode.OK, "text/event-stream"), (stream.Status, stream.MediaType));
        Assert.Matches("^: [^\n]+\nretry: 1000\n\n$", stream.Text);
        Assert.Equal(503, (int)(await server.AskAsync("GET v1/feed")).Status);
        postgres.Start();
    }
}
