using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Cluster.Tests;

/// <summary>An erase, a prune and a retraction, each beside the <see cref="Load"/> and with its own check.</summary>
internal sealed class Upkeep(TestCluster cluster, Load load)
{
    private const int Players = 40;

    private readonly Queue<DateTimeOffset> _cuts = [];
    private int _round;

    /// <summary>Before the load starts: writes old events for each prune to come, since the load's own must all be kept.</summary>
    public async Task AgeAsync(int prunes)
    {
        for (var prune = 0; prune < prunes; prune++)
        {
            await ForEachPlayerAsync(player => new OpenMessage(Audience.Player($"old{player}"), Message.FromMarkup($"{prune}"), "hud"));
            await Task.Delay(10);
            _cuts.Enqueue(DateTimeOffset.UtcNow);
            await Task.Delay(10);
        }
    }

    public async Task PruneAsync()
    {
        var cut = _cuts.Dequeue().ToString("O");
        var folder = cluster.Nodes[0].Folder.Path;
        var pruned = await EmbersProcess.RunAsync(folder, "prune", "--before", cut, "--yes", "--postgres", cluster.Connection);
        Assert.Equal($"Deleted {Players} events.", pruned.Succeeded().Lines[^1]);
        Assert.Contains((await cluster.Up[0].Embers.GetScreenAsync("old0")).Messages, shown => shown.Id == "hud");
    }

    public async Task EraseAsync()
    {
        _round++;
        var leaver = Audience.Player($"leaver{_round}");
        await ForEachPlayerAsync(step => new EnqueueSteps(leaver, $"c{step % 4}", [[Message.FromMarkup("a leaver's secret", 6000)]]));
        await load.SendAsync(new ErasePlayer(leaver.Id));

        using var log = ReplayLog.OpenPostgres(cluster.Connection);
        Assert.DoesNotContain(await log.EventsAsync(leaver.Id).ToListAsync(), each => each.Group is null && each.Messages.Length > 0);
    }

    public async Task RetractAsync()
    {
        _round++;
        var label = $"sale{_round}";
        var offer = new QueuedMessage(Message.FromMarkup("Half price", Duration.Forever)) { Label = label };
        await ForEachPlayerAsync(player => new EnqueueSteps(Audience.Player($"buyer{player}"), "mail", [[offer]]));

        Assert.Equal(Players, await cluster.Up[0].Embers.TakeBackLabelAsync(label));
        Assert.DoesNotContain((await cluster.Up[^1].Embers.GetScreenAsync("buyer0")).Messages, shown => shown.Channel == "mail");
    }

    private Task ForEachPlayerAsync(Func<int, Command> command) =>
        Task.WhenAll(Enumerable.Range(0, Players).Select(player => load.SendAsync(command(player))));
}
