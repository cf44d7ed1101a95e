using System.Diagnostics;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>What one command costs in memory and on disk, and how soon the game hears of an answer.</summary>
internal sealed class CostsBenchmark : Benchmark
{
    private const int Players = 1000;

    public override string Name => "costs";

    public override async Task RunAsync(Report report, bool quick)
    {
        var (allocated, stored, microseconds) = await CostAsync((embers, player, _) => Load.SendAsync(embers, player));
        report.Add("bytesAllocatedPerSend", allocated, "(parsing included)");
        report.Add("bytesStoredPerSend", stored, "(indexes and snapshots included)");
        report.Add("cpuMicrosecondsPerSend", microseconds);

        var changes = await CostAsync(async (embers, player, round) =>
        {
            var change = new ChangeArguments(Audience.Player($"p{player}"), "line", [("name", $"Player{round}x")]);
            (await embers.ExecuteAsync(change)).EnsureAccepted();
        });
        report.Add("bytesStoredPerArgumentChange", changes.Stored, "(indexes and snapshots included)");

        await MeasureAnswersAsync(report);
    }

    private static async Task<(double Allocated, double Stored, double Microseconds)> CostAsync(
        Func<IEmbers, int, int, Task> send)
    {
        const int Rounds = 128;
        using var scratch = new Scratch();
        await RunRoundsAsync(scratch.Path, Rounds, (embers, player, _) => Load.SendAsync(embers, player));
        var size = new FileInfo(scratch["embers.db"]).Length;
        var bytes = GC.GetTotalAllocatedBytes();
        var cpu = Environment.CpuUsage.TotalTime;

        await RunRoundsAsync(scratch.Path, Rounds, send);

        const double Sent = Players * Rounds;
        return (
            (GC.GetTotalAllocatedBytes() - bytes) / Sent,
            (new FileInfo(scratch["embers.db"]).Length - size) / Sent,
            (Environment.CpuUsage.TotalTime - cpu).TotalMicroseconds / Sent);
    }

    private static async Task RunRoundsAsync(string folder, int rounds, Func<IEmbers, int, int, Task> send)
    {
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = folder });
        await Load.OnceEachAsync(Players, async player =>
        {
            for (var round = 0; round < rounds; round++)
            {
                await send(embers, player, round);
            }
        });
    }

    /// <summary>
    /// From sending a player's answer until <c>WhenEndedAsync</c> returns, on an engine that is otherwise idle.
    /// </summary>
    private static async Task MeasureAnswersAsync(Report report)
    {
        using var scratch = new Scratch();
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch.Path });
        var alice = embers.Player("alice");
        var question = Message.FromMarkup("Will you help? <choice id=yes>Yes</choice>");
        List<double> delays = [];
        for (var i = 0; i < 300; i++)
        {
            (await alice.Channel("smith").EnqueueAsync([[new QueuedMessage(question, $"q{i}")]])).EnsureAccepted();
            var heard = alice.WhenEndedAsync($"q{i}");
            await Task.Delay(5);
            var started = Stopwatch.GetTimestamp();
            var answered = embers.ExecuteAsync(new AnswerMessage("alice", $"q{i}", "yes"));
            await heard;
            delays.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            (await answered).EnsureAccepted();
        }

        var sorted = delays.Skip(100).Order().ToList();
        report.Add("answerToGameP50Ms", sorted[sorted.Count / 2]);
        report.Add("answerToGameP99Ms", sorted[sorted.Count * 99 / 100]);
    }
}
