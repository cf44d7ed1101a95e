using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// Sends over HTTP to one node and to three, each with its log in PostgreSQL. The senders, the nodes and the database all share
/// this machine, so the ratio shows what clustering costs, and not how it scales.
/// </summary>
internal sealed class ClusterBenchmark : Benchmark
{
    public override string Name => "postgres";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var postgres = new PostgresServer();
        var one = await MeasureAsync(postgres, count: 1, warmUpSeconds: quick ? 15 : 25, quick);
        var three = await MeasureAsync(postgres, count: 3, warmUpSeconds: quick ? 45 : 75, quick);

        report.Add("postgresSendsPerSecondOneNode", one);
        report.Add("postgresSendsPerSecondThreeNodes", three);
        report.AddRatio("threeNodesVsOne", three, one, "a second");
    }

    /// <summary>
    /// The two do not take turns, since nodes that rest catch up on their search index, on the cores of those that are measured.
    /// Each process compiles its own code, and does so for a good while under load.
    /// </summary>
    private static async Task<double> MeasureAsync(PostgresServer postgres, int count, int warmUpSeconds, bool quick)
    {
        using var nodes = new Nodes(postgres.NewDatabase(), count);
        await nodes.ConnectAsync();
        await nodes.WakePlayersAsync();
        await nodes.RateAsync(warmUpSeconds);
        return (await Report.MediansAsync(quick ? 3 : 5, () => nodes.RateAsync(quick ? 2 : 4)))[0];
    }

    /// <summary>Server processes on one database. Each sender keeps to one of them, whichever holds its player.</summary>
    private sealed class Nodes : IDisposable
    {
        private const string Key = "the key of a benchmark's cluster";
        private const int Players = 1000;

        private readonly Scratch _folder = new();
        private readonly EmbersProcess[] _processes;
        private HttpEmbers[] _clients = [];

        public Nodes(string connection, int count)
        {
            string[] serve = ["serve", "--listen", "http://127.0.0.1:0", "--key", Key, "--postgres", connection, "--cluster"];
            _processes =
            [
                .. Enumerable.Range(0, count)
                    .Select(_ => EmbersProcess.Start(_folder.Path, [.. serve, $"127.0.0.1:{FreePort.Next()}"])),
            ];
        }

        public async Task ConnectAsync() => _clients = await Task.WhenAll(_processes.Select(async node =>
            new HttpEmbers(new((await node.WaitForLineAsync("is listening")).Split(' ')[^1]), Key)));

        /// <summary>A few at a time, since a new cluster first has to place its shards.</summary>
        public Task WakePlayersAsync() => LocalServer.ForAsync(Players, SendAsync);

        public Task<double> RateAsync(int seconds) => Load.RateAsync(Players, seconds, SendAsync);

        public void Dispose()
        {
            Array.ForEach(_clients, client => client.Dispose());
            Array.ForEach(_processes, node => node.Dispose());
            _folder.Dispose();
        }

        private Task SendAsync(int player) => Load.SendAsync(_clients[player % _clients.Length], player);
    }
}
