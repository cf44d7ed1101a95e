using System.Net;
using System.Net.Sockets;

namespace Embers.Host.Tests;

/// <summary>
/// A proxy on loopback that takes 10 ms each way, counts round trips, and drops the connection at some of them.
/// </summary>
internal sealed class SlowLink : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(10);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Uri _server;
    private int _requests;
    private int _drops;

    public SlowLink(Uri server)
    {
        _server = server;
        _listener.Start();
        Url = new Uri($"http://{_listener.LocalEndpoint}");
        _ = AcceptAsync();
    }

    public Uri Url { get; }

    /// <summary>Whether the reply to the request with this number, from 1, is lost after the server has acted.</summary>
    public Func<int, bool> LosesReplyTo { get; init; } = _ => false;

    public int RoundTrips => _requests;

    public int Drops => _drops;

    public void Dispose() => _listener.Dispose();

    private static async Task RelayAsync(Stream from, Stream to, Func<ReadOnlyMemory<byte>, bool> passes)
    {
        var buffer = new byte[1 << 20];
        while (await from.ReadAsync(buffer) is > 0 and var count && passes(buffer.AsMemory(0, count)))
        {
            await Task.Delay(Delay);
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task ServeAsync(TcpClient accepted)
    {
        using var client = accepted;
        using var server = new TcpClient();
        await server.ConnectAsync(_server.Host, _server.Port);
        var number = 0;
        await Task.WhenAny(
            RelayAsync(client.GetStream(), server.GetStream(), Count),
            RelayAsync(server.GetStream(), client.GetStream(), _ => Keeps()));

        bool Count(ReadOnlyMemory<byte> bytes)
        {
            if (bytes.Span.IndexOf(" HTTP/1.1\r\n"u8) >= 0)
            {
                number = Interlocked.Increment(ref _requests);
            }

            return true;
        }

        bool Keeps()
        {
            var isLost = LosesReplyTo(number);
            Interlocked.Add(ref _drops, isLost ? 1 : 0);
            return !isLost;
        }
    }
}
