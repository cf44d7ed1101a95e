using System.Diagnostics;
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
