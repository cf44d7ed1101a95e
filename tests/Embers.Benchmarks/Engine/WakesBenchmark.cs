using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>First sends to players who have a log and are not in memory, and what each then takes of it.</summary>
internal sealed class WakesBenchmark : Benchmark
{
    private const int Players = 5000;

    public override string Name => "wakes";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var bytes = SendsBenchmark.EventBytes();
        var bytesEach = 0L;

        // The round that warms up also gives each player their log. Each system has taken one send before the clock starts.
        var rates = await Report.MediansAsync(
            quick ? 1 : 3,
            async () =>
            {
                await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch["embers"] });
                await Load.SendAsync(embers, -1);
                var before = Load.LiveBytes();
                var rate = await Load.OnceEachAsync(Players, player => Load.SendAsync(embers, player));
                bytesEach = (Load.LiveBytes() - before) / Players;
                return rate;
            },
            async () =>
            {
                await using var plugin = new TunedPlugin(scratch["plugin.db"]);
                await plugin.SendAsync(-1, bytes);
                Load.LiveBytes();
                return await Load.OnceEachAsync(Players, player => plugin.SendAsync(player, bytes));
            });

        report.AddRatio("wakesVsTunedPlugin", rates[0], rates[1], "a second");
        report.Add("kilobytesPerAwakePlayer", bytesEach / 1000.0, "(with one message showing)");
    }
}
