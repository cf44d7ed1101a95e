using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>Commands that go on to a channel, beside direct sends, on one engine.</summary>
internal sealed class ChannelsBenchmark : Benchmark
{
    private const int Players = 1000;
    private const int SendersToOneChannel = 200;
    private const int EnqueuesBetweenClears = 750;

    public override string Name => "channels";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var enqueued = 0;
        var seconds = quick ? 1.5 : 4;
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch.Path });
        await Load.OnceEachAsync(Players, async player =>
        {
            var step = new QueuedMessage(Load.Line(player).WithDuration(Duration.Forever), "line");
            (await embers.Player($"u{player}").Channel("hud").EnqueueAsync([[step]])).EnsureAccepted();
        });

        await Load.WarmUpAsync(2, SendsAsync, EnqueuesAsync, UpdatesAsync);
        var rates = await Report.MediansAsync(quick ? 3 : 5, SendsAsync, EnqueuesAsync, UpdatesAsync, OneChannelAsync);
        report.AddRatio("enqueuesVsSends", rates[1], rates[0], "a second");
        report.AddRatio("stepUpdatesVsSends", rates[2], rates[0], "a second");
        report.AddRatio("oneChannelVsSends", rates[3], rates[0], "a second");

        Task<double> SendsAsync() => Load.RateAsync(Players, seconds, player => Load.SendAsync(embers, player));

        Task<double> UpdatesAsync() => Load.RateAsync(Players, seconds, async player =>
            (await embers.Player($"u{player}").UpdateAsync("line", Load.Line(player))).EnsureAccepted());

        // The queue is cleared now and then, on the clock, so that it never reaches its limit.
        Task<double> OneChannelAsync()
        {
            var channel = embers.Group("raid").Channel("chat");
            return Load.RateAsync(SendersToOneChannel, seconds, async sender =>
            {
                if (Interlocked.Increment(ref enqueued) % EnqueuesBetweenClears == 0)
                {
                    (await channel.ClearAsync()).EnsureAccepted();
                }

                (await channel.EnqueueAsync([[Load.Line(sender)]])).EnsureAccepted();
            });
        }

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
