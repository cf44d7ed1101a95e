using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>Commands that go on to a channel, beside direct sends, on one engine.</summary>
internal sealed class ChannelsBenchmark : Benchmark
{
    private const int Players = 1000;

    public override string Name => "channels";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var seconds = quick ? 1.5 : 4;
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch.Path });
        await Load.OnceEachAsync(Players, async player =>
        {
            var step = new QueuedMessage(Load.Line(player).WithDuration(Duration.Forever), "line");
            (await embers.Player($"u{player}").Channel("hud").EnqueueAsync([[step]])).EnsureAccepted();
        });

        await Load.WarmUpAsync(2, SendsAsync, EnqueuesAsync, UpdatesAsync);
        var rates = await Report.MediansAsync(quick ? 3 : 5, SendsAsync, EnqueuesAsync, UpdatesAsync);

        report.AddRatio("enqueuesVsSends", rates[1], rates[0], "a second");
        report.AddRatio("stepUpdatesVsSends", rates[2], rates[0], "a second");

        Task<double> SendsAsync() => Load.RateAsync(Players, seconds, player => Load.SendAsync(embers, player));

        Task<double> UpdatesAsync() => Load.RateAsync(Players, seconds, async player =>
            (await embers.Player($"u{player}").UpdateAsync("line", Load.Line(player))).EnsureAccepted());

        // The queues are emptied after each round, off the clock, so that none reaches its limit.
        async Task<double> EnqueuesAsync()
        {
            var rate = await Load.RateAsync(Players, seconds, async player =>
                (await embers.Player($"q{player}").Channel("quest").EnqueueAsync([[Load.Line(player)]])).EnsureAccepted());
            await Load.OnceEachAsync(Players, player => embers.ExecuteAsync(new StopQueue(Audience.Player($"q{player}"))));
            return rate;
        }
    }
}
