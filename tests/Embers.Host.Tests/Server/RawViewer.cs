using System.Net.WebSockets;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>A viewer's socket that reads only when it is told to.</summary>
internal sealed class RawViewer : IDisposable
{
    private readonly ClientWebSocket _socket = new() { Options = { Proxy = null } };
    private readonly CancellationTokenSource _patience = new(Wait.Limit);
    private readonly ScreenDecoder _decoder = new("");
    private PacketReader _packets = new(default);

    public long BytesRead { get; private set; }

    public static async Task<RawViewer> ConnectAsync(ServerUnderTest server, string token)
    {
        var viewer = new RawViewer();
        await viewer._socket.ConnectAsync(new Uri($"ws://{server.Url.Authority}/v1/view?token={token}"), viewer._patience.Token);
        return viewer;
    }

    public Task SendAsync(byte[] bytes) =>
        _socket.SendAsync(bytes, WebSocketMessageType.Binary, endOfMessage: true, _patience.Token);

    public Task SendAsync(Func<PacketWriter, PacketWriter> write)
    {
        using var writer = new PacketWriter();
        write(writer).End();
        return SendAsync(writer.Written.ToArray());
    }

    /// <summary>The next packet of a type, or null if the server closes first.</summary>
    public async Task<PacketReader> NextAsync(PacketType? type)
    {
        while (await MoveNextAsync())
        {
            if (_packets.Type == type)
            {
                return _packets;
            }

            _decoder.Apply(_packets);
        }

        return null;
    }

    public async Task SeesAsync(string texts)
    {
        while (ScreenWatch.Texts(_decoder.Apply(await NextAsync(PacketType.Frame))) != texts)
        {
        }
    }

    public async Task<(int Status, string Reason)> ClosedAsync()
    {
        await NextAsync(type: null);
        await _socket
            .CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, _patience.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ((int)_socket.CloseStatus, _socket.CloseStatusDescription);
    }

    public void Dispose()
    {
        _socket.Dispose();
        _patience.Dispose();
    }

    private async Task<bool> MoveNextAsync()
    {
        if (_packets.MoveNext())
        {
            return true;
        }

        var message = new System.Buffers.ArrayBufferWriter<byte>();
        for (var isWhole = false; !isWhole;)
        {
            var part = await _socket.ReceiveAsync(message.GetMemory(4096), _patience.Token);
            message.Advance(part.Count);
            isWhole = part.EndOfMessage;
        }

        BytesRead += message.WrittenCount;
        return (_packets = new PacketReader(message.WrittenMemory)).MoveNext();
    }
}
