using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// Acknowledged sends through the C# API. The peers store the very bytes that Embers does, made once beforehand.
/// </summary>
internal sealed class SendsBenchmark : Benchmark
{
    private const int Players = 1000;

    public override string Name => "sends";

    public static byte[] EventBytes() => EventFormat.Encode(
        new MessageOpened("line", Load.Line(500), DateTimeOffset.UtcNow) { At = DateTimeOffset.UtcNow, Key = RandomIds.Key() });

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var bytes = EventBytes();
        var seconds = quick ? 1.5 : 4;
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch["embers"] });
        await using var tuned = new TunedPlugin(scratch["tuned.db"]);
        using var redis = new RedisStreams(scratch.Path);
        using var bare = new BareSqlite(scratch["bare.db"]);

        Task<double> OursAsync() => Load.RateAsync(Players, seconds, player => Load.SendAsync(embers, player));
        Task<double> RedisAsync() => Load.RateAsync(Players, seconds, player => redis.SendAsync(player, bytes));
        Task<double> BareAsync() => Task.FromResult(bare.Rate(Players, seconds, bytes));
        Task<double> TunedAsync() => Load.RateAsync(Players, seconds, player => tuned.SendAsync(player, bytes));

        await Load.WarmUpAsync(quick ? 4 : 2, OursAsync, RedisAsync, TunedAsync);
        var rates = await Report.MediansAsync(quick ? 3 : 5, OursAsync, TunedAsync, RedisAsync, BareAsync);

        report.Add("sendsPerSecond", rates[0], $"({Players} players, events of {bytes.Length} bytes)");
        report.AddRatio("sendsVsTunedPlugin", rates[0], rates[1], "a second");
        report.AddRatio("sendsVsRedis", rates[0], rates[2], "a second");
        report.AddRatio("sendsVsBareSqlite", rates[0], rates[3], "a second");

        // Each message ends after one tick, so nearly every expiry is written within the same round.
        var expiring = await Report.MediansAsync(3, () =>
            Load.RateAsync(Players, seconds, async player =>
                (await embers.Player($"p{player}").SendAsync(Load.Line(player, ticks: 1))).EnsureAccepted()));
        report.Add("sendsPerSecondWithExpiry", expiring[0]);
    }
}
