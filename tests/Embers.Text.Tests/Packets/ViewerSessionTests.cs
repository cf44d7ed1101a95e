using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Text.Tests;

public sealed class ViewerSessionTests
{
    [Fact]
    public async Task A_token_is_renewed_on_the_same_connection_before_it_ends_even_if_the_first_try_fails()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var near = new TcpClient();
        await near.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
        using var far = await listener.AcceptTcpClientAsync();
        using var viewer = WebSocket.CreateFromStream(near.GetStream(), new() { IsServer = false });
        using var server = WebSocket.CreateFromStream(far.GetStream(), new() { IsServer = true });
        var local = new SkippingClock();
        var start = DateTimeOffset.UnixEpoch;
        var clock = new ServerClock(local);
        var asked = new List<int>();
        var session = new ViewerSession(viewer, clock, "old", _ =>
        {
            asked.Add((int)(clock.GetUtcNow() - start).TotalSeconds);
            return asked.Count == 1 ? Task.FromException<string>(new IOException()) : Task.FromResult("new");
        }).RunAsync(_ => { }, CancellationToken.None);

        using var writer = new PacketWriter();
        new Greeting("alice", start, start.AddSeconds(100)).WriteTo(writer);
        await server.SendAsync(writer.Written, WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        PacketReader packet;
        do
        {
            var buffer = new byte[100];
            packet = new PacketReader(buffer.AsMemory(0, (await server.ReceiveAsync(buffer, patience.Token)).Count));
            packet.MoveNext();
        }
        while (packet.Type is PacketType.Clock or PacketType.Understands or PacketType.Ready);

        await server.CloseAsync(WebSocketCloseStatus.NormalClosure, "Bye.", patience.Token);
        Assert.Equal((PacketType.Token, "new", "Bye."), (packet.Type, packet.Text("token"), await session));
        Assert.Equal([50, 75], asked[..2]);
    }

    /// <summary>Skips to the end of each wait, for the first 90 seconds.</summary>
    private sealed class SkippingClock : FakeTimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            Advance(dueTime > TimeSpan.Zero && GetUtcNow() + dueTime < Start.AddSeconds(90) ? dueTime : TimeSpan.Zero);
            return timer;
        }
    }
}
