using System.Diagnostics;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>Time and memory at ten times the size, over those at the usual size. Ten is growth in step with the job.</summary>
internal sealed class GrowthBenchmark : Benchmark
{
    public override string Name => "growth";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        await CompareAsync(report, "Players", 10_000, rounds: 1, (embers, players) => Load.OnceEachAsync(players, async player =>
        {
            await Load.SendAsync(embers, player);
            await Load.SendAsync(embers, player);
        }));
        await CompareAsync(report, "Steps", 1000, rounds: 3, async (embers, steps) =>
        {
            var alice = embers.Player("alice");
            for (var queued = 0; queued < steps; queued += 100)
            {
                var hundred = Enumerable.Range(0, 100).Select(i => new QueuedMessage[] { Load.Line(i) });
                (await alice.Channel("long").EnqueueAsync(hundred)).EnsureAccepted();
            }

            await alice.GetScreenAsync(DateTimeOffset.UtcNow.AddYears(1));
        });
        await CompareAsync(report, "Characters", 5000, rounds: 3, async (embers, characters) =>
        {
            var markup = string.Concat(Enumerable.Repeat("<wave>Lorem ipsum dolor sit amet,</wave> elit sed. ", characters / 50));
            for (var player = 0; player < 100; player++)
            {
                (await embers.Player($"p{player}").SendAsync(Message.FromMarkup(markup))).EnsureAccepted();
            }
        });
    }

    private static async Task CompareAsync(Report report, string what, int usual, int rounds, Func<IEmbers, int, Task> work)
    {
        var bytes = new Dictionary<int, long>();
        var seconds = await Report.MediansAsync(rounds, () => TimeAsync(usual), () => TimeAsync(usual * 10));
        report.AddRatio($"timeAtTenTimesThe{what}", seconds[1] * 1000, seconds[0] * 1000, "ms");
        report.AddRatio($"memoryAtTenTimesThe{what}", bytes[usual * 10] / 1000.0, bytes[usual] / 1000.0, "KB");

        async Task<double> TimeAsync(int size)
        {
            using var scratch = new Scratch();
            await using var embers = await EmbersEngine.StartAsync(
                new() { DataDirectory = scratch.Path, Settings = "embers.limits.waiting-steps = 10000" });
            await Load.SendAsync(embers, -1);
            var before = Load.LiveBytes();
            var clock = Stopwatch.StartNew();
            await work(embers, size);
            clock.Stop();
            bytes[size] = Load.LiveBytes() - before;
            return clock.Elapsed.TotalSeconds;
        }
    }
}
