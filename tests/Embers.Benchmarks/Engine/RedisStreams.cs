using System.Diagnostics;
using Embers.Testing;
using StackExchange.Redis;

namespace Embers.Benchmarks;

/// <summary>
/// A Redis that syncs before it answers. Its senders share one pipelined connection, which is the faster way to use it.
/// </summary>
internal sealed class RedisStreams : IDisposable
{
    private readonly Process _server;
    private readonly ConnectionMultiplexer _client;

    public RedisStreams(string folder)
    {
        var port = $"{FreePort.Next()}";
        _server = Process.Start(
            "redis-server",
            [
                "--bind", "127.0.0.1", "--port", port, "--dir", folder, "--logfile", "redis.log", "--save", "",
                "--appendonly", "yes", "--appendfsync", "always",
                "--auto-aof-rewrite-percentage",
                "0",
            ]);
        _client = ConnectionMultiplexer.Connect($"127.0.0.1:{port},abortConnect=false,asyncTimeout=60000");
    }

    public Task SendAsync(int player, byte[] bytes) => _client.GetDatabase().StreamAddAsync($"p{player}", "e", bytes);

    public void Dispose()
    {
        _client.Dispose();
        _server.Kill();
        _server.WaitForExit();
        _server.Dispose();
    }
}
