using System.Diagnostics;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>A search of a million events (a tenth of that with --quick), and what keeping the index costs senders.</summary>
internal sealed class SearchBenchmark : Benchmark
{
    private const int Players = 10_000;
    private const int Senders = 1000;

    // One that is rare and old, one that is in most events, common words in an order that is rare, and Chinese.
    private static readonly string[] Phrases = ["under the anvil", "has found", "crown has", "铁砧"];
    private static readonly string[] Loot = ["the Ember Crown", "a rusty sword", "three gold coins", "une épée brisée", "一把钥匙"];

    public override string Name => "search";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        await RunAsync(report, quick, "Sqlite", new() { DataDirectory = scratch["sqlite"] });
        using var postgres = new PostgresServer();
        await RunAsync(
            report, quick, "Postgres", new() { DataDirectory = scratch["postgres"], Postgres = postgres.NewDatabase() });
    }

    private static async Task RunAsync(Report report, bool quick, string database, EmbersOptions options)
    {
        var events = quick ? 100_000 : 1_000_000;
        await using var embers = await EmbersEngine.StartAsync(options);
        await Load.OnceEachAsync(events, async number =>
            (await embers.Player($"p{number % Players}").SendAsync("line", Line(number))).EnsureAccepted());

        var index = new SearchIndex(embers.Log.Database);
        var clock = Stopwatch.StartNew();
        await index.CatchUpAsync(Timeout.InfiniteTimeSpan, default);
        report.Add($"indexEventsPerSecond{database}", events / clock.Elapsed.TotalSeconds, "(catching up, with no senders)");

        using var log = ReplayLog.Over(embers.Log, TimeProvider.System);
        var times = await Report.MediansAsync(3, [.. Phrases.Select(phrase => Search(index, log, phrase))]);
        var each = string.Join(", ", Phrases.Zip(times, (phrase, time) => $"'{phrase}' {time:0}"));
        report.Add($"searchMs{database}", times.Max(), $"(the slowest first page, in {events:#,0} events: {each})");

        var seconds = quick ? 1.5 : 4;
        Task<double> SendAsync() => Load.RateAsync(Senders, seconds, player => Load.SendAsync(embers, player));
        async Task<double> SendBesideIndexAsync()
        {
            using var stop = new CancellationTokenSource();
            var indexing = index.RunAsync(failure => Console.Error.WriteLine(failure), stop.Token);
            var rate = await SendAsync();
            await stop.CancelAsync();
            await indexing;
            return rate;
        }

        var rates = await Report.MediansAsync(quick ? 3 : 5, SendBesideIndexAsync, SendAsync);
        report.AddRatio($"sendsWithIndexVsWithout{database}", rates[0], rates[1], "a second; at full load the index lags");
    }

    private static Message Line(int number) => number % 5000 == 7 && number < 50_000
        ? Message.FromMarkup("The crown has lain under the anvil: 在铁砧下面")
        : Message.FromMarkup(
            "<b>{name}</b> has found {loot}!", null, ("name", $"Player{number % Players}"), ("loot", Loot[number % Loot.Length]));

    private static Func<Task<double>> Search(SearchIndex index, ReplayLog log, string phrase) => async () =>
    {
        var clock = Stopwatch.StartNew();
        var query = new TextQuery(new Phrase(phrase), null, null);
        var page = await SearchBody.FindAsync(index, log, new(new SeenReplay(log)), query, Timeout.InfiniteTimeSpan, default);
        return page.Hits.Length >= 10
            ? clock.Elapsed.TotalMilliseconds
            : throw new InvalidOperationException($"'{phrase}' was missed.");
    };
}
