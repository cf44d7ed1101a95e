using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// The C# API to one busy group, and to a server in another process, each beside direct sends to 1,000 players in this process.
/// The client and the server share the machine.
/// </summary>
internal sealed class SendersBenchmark : Benchmark
{
    private const int Players = 1000;
    private const int SendersToOneGroup = 200;

    public override string Name => "senders";

    public override async Task RunAsync(Report report, bool quick)
    {
        var seconds = quick ? 1.5 : 4;
        using var scratch = new Scratch();
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch["embers"] });
        await using var server = await LocalServer.StartAsync(inThisProcess: false);
        var group = embers.Group("raid");

        Task<double> EmbeddedAsync() => Load.RateAsync(Players, seconds, player => Load.SendAsync(embers, player));
        Task<double> NetworkAsync() => Load.RateAsync(Players, seconds, player => Load.SendAsync(server.Embers, player));
        Task<double> OneGroupAsync() => Load.RateAsync(SendersToOneGroup, seconds, async sender =>
            (await group.SendAsync("line", Load.Line(sender))).EnsureAccepted());

        await Load.WarmUpAsync(4, EmbeddedAsync, NetworkAsync);
        var rates = await Report.MediansAsync(quick ? 3 : 5, EmbeddedAsync, NetworkAsync, OneGroupAsync);
        report.AddRatio("networkVsEmbedded", rates[1], rates[0], "a second");
        report.AddRatio("oneAudienceVsSends", rates[2], rates[0], "a second");

        var sends = 0;
        var before = GC.GetTotalAllocatedBytes(precise: true);
        await Load.RateAsync(Players, seconds, player =>
        {
            Interlocked.Increment(ref sends);
            return Load.SendAsync(server.Embers, player);
        });
        var allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        report.Add("clientBytesPerSend", (double)allocated / sends, "allocated by the HTTP client, with parsing the markup");
    }
}
