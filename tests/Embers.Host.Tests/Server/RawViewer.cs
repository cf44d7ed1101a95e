using System.Net.WebSockets;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>A viewer's socket that reads only when it is told to.</summary>
internal sealed class RawViewer : IDisposable
{
    private readonly ClientWebSocket _socket = new();
    private readonly CancellationTokenSource _patience = new(Wait.Limit);
    private readonly ScreenDecoder _decoder = new("");
    private PacketReader _packets = new(default);

    public long BytesRead { get; private set; }

    /// <summary>The types of the packets that it has read.</summary>
    public HashSet<PacketType> Types { get; } = [];

    public static Task<RawViewer> ConnectAsync(ServerUnderTest server, string token) =>
        ConnectAsync(new Uri($"ws://{server.Url.Authority}/v1/view?token={token}"), _ => { });

    /// <summary>Gives the token as a page's script does.</summary>
    public static Task<RawViewer> AsBrowserAsync(ServerUnderTest server, string token) =>
        ConnectAsync(new Uri($"ws://{server.Url.Authority}/v1/view"), options =>
        {
            options.AddSubProtocol("embers");
            options.AddSubProtocol($"embers.token.{token}");
        });

    public static async Task<RawViewer> ConnectAsync(
        Uri url, Action<ClientWebSocketOptions> set, HttpMessageInvoker carrier = null)
    {
        var viewer = new RawViewer();
        if (carrier is null)
        {
            viewer._socket.Options.Proxy = null;
        }

        set(viewer._socket.Options);
        await viewer._socket.ConnectAsync(url, carrier, viewer._patience.Token);
        return viewer;
    }

    public static byte[] BytesOf(ViewerInput[] inputs)
    {
        using var writer = new PacketWriter();
        Array.ForEach(inputs, input => input.WriteTo(writer));
        return writer.Written.ToArray();
    }

    /// <summary>
    /// Returns once the server has dealt with the input, which it shows by answering a Clock that was sent after.
    /// </summary>
    public async Task InputAsync(params ViewerInput[] inputs)
    {
        await SendAsync(BytesOf(inputs));
        await SendAsync(packet => packet.Begin(PacketType.Clock).Long(0));
        Assert.NotNull(await NextAsync(PacketType.Clock));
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
            Types.Add(_packets.Type);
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

    /// <summary>Reads until it is disposed, however long that is. A socket answers pings only while it is read.</summary>
    public void KeepReading()
    {
        _patience.CancelAfter(Timeout.InfiniteTimeSpan);
        _ = NextAsync(type: null);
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
