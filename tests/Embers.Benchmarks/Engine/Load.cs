using System.Diagnostics;
using Embers.Actors;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>The work that the benchmarks of sending share.</summary>
internal static class Load
{
    public const string Markup =
        "<anchor value=BOTTOM_CENTER><wave a=2><color value=FFD700>{name}</color></wave> has found <b>the Ember Crown</b>!";

    public const string StepId = "step";

    /// <summary>Made anew for each send, from one line of markup and a name, as a game would.</summary>
    public static Message Line(int player, int ticks = 6000) => Message.FromMarkup(Markup, ticks, ("name", $"Player{player}"));

    /// <summary>It replaces the player's last message, so that no limit is reached and nothing expires.</summary>
    public static async Task SendAsync(IEmbers embers, int player) =>
        (await embers.Player($"p{player}").SendAsync("line", Line(player))).EnsureAccepted();

    /// <summary>Queues a step of one tick.</summary>
    public static async Task PlayAsync(IEmbers embers, int player)
    {
        var step = new QueuedMessage(Line(player, ticks: 1), StepId);
        (await embers.Player($"q{player}").Channel("quest").EnqueueAsync([[step]])).EnsureAccepted();
    }

    /// <summary>Sends a second, with each sender waiting for one answer before its next send.</summary>
    public static async Task<double> RateAsync(int senders, double seconds, Func<int, Task> send)
    {
        var clock = Stopwatch.StartNew();
        var counts = await Task.WhenAll(Enumerable.Range(0, senders).Select(sender => Task.Run(async () =>
        {
            var count = 0;
            for (; clock.Elapsed.TotalSeconds < seconds; count++)
            {
                await send(sender);
            }

            return count;
        })));
        return counts.Sum() / clock.Elapsed.TotalSeconds;
    }

    /// <summary>Under full load on two cores, .NET takes some ten seconds to finish optimising the path of a send.</summary>
    public static async Task WarmUpAsync(int rounds, params Func<Task<double>>[] contenders) =>
        await Report.MediansAsync(rounds - 1, contenders);

    /// <summary>Sends a second, for one send to each of the players, with a thousand under way at a time.</summary>
    public static async Task<double> OnceEachAsync(int players, Func<int, Task> send)
    {
        var clock = Stopwatch.StartNew();
        await Parallel.ForAsync(0, players, new ParallelOptions { MaxDegreeOfParallelism = 1000 }, async (player, _) =>
            await send(player));
        return players / clock.Elapsed.TotalSeconds;
    }

    public static long LiveBytes()
    {
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return GC.GetTotalMemory(forceFullCollection: true);
    }
}
