using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// The processor time of a step that is queued over HTTP and plays out: on a lone node, and on the busiest of several, with the
/// requests spread evenly. They all share this machine, so a rate could not show how a cluster scales. Without --quick, also six.
/// </summary>
internal sealed class ClusterBenchmark : Benchmark
{
    private const int StepsPerSecond = 1500;

    public override string Name => "cluster";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var postgres = new PostgresServer();
        var one = await MeasureAsync(postgres, count: 1, quick);
        var three = await MeasureAsync(postgres, count: 3, quick);
        report.AddRatio("scaleOutThree", one.Node, three.Node, "µs a step");
        report.Add("postgresMicrosecondsPerStep", three.Postgres, "its own, beside three nodes");
        if (!quick)
        {
            report.AddRatio("scaleOutSix", one.Node, (await MeasureAsync(postgres, count: 6, quick)).Node, "µs a step");
        }
    }

    /// <summary>Microseconds for each step. Each process compiles its own code, and does so for a good while under load.</summary>
    private static async Task<(double Node, double Postgres)> MeasureAsync(PostgresServer postgres, int count, bool quick)
    {
        using var nodes = new Nodes(postgres.NewDatabase(), count);
        await nodes.ConnectAsync();
        await nodes.WakePlayersAsync();
        await nodes.PlayAsync(seconds: 10 + (10 * count));

        var before = nodes.ProcessorTimes();
        var postgresBefore = postgres.ProcessorTime();
        var steps = await nodes.PlayAsync(seconds: quick ? 10 : 30);
        var busiest = nodes.ProcessorTimes().Zip(before, (after, first) => after - first).Max();
        return (busiest.TotalMicroseconds / steps, (postgres.ProcessorTime() - postgresBefore).TotalMicroseconds / steps);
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
        public Task WakePlayersAsync() => LocalServer.ForAsync(Players, QueueAsync);

        /// <summary>Gives the number of steps.</summary>
        public async Task<int> PlayAsync(int seconds)
        {
            var time = Task.Delay(TimeSpan.FromSeconds(seconds));
            return (await Timing.SteadyAsync(StepsPerSecond, time, number => QueueAsync(number % Players))).Count;
        }

        public TimeSpan[] ProcessorTimes() => Array.ConvertAll(_processes, node => ProcessorTime.Of(node.Id));

        public void Dispose()
        {
            Array.ForEach(_clients, client => client.Dispose());
            Array.ForEach(_processes, node => node.Dispose());
            _folder.Dispose();
        }

        private Task QueueAsync(int player) => Load.PlayAsync(_clients[player % _clients.Length], player);
    }
}
