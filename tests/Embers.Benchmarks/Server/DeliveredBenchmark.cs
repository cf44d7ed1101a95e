using System.Buffers.Text;
using System.Net.WebSockets;
using Embers.Actors;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>
/// The whole job: a send over HTTP that is on disk, acknowledged, and received by its player's viewer. The same plain sockets read
/// from Embers and from <see cref="RedisSignalR"/>. Senders, servers and viewers share the machine.
/// </summary>
internal sealed class DeliveredBenchmark : Benchmark
{
    private const int Players = 1000;
    private const int HudPlayers = 500;
    private const int ChangesPerSecond = 10;

    public override string Name => "delivered";

    public override async Task RunAsync(Report report, bool quick)
    {
        var seconds = quick ? 2 : 4;
        await using var server = await LocalServer.StartAsync(inThisProcess: false);
        using var peer = await RedisSignalR.StartAsync();
        using var ours = new Side(async (player, message) =>
            (await server.Embers.Player($"p{player}").SendAsync("line", message)).EnsureAccepted());
        using var theirs = new Side((player, message) => peer.SendAsync(player, message.ToNbt().ToArray()));
        await LocalServer.ForAsync(Players, async player =>
        {
            ours.Viewers[player] = new Viewer(await LocalServer.ConnectAsync(await server.ViewUrlAsync($"p{player}")));
            theirs.Viewers[player] = new Viewer(await peer.ConnectAsync(player));
        });
        await Task.Delay(TimeSpan.FromSeconds(1));

        // Latency comes first. After a full load, our search index has a backlog that it would work off beside either side.
        Func<Task<double>> DelayOf(Side side) => async () =>
        {
            var time = Task.Delay(TimeSpan.FromSeconds(seconds));
            var delays = await Timing.SteadyAsync(HudPlayers * ChangesPerSecond, time, number => side.DeliverAsync(number % HudPlayers));
            await server.WaitUntilIdleAsync();
            return Timing.Percentile(delays, 99);
        };
        await Load.WarmUpAsync(4, DelayOf(ours), DelayOf(theirs));
        var delays = await Report.MediansAsync(quick ? 3 : 5, DelayOf(ours), DelayOf(theirs));
        report.AddRatio("latencyVsRedisSignalR", delays[1], delays[0], "ms at the 99th percentile, theirs over ours");

        Func<Task<double>> RateOf(Side side) => async () =>
        {
            var rate = await Load.RateAsync(Players, seconds, side.DeliverAsync);
            await server.WaitUntilIdleAsync();
            return rate;
        };
        var rates = await Report.MediansAsync(quick ? 3 : 5, RateOf(ours), RateOf(theirs));
        report.AddRatio("deliveredVsRedisSignalR", rates[0], rates[1], "a second");
    }

    /// <summary>A way to send, and the viewers that it reaches.</summary>
    private sealed class Side(Func<int, Message, Task> send) : IDisposable
    {
        private long _sent;

        public Viewer[] Viewers { get; } = new Viewer[Players];

        public Task DeliverAsync(int player)
        {
            var number = Interlocked.Increment(ref _sent);
            var received = Viewers[player].ExpectAsync(number);
            return Task.WhenAll(send(player, Message.FromMarkup(Load.Markup, 6000, ("name", $"Player#{number}."))), received);
        }

        public void Dispose() => Array.ForEach(Viewers, viewer => viewer?.Socket.Dispose());
    }

    /// <summary>Reads the numbers in its messages. A later one replaces an earlier, so it stands for that too.</summary>
    private sealed class Viewer
    {
        private readonly Queue<(long Number, TaskCompletionSource Received)> _expected = [];

        public Viewer(WebSocket socket)
        {
            Socket = socket;
            _ = ReadAsync();
        }

        public WebSocket Socket { get; }

        public Task ExpectAsync(long number)
        {
            var received = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            lock (_expected)
            {
                _expected.Enqueue((number, received));
            }

            return received.Task;
        }

        private async Task ReadAsync()
        {
            for (var buffer = new byte[1 << 16].AsMemory(); ;)
            {
                Take(buffer[..(await Socket.ReceiveAsync(buffer, default)).Count].Span);
            }
        }

        private void Take(ReadOnlySpan<byte> bytes)
        {
            var marker = "Player#"u8;
            var start = bytes.LastIndexOf(marker);
            if (start < 0 || !Utf8Parser.TryParse(bytes[(start + marker.Length)..], out long newest, out _))
            {
                return;
            }

            lock (_expected)
            {
                while (_expected.TryPeek(out var first) && first.Number <= newest)
                {
                    _expected.Dequeue().Received.SetResult();
                }
            }
        }
    }
}
