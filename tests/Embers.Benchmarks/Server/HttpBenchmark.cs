using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>
/// The C# API against a server in another process, with 1,000 players: sends a second, and then, with a viewer on every player,
/// the time from a send to its viewer at half of the most that can be sent. Senders and viewers share the machine with the
/// server.
/// </summary>
internal sealed class HttpBenchmark : Benchmark
{
    private const int Players = 1000;

    public override string Name => "http";

    public override async Task RunAsync(Report report, bool quick)
    {
        var (rounds, time) = quick ? (3, TimeSpan.FromSeconds(1)) : (5, TimeSpan.FromSeconds(4));
        await using var server = await LocalServer.StartAsync(inThisProcess: false);
        var embers = server.Embers;

        // Both processes compile their hot paths in the first seconds.
        await FullLoadAsync(embers, TimeSpan.FromSeconds(12));
        report.Add("httpSendsPerSecond", (await Report.MediansAsync(rounds, () => FullLoadAsync(embers, time)))[0]);

        var delays = new ConcurrentQueue<double>();
        var watching = 0;
        using var stop = new CancellationTokenSource();
        var viewers = Task.WhenAll(Enumerable.Range(0, Players).Select(async number =>
        {
            var isFirst = true;
            await foreach (var screen in embers.WatchAsync($"p{number}", stop.Token))
            {
                var sent = long.Parse(screen.Messages[0].Message.Arguments[0].Value, CultureInfo.InvariantCulture);
                delays.Enqueue(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
                Interlocked.Add(ref watching, isFirst ? 1 : 0);
                isFirst = false;
            }
        }));
        await Wait.Until(() => watching == Players);
        var full = (await Report.MediansAsync(rounds, () => FullLoadAsync(embers, time)))[0];
        report.Add("httpSendsPerSecondWatched", full, "each one delivered to a viewer");

        await SteadyLoadAsync(embers, full / 2, time);
        delays.Clear();
        await SteadyLoadAsync(embers, full / 2, rounds * time);
        var sorted = delays.Order().ToArray();
        report.Add("sendToViewerP50Ms", sorted[sorted.Length / 2], $"at {full / 2:0} sends a second");
        report.Add("sendToViewerP99Ms", sorted[sorted.Length * 99 / 100], $"of {sorted.Length} deliveries");
        await stop.CancelAsync();
        await viewers.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task SendAsync(IEmbers embers, int number)
    {
        var message = Message.FromMarkup(
            "<wave><b>Quest done:</b></wave> <color col=gold>{n}</color>", 72_000, ("n", $"{Stopwatch.GetTimestamp()}"));
        (await embers.Player($"p{number % Players}").SendAsync("quest", message)).EnsureAccepted();
    }

    private static async Task<double> FullLoadAsync(IEmbers embers, TimeSpan time)
    {
        var clock = Stopwatch.StartNew();
        var count = 0;
        await Task.WhenAll(Enumerable.Range(0, Players).Select(async number =>
        {
            do
            {
                await SendAsync(embers, number);
                Interlocked.Increment(ref count);
            }
            while (clock.Elapsed < time);
        }));
        return count / clock.Elapsed.TotalSeconds;
    }

    // Sends go out by the clock and wait for no reply, so a stall shows in every delay that it causes.
    private static async Task SteadyLoadAsync(IEmbers embers, double perSecond, TimeSpan time)
    {
        var sends = new List<Task>();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < time; await Task.Delay(1))
        {
            for (var due = clock.Elapsed.TotalSeconds * perSecond; sends.Count < due;)
            {
                sends.Add(SendAsync(embers, sends.Count));
            }
        }

        await Task.WhenAll(sends);
    }
}
