using System.Diagnostics;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>One player's log of a million events beside one of ten thousand.</summary>
internal sealed class SeekBenchmark : Benchmark
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public override string Name => "seek";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var largeEnd = await WriteAsync(scratch["large"], 1_000_000);
        var smallEnd = await WriteAsync(scratch["small"], 10_000);
        using ReplayLog large = ReplayLog.OpenFolder(scratch["large"]), small = ReplayLog.OpenFolder(scratch["small"]);
        var random = new Random(1);
        Func<Task<double>> Seeks(ReplayLog log, DateTimeOffset end) =>
            () => Load.RateAsync(1, 1, _ => log.ScreenAsync("p0", Start + ((end - Start) * random.NextDouble())));
        var rates = await Report.MediansAsync(quick ? 3 : 5, Seeks(large, largeEnd), Seeks(small, smallEnd));
        report.AddRatio("seekLargeVsSmall", rates[0], rates[1], "seeks a second");

        async Task<double> OverviewAsync()
        {
            var clock = Stopwatch.StartNew();
            var reader = await ScreenReader.OpenAsync(new SeenReplay(large), Text.Audience.Player("p0"), default) with { Now = largeEnd };
            await reader.SessionsAsync();
            if (await new Timeline(reader, Start, largeEnd, new Muting([])).ReadAsync())
            {
                throw new InvalidOperationException("A million events were drawn one by one.");
            }

            await Density.ReadAsync(reader, Start, largeEnd);
            return clock.Elapsed.TotalMilliseconds;
        }

        report.Add(
            "timelineOfAMillionEventsMs",
            (await Report.MediansAsync(3, OverviewAsync))[0],
            "(the console's view of the whole log)");
        var before = Load.LiveBytes();
        var peak = 0L;
        var exporting = Task.Run(() => large.ExportAsync("p0", Stream.Null));
        for (; !exporting.IsCompleted; await Task.WhenAny(exporting, Task.Delay(250)))
        {
            peak = Math.Max(peak, GC.GetTotalMemory(forceFullCollection: true) - before);
        }

        report.Add("exportPeakMegabytes", peak / 1e6, $"(of live heap, for {await exporting:#,0} events)");
    }

    private static async Task<DateTimeOffset> WriteAsync(string folder, int events)
    {
        var clock = new SteppedClock();
        var message = Load.Line(0);
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = folder, TimeProvider = clock });
        for (var sent = 0; sent < events; sent += 1000)
        {
            var replies = await Task.WhenAll(
                Enumerable
                    .Range(0, 1000)
                    .Select(i => embers.SendOnceAsync(new OpenMessage(Text.Audience.Player("p0"), message, $"m{i % 4}"))));
            Array.ForEach(replies, reply => reply.EnsureAccepted());
        }

        return clock.GetUtcNow();
    }

    // The engine reads its clock a few times for each command.
    private sealed class SteppedClock : TimeProvider
    {
        private long _readings;

        public override DateTimeOffset GetUtcNow() => Start.AddMilliseconds(Interlocked.Increment(ref _readings) * 0.9);
    }
}
