using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>
/// Each read and each upkeep job on a log of ten million events and on one a tenth the size, on both databases. With --quick,
/// the larger has 300,000.
/// </summary>
internal sealed class AgedBenchmark : Benchmark
{
    private const int Senders = 100;
    private const int SendsPerSecond = 500;

    public override string Name => "aged";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        using var postgres = new PostgresServer();
        var events = quick ? 300_000 : 10_000_000;
        await CompareAsync(report, "Sqlite", events, size => new() { DataDirectory = scratch[$"{size}"] });
        await CompareAsync(report, "Postgres", events, _ => new() { DataDirectory = scratch["pg"], Postgres = postgres.NewDatabase() });
    }

    private static async Task CompareAsync(Report report, string database, int events, Func<int, EmbersOptions> place)
    {
        var small = await MeasureAsync(report, $"{database}Small", place(events / 10), events / 10);
        var large = await MeasureAsync(report, $"{database}Large", place(events), events);
        foreach (var (read, milliseconds) in large)
        {
            report.AddRatio($"{read}LargeVsSmall{database}", milliseconds, small[read], "ms");
        }
    }

    /// <summary>Reports the jobs, and gives the milliseconds of each read.</summary>
    private static async Task<Dictionary<string, double>> MeasureAsync(Report report, string name, EmbersOptions options, int events)
    {
        await AgedLog.WriteAsync(options, events);
        await using var embers = await EmbersEngine.StartAsync(options);
        var index = new SearchIndex(embers.Log.Database);
        var middle = DateTimeOffset.UtcNow - (AgedLog.AgeOf(events) / 2);
        var refusals = 0;
        await DelayBesideAsync(Task.Delay(TimeSpan.FromSeconds(3)));
        var usual = await DelayBesideAsync(Task.Delay(TimeSpan.FromSeconds(3)));

        await RunJobAsync("index", () => index.CatchUpAsync(Timeout.InfiniteTimeSpan, default));
        var reads = await TimeReadsAsync(embers, index, middle);
        await RunJobAsync("erase", async () => (await embers.Player("veteran0").EraseAsync()).EnsureAccepted());
        await RunJobAsync("prune", PruneAsync);
        await RunJobAsync("emptyPrune", PruneAsync);
        report.Add($"refusals{name}", refusals);
        return reads;

        async Task PruneAsync()
        {
            var settled = DateTimeOffset.UtcNow - embers.Node.Settings.Retries.KeyWindow;
            await new Pruner(embers.Log, Schedule.Instant(middle), settled).RunAsync(default);
        }

        async Task RunJobAsync(string job, Func<Task> work)
        {
            var running = Task.Run(() => Timing.MillisecondsAsync(work));
            var delay = await DelayBesideAsync(Task.WhenAll(running, Task.Delay(TimeSpan.FromSeconds(1))));
            report.AddRatio($"{job}DelayVsUsual{name}", delay, usual, $"ms at the 99th percentile; the job took {await running:#,0} ms");
        }

        async Task<double> DelayBesideAsync(Task job)
        {
            var delays = await Timing.SteadyAsync(SendsPerSecond, job, async number =>
            {
                var command = new OpenMessage(Audience.Player($"sender{number % Senders}"), Load.Line(number), "line");
                Interlocked.Add(ref refusals, await embers.SendOnceAsync(command) is Refused ? 1 : 0);
            });
            return Timing.Percentile(delays, 99);
        }
    }

    /// <summary>Each read is of one veteran after another. The first read wakes them.</summary>
    private static async Task<Dictionary<string, double>> TimeReadsAsync(EmbersEngine embers, SearchIndex index, DateTimeOffset middle)
    {
        using var log = ReplayLog.Over(embers.Log, TimeProvider.System);
        var cursor = (await embers.ReadFeedAsync(new() { After = FeedQuery.Now })).Next;
        (string Name, Func<string, Task> Read)[] reads =
        [
            ("wake", player => embers.Player(player).SendAsync("new", Load.Line(0))),
            ("outcome", player => embers.Player(player).GetOutcomeAsync("first")),
            ("unknownOutcome", player => embers.Player(player).GetOutcomeAsync("never").ContinueWith(_ => { }, TaskScheduler.Default)),
            ("screen", player => embers.GetScreenAsync(player)),
            ("pastScreen", player => log.ScreenAsync(player, middle)),
            ("newStory", player => log.WhyAsync(player, "new")),
            ("oldStory", player => log.WhyAsync(player, "first")),
            ("groupStory", player => log.WhyAsync(player, "news")),
            ("sessions", player => log.SessionsAsync(player)),
            ("eventPage", player => log.PageAsync(player)),
            ("feed", player => embers.ReadFeedAsync(new() { Player = player, After = cursor })),
            ("search", player => SearchBody.FindAsync(
                index, log, new(new SeenReplay(log)), new TextQuery(new Phrase($"founder{player[^1]}"), null, null),
                Timeout.InfiniteTimeSpan, default)),
        ];
        Dictionary<string, double> medians = [];
        foreach (var (name, read) in reads)
        {
            List<double> times = [];
            for (var turn = 0; turn < AgedLog.Veterans * (name == "wake" ? 1 : 5); turn++)
            {
                times.Add(await Timing.MillisecondsAsync(() => read($"veteran{turn % AgedLog.Veterans}")));
            }

            medians[name] = Timing.Percentile(times, 50);
        }

        return medians;
    }
}
