using System.Diagnostics;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// 100,000 channels that sleep with a deadline: what they take of memory, and how late an ending among them is heard.
/// </summary>
internal sealed class SleepersBenchmark : Benchmark
{
    private const int Channels = 100_000;
    private const int TicksInADay = 20 * 60 * 60 * 24;

    public override string Name => "sleepers";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        await using var embers = await EmbersEngine.StartAsync(
            new() { DataDirectory = scratch.Path, Settings = "embers.entities.sleep-after = 500ms" });
        await QueueAsync(embers, from: -1000, count: 1000, TicksInADay);
        var before = Load.LiveBytes();
        await QueueAsync(embers, from: 0, Channels, TicksInADay);
        report.Add("bytesPerSleepingChannel", (Load.LiveBytes() - before) / (double)Channels);

        var cursor = (await embers.ReadFeedAsync(new() { After = FeedQuery.Now })).Next;
        await QueueAsync(embers, from: Channels, count: 100, ticks: 100);
        var latest = TimeSpan.Zero;
        for (var heard = 0; heard < 100;)
        {
            var query = new FeedQuery { After = cursor, Types = [FeedEventType.Expired], Wait = TimeSpan.FromSeconds(30) };
            var page = await embers.ReadFeedAsync(query);
            var lateness = DateTimeOffset.UtcNow - page.Events[0].At;
            latest = lateness > latest ? lateness : latest;
            heard += page.Events.Length;
            cursor = page.Next;
        }

        report.Add("sleepingEndingToFeedMs", latest.TotalMilliseconds, "(the latest of 100)");
    }

    /// <summary>Queues a step for each of some new players, and waits until they all sleep.</summary>
    private static async Task QueueAsync(EmbersEngine embers, int from, int count, int ticks)
    {
        await Load.OnceEachAsync(count, async i =>
            (await embers.Player($"p{from + i}").Channel("quest").EnqueueAsync([[Load.Line(i, ticks)]])).EnsureAccepted());
        var started = Stopwatch.GetTimestamp();
        while (((Akka.Actor.ActorRefWithCell)embers.Node.Region).Children.Any()
            && Stopwatch.GetElapsedTime(started).TotalSeconds < 60)
        {
            await Task.Delay(50);
        }
    }
}
