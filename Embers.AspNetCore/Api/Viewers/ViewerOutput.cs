using System.Net.WebSockets;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>All that the server writes to one viewer's socket, one write at a time.</summary>
internal sealed class ViewerOutput(WebSocket socket, SharedChanges shared) : IDisposable
{
    private const int FlushAt = 16 * 1024;

    private readonly SemaphoreSlim _sending = new(1);
    private Screen? _sent;

    /// <summary>The packets that the viewer has said it can read, beyond those that every viewer can.</summary>
    public ProtocolFeatures Understands { get; set; }

    /// <summary>Sends what differs from the screen before.</summary>
    public ValueTask ShowAsync(Screen screen)
    {
        var before = _sent;
        _sent = screen;
        return shared.Find(before, screen, Understands) is { } bytes ? SendAsync(bytes) : EncodeAndSendAsync(before, screen);
    }

    public async Task GreetAsync(Greeting greeting)
    {
        using var writer = new PacketWriter();
        greeting.WriteTo(writer, ProtocolFeatures.All);
        await SendAsync(writer.Written);
    }

    public async Task TellTimeAsync(long echo, DateTimeOffset now)
    {
        using var writer = new PacketWriter();
        writer.Begin(PacketType.Clock).Long(echo).Instant(now).End();
        await SendAsync(writer.Written);
    }

    public async Task CloseAsync(SocketEnding ending)
    {
        await _sending.WaitAsync();
        try
        {
            await socket.CloseOutputAsync(ending.Status, ending.Reason, CancellationToken.None);
        }
        finally
        {
            _sending.Release();
        }
    }

    public void Dispose() => _sending.Dispose();

    private async ValueTask EncodeAndSendAsync(Screen? before, Screen screen)
    {
        using var writer = new PacketWriter();
        var understands = Understands;
        var isWhole = true;
        foreach (var change in ScreenChange.Between(before, screen, understands))
        {
            change.WriteTo(writer);
            if (writer.Length >= FlushAt)
            {
                await SendAsync(writer.Written);
                writer.Clear();
                isWhole = false;
            }
        }

        writer.Frame(screen.At);
        if (isWhole)
        {
            shared.Offer(before, screen, understands, writer.Written);
        }

        await SendAsync(writer.Written);
    }

    private async ValueTask SendAsync(ReadOnlyMemory<byte> packets)
    {
        await _sending.WaitAsync();
        try
        {
            await socket.SendAsync(packets, WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None);
        }
        finally
        {
            _sending.Release();
        }
    }
}
