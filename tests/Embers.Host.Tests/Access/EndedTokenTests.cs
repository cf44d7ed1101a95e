using System.Net.WebSockets;

namespace Embers.Host.Tests;

public sealed class EndedTokenTests
{
    [Theory]
    [InlineData("v1/players/alice/tokens")]
    [InlineData("v1/players/alice")]
    public async Task Ending_or_erasing_closes_sockets_and_refuses_earlier_tokens_also_after_a_restart(string route)
    {
        await using var server = await TestServer.StartAsync(new Microsoft.Extensions.Time.Testing.FakeTimeProvider());
        var earlier = await server.TokenAsync("alice");
        using var viewer = await RawViewer.ConnectAsync(server, earlier);
        using var other = await RawViewer.ConnectAsync(server, await server.TokenAsync("bob"));
        await viewer.SeesAsync("");

        (await server.AskAsync($"DELETE {route}")).Is(204);

        var later = await server.TokenAsync("alice");
        Assert.Equal((4001, "The token has been ended."), await viewer.ClosedAsync());
        await server.SendAsync("bob", "Not me");
        await other.SeesAsync("Not me");
        other.Dispose();
        await server.StopAsync();
        var madeOffline = (await server.Cli.RunAsync("token", "alice")).Succeeded().Lines.Single();
        await server.InitializeAsync();
        await Assert.ThrowsAsync<WebSocketException>(() => RawViewer.ConnectAsync(server, earlier));
        (await server.AskAsync("GET v1/assets", null, $"Authorization: Bearer {earlier}")).IsProblem(401, "ended");
        var sessions = (await server.AskAsync("GET v1/players/alice/sessions")).Is(200)["sessions"].AsArray();
        Assert.Equal(route.EndsWith("tokens", StringComparison.Ordinal) ? 1 : 0, sessions.Count);
        foreach (var token in new[] { later, madeOffline })
        {
            using var again = await RawViewer.ConnectAsync(server, token);
            await again.SeesAsync("");
        }
    }
}
