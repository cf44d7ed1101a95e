using System.Diagnostics;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using JasperFx.Events;
using Marten;

namespace Embers.Benchmarks;

/// <summary>Sends on PostgreSQL: beside Marten on the same server, beside steps that play out, and over HTTP beside SQLite.</summary>
internal sealed class PostgresBenchmark : Benchmark
{
    private const int Players = 1000;

    public override string Name => "postgres";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var postgres = new PostgresServer();
        await MeasureEmbeddedAsync(report, postgres, quick);
        await MeasureServersAsync(report, postgres, quick);
    }

    private static async Task MeasureEmbeddedAsync(Report report, PostgresServer postgres, bool quick)
    {
        var seconds = quick ? 1.5 : 4;
        using var scratch = new Scratch();
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch.Path, Postgres = postgres.NewDatabase() });
        await using var marten = DocumentStore.For(options =>
        {
            options.Connection(postgres.NewDatabase());
            options.Events.StreamIdentity = StreamIdentity.AsString;
            options.Events.AppendMode = EventAppendMode.Quick;
        });
        await marten.Storage.ApplyAllConfiguredChangesToDatabaseAsync();
        using var appends = new Batcher<int>(lanes: 2, async players =>
        {
            await using var session = marten.LightweightSession();
            players.ForEach(player => session.Events.Append($"p{player}", new LineSent("line", Load.Markup, $"Player{player}")));
            await session.SaveChangesAsync();
        });

        Task<double> MartenAsync() => Load.RateAsync(Players, seconds, appends.AddAsync);
        async Task<double> SendsAsync()
        {
            var rate = await Load.RateAsync(Players, seconds, player => Load.SendAsync(embers, player));
            await Ledger.CatchUpAsync(embers.Log.Database, default);
            return rate;
        }

        // A step lasts one tick. The clock runs until every channel has written the end of its last.
        async Task<double> StepsAsync()
        {
            var steps = 0;
            var clock = Stopwatch.StartNew();
            await Load.RateAsync(Players, seconds, player =>
            {
                Interlocked.Increment(ref steps);
                return Load.PlayAsync(embers, player);
            });
            await Load.OnceEachAsync(Players, player => PlayedOutAsync(embers.Player($"q{player}")));
            var rate = steps / clock.Elapsed.TotalSeconds;
            await Ledger.CatchUpAsync(embers.Log.Database, default);
            return rate;
        }

        await Load.WarmUpAsync(2, SendsAsync, MartenAsync, StepsAsync);
        var rates = await Report.MediansAsync(quick ? 3 : 5, SendsAsync, MartenAsync, StepsAsync);
        report.AddRatio("postgresVsMarten", rates[0], rates[1], "a second");
        report.AddRatio("playedStepsVsSends", rates[2], rates[0], "a second");
    }

    private static async Task PlayedOutAsync(PlayerHandle player)
    {
        while ((await player.GetOutcomeAsync(Load.StepId)).State != MessageState.Ended)
        {
            await Task.Delay(25);
        }
    }

    private static async Task MeasureServersAsync(Report report, PostgresServer postgres, bool quick)
    {
        await using var onPostgres = await LocalServer.StartAsync(inThisProcess: false, "--postgres", postgres.NewDatabase());
        await using var onSqlite = await LocalServer.StartAsync(inThisProcess: false);
        Func<Task<double>> RateOf(LocalServer server) => async () =>
        {
            var rate = await Load.RateAsync(Players, quick ? 1.5 : 4, player => Load.SendAsync(server.Embers, player));
            await server.WaitUntilIdleAsync();
            return rate;
        };
        await Load.WarmUpAsync(2, RateOf(onPostgres), RateOf(onSqlite));
        var rates = await Report.MediansAsync(quick ? 3 : 5, RateOf(onPostgres), RateOf(onSqlite));
        report.AddRatio("postgresVsSqlite", rates[0], rates[1], "a second");
    }
}

/// <summary>Marten's event, which it stores as JSON.</summary>
public sealed record LineSent(string Id, string Markup, string Name);
