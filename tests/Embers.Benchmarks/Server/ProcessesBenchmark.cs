using System.Diagnostics;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>How long <c>embers send</c> takes, from starting the process to its end, with no server running.</summary>
internal sealed class ColdStartBenchmark : Benchmark
{
    public override string Name => "start";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var seconds = await Report.MediansAsync(5, async () =>
        {
            var clock = Stopwatch.StartNew();
            (await EmbersProcess.RunAsync(scratch.Path, "send", "alice", "100", Load.Markup)).Succeeded();
            return clock.Elapsed.TotalSeconds;
        });
        report.Add("coldSendSeconds", seconds[0]);
    }
}

/// <summary>
/// Sends over HTTP to servers whose log is in PostgreSQL. The senders, the nodes and the database all share this machine.
/// </summary>
internal sealed class PostgresBenchmark : Benchmark
{
    private const string Key = "the key of a benchmark's cluster";

    public override string Name => "postgres";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        using var postgres = new PostgresServer();
        report.Add("postgresSendsPerSecondOneNode", await RateAsync(postgres.NewDatabase(), 1));
        report.Add("postgresSendsPerSecondThreeNodes", await RateAsync(postgres.NewDatabase(), 3));
    }

    private static async Task<double> RateAsync(string connection, int count)
    {
        using var scratch = new Scratch();
        string[] addresses = [.. Enumerable.Range(0, count).Select(_ => $"127.0.0.1:{FreePort.Next()}")];
        var nodes = Array.ConvertAll(addresses, address =>
            EmbersProcess.Start(
                scratch.Path,
                [
                    "serve", "--listen", "http://127.0.0.1:0", "--key", Key, "--postgres", connection, "--cluster",
                    address, "--seed",
                    addresses[0],
                ]));
        try
        {
            var clients = await Task.WhenAll(nodes.Select(async node =>
                new HttpEmbers(new((await node.WaitForLineAsync("is listening")).Split(' ')[^1]), Key)));
            Task<double> RateAsync(int seconds) =>
                Load.RateAsync(1000, seconds, player => Load.SendAsync(clients[player % count], player));
            await RateAsync(15);
            return (await Report.MediansAsync(3, () => RateAsync(4)))[0];
        }
        finally
        {
            Array.ForEach(nodes, node => node.Dispose());
        }
    }
}
