using System.Diagnostics;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// Ten minutes in which fifty new players a second arrive, watch, read, and leave for good. The settings are the defaults.
/// </summary>
internal sealed class SoakBenchmark : Benchmark
{
    public override string Name => "soak";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch.Path });
        var clock = Stopwatch.StartNew();
        var visits = new Queue<Task>();
        var arrived = 0;
        var heap = new double[11];
        var resident = new double[11];
        for (var minute = 1; minute <= 10; minute++)
        {
            for (; clock.Elapsed.TotalMinutes < minute; await Task.Delay(100))
            {
                while (arrived < clock.Elapsed.TotalSeconds * 50)
                {
                    visits.Enqueue(VisitAsync(embers, arrived++));
                }

                (await embers.Everyone.SendAsync("clock", Load.Line(arrived))).EnsureAccepted();
                while (visits.TryPeek(out var oldest) && oldest.IsCompleted)
                {
                    await visits.Dequeue();
                }
            }

            heap[minute] = Load.LiveBytes() / 1e6;
            resident[minute] = Environment.WorkingSet / 1e6;
            Console.Error.WriteLine(
                FormattableString.Invariant($"minute {minute}: {heap[minute]:0.0} MB of heap, {resident[minute]:0} MB resident"));
        }

        await Task.WhenAll(visits);

        // By the sixth minute players have begun to sleep, and keys to be forgotten, as fast as they come.
        report.AddRatio("soakHeapEndVsMinuteSix", heap[10], heap[6], "MB");
        report.AddRatio("soakResidentEndVsMinuteSix", resident[10], resident[6], "MB");
    }

    private static async Task VisitAsync(IEmbers embers, int number)
    {
        var player = embers.Player($"p{number}");
        using var leaving = new CancellationTokenSource();
        var watching = player.WatchAsync(leaving.Token).CountAsync().AsTask();
        (await player.JoinAsync($"party{number / 5}")).EnsureAccepted();
        (await player.Channel("intro").EnqueueAsync([[Load.Line(number, 40)], [Load.Line(number, 40)]])).EnsureAccepted();
        for (var second = 0; second < 10; second++)
        {
            (await (second == 5 ? embers.Group($"party{number / 5}") : player).SendAsync(Load.Line(number, 30))).EnsureAccepted();
            await Task.Delay(1000);
        }

        await leaving.CancelAsync();
        await ((Task)watching).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
