using System.Collections.Concurrent;
using System.Globalization;
using System.Net.WebSockets;
using Embers.Testing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Embers.Benchmarks;

/// <summary>
/// What a studio would build instead: an ASP.NET server, in a process of its own, that adds each message to its player's Redis
/// stream and then sends it by SignalR. Its client batches sends into binary requests.
/// </summary>
internal sealed class RedisSignalR : IDisposable
{
    /// <summary>The argument that makes this program that server.</summary>
    public const string Verb = "--serve-peer";

    private static readonly ConcurrentDictionary<int, ISingleClientProxy> Viewers = [];

    private readonly Scratch _folder = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly EmbersProcess _process;
    private readonly Batcher<(int Player, byte[] Bytes)> _sends;

    private RedisSignalR()
    {
        _process = EmbersProcess.StartProgram(_folder.Path, [Environment.ProcessPath, Verb]);
        _sends = new(lanes: 2, PostAsync);
    }

    public static async Task<RedisSignalR> StartAsync()
    {
        var peer = new RedisSignalR();
        peer._http.BaseAddress = new Uri(await peer._process.WaitForLineAsync("http://"));
        return peer;
    }

    /// <summary>Serves until its input closes.</summary>
    public static async Task ServeAsync()
    {
        using var redis = new RedisStreams(Environment.CurrentDirectory);
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddSignalR(hub => hub.ClientTimeoutInterval = TimeSpan.FromHours(1)).AddMessagePackProtocol();
        await using var app = builder.Build();
        app.MapHub<PlayerHub>("/hub");
        app.MapPost("/send", async (HttpRequest request) =>
        {
            var body = new byte[request.ContentLength.Value];
            await request.Body.ReadExactlyAsync(body);
            using var reader = new BinaryReader(new MemoryStream(body));
            List<Task> sends = [];
            while (reader.BaseStream.Position < body.Length)
            {
                sends.Add(DeliverAsync(redis, player: reader.ReadInt32(), reader.ReadBytes(reader.ReadInt32())));
            }

            await Task.WhenAll(sends);
        });
        await app.StartAsync();
        Console.WriteLine(app.Urls.Single());
        await Task.Run(Console.ReadLine);
    }

    public async Task<WebSocket> ConnectAsync(int player)
    {
        var socket = await LocalServer.ConnectAsync(new Uri(_http.BaseAddress, $"hub?player={player}"));
        await socket.SendAsync("{\"protocol\":\"messagepack\",\"version\":1}\u001e"u8.ToArray(), WebSocketMessageType.Text, true, default);
        return socket;
    }

    public Task SendAsync(int player, byte[] bytes) => _sends.AddAsync((player, bytes));

    public void Dispose()
    {
        _sends.Dispose();
        _http.Dispose();
        _process.Input.Close();
        _process.WaitForExitAsync().Wait();
        _process.Dispose();
        _folder.Dispose();
    }

    private static async Task DeliverAsync(RedisStreams redis, int player, byte[] bytes)
    {
        await redis.SendAsync(player, bytes);
        await Viewers[player].SendAsync("show", bytes);
    }

    private async Task PostAsync(List<(int Player, byte[] Bytes)> batch)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        foreach (var (player, bytes) in batch)
        {
            writer.Write(player);
            writer.Write(bytes.Length);
            writer.Write(bytes);
        }

        using var reply = await _http.PostAsync("send", new ByteArrayContent(body.GetBuffer(), 0, (int)body.Length));
        reply.EnsureSuccessStatusCode();
    }

    internal sealed class PlayerHub : Hub
    {
        public override Task OnConnectedAsync()
        {
            var player = int.Parse(Context.GetHttpContext().Request.Query["player"], CultureInfo.InvariantCulture);
            Viewers[player] = Clients.Client(Context.ConnectionId);
            return Task.CompletedTask;
        }
    }
}
