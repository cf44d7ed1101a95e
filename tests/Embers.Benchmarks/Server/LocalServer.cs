using System.Net.WebSockets;
using Embers.Actors;
using Embers.Host;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary><c>embers serve</c> with its default settings, in this process or in one of its own.</summary>
internal sealed class LocalServer : IAsyncDisposable
{
    private readonly Scratch _folder = new();
    private readonly CancellationTokenSource _stop = new();
    private EmbersProcess _process;
    private Task _serving = Task.CompletedTask;

    public HttpEmbers Embers { get; private set; }

    public string Key { get; private set; }

    public static async Task<LocalServer> StartAsync(bool inThisProcess, params string[] options)
    {
        var server = new LocalServer();
        var data = server._folder["data"];
        string[] args = ["serve", "--listen", "http://127.0.0.1:0", "--data", data, "--config", server._folder.Path, .. options];
        if (inThisProcess)
        {
            var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null) { Variable = _ => null };
            server._serving = Cli.RunAsync(Verbs.All(), args, terminal, server._stop.Token);
        }
        else
        {
            server._process = EmbersProcess.Start(server._folder.Path, args);
        }

        await Wait.Until(() => RunningServer.Find(data) is not null);
        server.Key = ServerKey.Find(data).Value;
        server.Embers = new HttpEmbers(RunningServer.Find(data), server.Key);
        return server;
    }

    /// <summary>Does some work for each number, a few dozen at a time.</summary>
    public static Task ForAsync(int count, Func<int, Task> work) =>
        Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 64 }, async (number, _) => await work(number));

    public static async Task<ClientWebSocket> ConnectAsync(Uri url)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new UriBuilder(url) { Scheme = "ws" }.Uri, CancellationToken.None);
        return socket;
    }

    public async Task<Uri> ViewUrlAsync(string player) =>
        ViewerLink.Resolve(Embers.Server, $"v1/view?token={(await Embers.CreateViewerTokenAsync(player)).Token}");

    public Task WaitUntilIdleAsync() => ProcessorTime.WaitUntilIdleAsync(_process.Id);

    public async ValueTask DisposeAsync()
    {
        Embers.Dispose();
        await _stop.CancelAsync();
        await _serving;
        _process?.Dispose();
        _stop.Dispose();
        _folder.Dispose();
    }
}
