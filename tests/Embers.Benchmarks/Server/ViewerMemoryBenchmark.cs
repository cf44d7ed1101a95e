using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text;
using Embers.Actors;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>
/// The server's managed heap for each viewer of a player who is already awake. The viewers are bare sockets in the same process,
/// which add a few hundred bytes each to the figure; the system's socket buffers are not in it.
/// </summary>
internal sealed class ViewerMemoryBenchmark : Benchmark
{
    private const int Viewers = 2000;

    public override string Name => "viewers";

    public override async Task RunAsync(Report report, bool quick)
    {
        await using var server = await LocalServer.StartAsync(inThisProcess: true);
        var urls = new Uri[Viewers];
        var sockets = new ConcurrentBag<Socket>();
        await LocalServer.ForAsync(Viewers, async number =>
        {
            (await server.Embers.Player($"p{number}").SendAsync(Message.FromMarkup("<wave>Welcome"))).EnsureAccepted();
            urls[number] = await server.ViewUrlAsync($"p{number}");
        });

        var before = GC.GetTotalMemory(forceFullCollection: true);
        await LocalServer.ForAsync(Viewers, async number => sockets.Add(await ViewAsync(urls[number])));
        report.Add("bytesPerViewer", (GC.GetTotalMemory(forceFullCollection: true) - before) / Viewers);
        Array.ForEach([.. sockets], socket => socket.Dispose());
    }

    private static async Task<Socket> ViewAsync(Uri url)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(url.Host, url.Port);
        await socket.SendAsync(Encoding.ASCII.GetBytes(
            $"GET {url.PathAndQuery} HTTP/1.1\r\nHost: {url.Authority}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
            + $"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: {Convert.ToBase64String(new byte[16])}\r\n\r\n"));
        using var reader = new StreamReader(new NetworkStream(socket, ownsSocket: false), Encoding.Latin1);
        var seen = "";
        for (var buffer = new char[256]; !seen.Contains("Welcome", StringComparison.Ordinal);)
        {
            seen += await reader.ReadAsync(buffer) is > 0 and var count
                ? new string(buffer, 0, count)
                : throw new IOException(seen);
        }

        return socket;
    }
}
