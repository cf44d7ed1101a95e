using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Embers.Benchmarks;

/// <summary>
/// From an HTTP request for one group message until the last of 2,000 WebSockets has it. Ours is synced to disk first. SignalR
/// stores nothing, and sends the bytes that our viewers got, in its binary protocol. The same plain sockets read both.
/// </summary>
internal sealed class BroadcastBenchmark : Benchmark
{
    private const int Viewers = 2000;
    private const string Words = "The gate is falling";

    public override string Name => "broadcast";

    public override async Task RunAsync(Report report, bool quick)
    {
        await using var server = await LocalServer.StartAsync(inThisProcess: true);
        await using var signalR = await StartSignalRAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(signalR.Urls.Single()),
        };
        using Crowd ours = new(), theirs = new();
        await LocalServer.ForAsync(Viewers, async number =>
        {
            (await server.Embers.Player($"p{number}").JoinAsync("raid")).EnsureAccepted();
            ours.Add(await LocalServer.ConnectAsync(await server.ViewUrlAsync($"p{number}")));
            var socket = await LocalServer.ConnectAsync(new Uri(http.BaseAddress, "hub"));
            await socket.SendAsync(
                "{\"protocol\":\"messagepack\",\"version\":1}\u001e"u8.ToArray(), WebSocketMessageType.Text, true, default);
            theirs.Add(socket);
        });
        await Wait.Until(() => RaidHub.Members == Viewers);

        var sent = 0;
        Message Call() => Message.FromMarkup($"<shake><color col=#ff8800>{Words}, wave {{n}}!", 1200, ("n", $"{++sent}"));
        var rates = await Report.MediansAsync(
            quick ? 101 : 401,
            () => ours.RateAsync(async () => (await server.Embers.Group("raid").SendAsync("call", Call())).EnsureAccepted()),
            () => theirs.RateAsync(async () =>
                (await http.PostAsync("send", new ByteArrayContent(ours.Sample))).EnsureSuccessStatusCode()));

        report.AddRatio("broadcastVsSignalR", rates[0], rates[1], "broadcasts a second");
        report.Add("broadcastMs", 1000 / rates[0], $"until the last of {Viewers} viewers has {ours.Sample.Length} bytes");
    }

    private static async Task<WebApplication> StartSignalRAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddSignalR().AddMessagePackProtocol();
        var app = builder.Build();
        app.MapHub<RaidHub>("/hub");
        app.MapPost("/send", async (HttpRequest request, IHubContext<RaidHub> hub) =>
        {
            var bytes = new byte[request.ContentLength.Value];
            await request.Body.ReadExactlyAsync(bytes);
            await hub.Clients.Group("raid").SendAsync("show", bytes);
        });
        await app.StartAsync();
        return app;
    }

    internal sealed class RaidHub : Hub
    {
        private static int _members;

        public static int Members => _members;

        public override async Task OnConnectedAsync()
        {
            await Groups.AddToGroupAsync(Context.ConnectionId, "raid");
            Interlocked.Increment(ref _members);
        }
    }

    /// <summary>Sockets that count each message with the words in it, and so no greeting or ping.</summary>
    private sealed class Crowd : IDisposable
    {
        private static readonly byte[] Marker = Encoding.UTF8.GetBytes(Words);

        private readonly ConcurrentBag<WebSocket> _sockets = [];
        private TaskCompletionSource<long> _lastHasIt;
        private int _waiting;

        public byte[] Sample { get; private set; }

        public void Add(WebSocket socket)
        {
            _sockets.Add(socket);
            _ = ReadAsync(socket);
        }

        public async Task<double> RateAsync(Func<Task> send)
        {
            _waiting = Viewers;
            _lastHasIt = new(TaskCreationOptions.RunContinuationsAsynchronously);
            var started = Stopwatch.GetTimestamp();
            await send();
            return 1 / Stopwatch.GetElapsedTime(started, await _lastHasIt.Task.WaitAsync(Wait.Limit)).TotalSeconds;
        }

        public void Dispose() => Array.ForEach([.. _sockets], socket => socket.Dispose());

        private async Task ReadAsync(WebSocket socket)
        {
            for (var buffer = new byte[2048].AsMemory(); ;)
            {
                var message = buffer[..(await socket.ReceiveAsync(buffer, default)).Count];
                if (message.Span.IndexOf(Marker) >= 0 && Interlocked.Decrement(ref _waiting) == 0)
                {
                    Sample = message.ToArray();
                    _lastHasIt.SetResult(Stopwatch.GetTimestamp());
                }
            }
        }
    }
}
