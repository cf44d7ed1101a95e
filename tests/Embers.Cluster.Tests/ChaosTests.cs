using System.Globalization;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Xunit.Abstractions;

namespace Embers.Cluster.Tests;

/// <summary>
/// Faults under load. With EMBERS_CHAOS_ROUNDS and EMBERS_CHAOS_SEED, as scripts/chaos sets them, they come many times in a
/// seeded order.
/// </summary>
public sealed class ChaosTests(ITestOutputHelper output)
{
    private static readonly string[] Faults =
    [
        "kill the oldest",
        "kill a queue's holder",
        "leave",
        "freeze",
        "restart PostgreSQL",
        "promote a standby",
        "erase",
        "prune",
        "retract",
    ];

    private static readonly string[] LongFaults = [.. Faults, "dump and restore"];

    private static bool IsLong => Setting("EMBERS_CHAOS_ROUNDS") is not null;

    [Fact]
    public async Task Nothing_acknowledged_is_lost_doubled_or_out_of_order()
    {
        var rounds = Setting("EMBERS_CHAOS_ROUNDS") ?? 1;
        string[] faults = [.. Enumerable.Repeat(IsLong ? LongFaults : Faults, rounds).SelectMany(each => each)];
        if (Setting("EMBERS_CHAOS_SEED") is { } seed)
        {
            new Random(seed).Shuffle(faults);
        }

        await using var cluster = new TestCluster();
        await cluster.InitializeAsync();
        await using var load = new Load(cluster);
        var upkeep = new Upkeep(cluster, load);
        await upkeep.AgeAsync(prunes: rounds);
        await load.StartAsync();
        await load.CommitLateAsync(TimeSpan.FromSeconds(IsLong ? 30 : 0));
        Print("a commit that is late", await load.ConvergeAsync());
        foreach (var fault in faults)
        {
            var victim = await InflictAsync(cluster, upkeep, fault);
            Print(fault, await load.ConvergeAsync());
            if (victim is not null)
            {
                await cluster.RejoinAsync(victim);
                await cluster.SettleAsync(balanced: fault == faults[0]);
                Print("join", await load.ConvergeAsync());
            }

            if (IsLong)
            {
                await cluster.VerifyAsync();
            }
        }

        output.WriteLine($"FIGURE {await load.CheckAsync()} acknowledged sends checked");
    }

    [Fact]
    public async Task However_nodes_are_restarted_there_is_one_cluster()
    {
        await using var cluster = new TestCluster();
        cluster.Seeds = [cluster.Nodes[0].Address, cluster.Nodes[1].Address];
        await cluster.InitializeAsync();
        await using var load = new Load(cluster);
        await load.StartAsync();

        // The long form takes every set of nodes in every order, and the seed decides which are killed and which are asked.
        var random = new Random(Setting("EMBERS_CHAOS_SEED") ?? 0);
        foreach (var order in IsLong ? Orders([0, 1, 2]) : [[0, 1]])
        {
            var signal = IsLong && random.Next(2) == 0 ? "KILL" : "TERM";
            await cluster.RestartAsync([.. order.Select(index => cluster.Nodes[index])], signal);
            Print($"{signal} and restart of {string.Join(", ", order)}", await load.ConvergeAsync());
            await cluster.VerifyAsync();
        }

        output.WriteLine($"FIGURE {await load.CheckAsync()} acknowledged sends checked");
    }

    [Fact]
    public async Task A_partition_leaves_one_side_serving_and_one_writer_for_each_entity()
    {
        await using var cluster = new TestCluster();
        using var network = new Network(cluster);
        await cluster.InitializeAsync();
        await using var load = new Load(cluster);
        await load.StartAsync();
        var cut = await cluster.HolderAsync(Load.Story);

        // Senders go on using the node that is cut off, which can still reach the database, for as long as it lives.
        network.Cut(Array.IndexOf(cluster.Nodes, cut));
        var ended = await cut.Process.WaitForExitAsync();
        cut.IsUp = false;

        Assert.Contains("removed from its cluster", ended.ErrorLines[^1]);
        Assert.Equal(
            RefusalReason.Unavailable,
            Assert.IsType<Refused>(await cut.Embers.Player("x").SendAsync(Message.FromMarkup("x"))).Reason);
        Print("partition", await load.ConvergeAsync());

        // It starts again as its own first seed while it is still cut off, and must wait for the others and found nothing.
        await cut.Launch(cluster.NodesPostgres, [cut.Address]).WaitForLineAsync("No member of the cluster has answered");
        Assert.False(cut.IsListening);
        network.Mend(Array.IndexOf(cluster.Nodes, cut));
        await cut.Process.WaitForLineAsync("is listening");
        cut.IsUp = true;
        await cluster.SettleAsync();
        await load.ConvergeAsync();
        await load.CheckAsync();
    }

    [Fact]
    public async Task A_node_whose_clock_is_behind_takes_over_and_time_does_not_go_backwards()
    {
        await using var cluster = new TestCluster();
        var first = cluster.Nodes[0];
        var behind = cluster.Nodes[1];
        behind.Variables["LD_PRELOAD"] = Directory
            .GetDirectories("/usr/lib", "*-linux-*")
            .Select(folder => $"{folder}/faketime/libfaketimeMT.so.1")
            .First(File.Exists);
        behind.Variables["FAKETIME"] = "-2";
        behind.Variables["FAKETIME_DONT_FAKE_MONOTONIC"] = "1";
        behind.Variables["FAKETIME_FORCE_MONOTONIC_FIX"] = "0";
        await first.StartAsync(cluster.Connection, []);
        await cluster.RejoinAsync(behind);

        // Only an entity that moves within the two seconds proves anything, and on a busy machine none may.
        for (var round = 1; await HandOverAsync(cluster, first, behind, round) <= 2; round++)
        {
            Assert.True(round < 5, "No entity moved soon enough for its clock to be behind its log, so this proves nothing.");
            await cluster.RejoinAsync(first);
        }

        Assert.InRange((DateTimeOffset.UtcNow - (await behind.Embers.GetScreenAsync("nobody")).At).TotalSeconds, 1.5, 60);
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    /// <summary>Every sequence of one or more of these, each at most once.</summary>
    private static List<int[]> Orders(int[] nodes) =>
    [
        .. nodes.SelectMany(first => Orders([.. nodes.Except([first])]).Prepend([]).Select(int[] (rest) => [first, .. rest])),
    ];

    /// <summary>
    /// Sends all through a node's leave, and checks that no log goes back in time. Gives the most events at one instant.
    /// </summary>
    private static async Task<int> HandOverAsync(TestCluster cluster, ClusterNode leaving, ClusterNode staying, int round)
    {
        using var sender = new HttpEmbers(staying.Url, ClusterNode.Key) { GiveUpAfter = Wait.Limit };
        string[] players = [.. Enumerable.Range(0, 40).Select(player => $"r{round}p{player}")];
        async Task SendAsync(string player) =>
            (await sender.Player(player).SendAsync("hud", Message.FromMarkup("x"))).EnsureAccepted();
        await Task.WhenAll(players.Select(SendAsync));
        var sending = Task.WhenAll(players.Select(async player =>
        {
            for (var isLast = false; !isLast; await Task.Delay(50))
            {
                isLast = leaving.Process.HasExited;
                await SendAsync(player);
            }
        }));
        await Task.WhenAll(players.Select(SendAsync));
        leaving.IsUp = false;
        leaving.Process.Signal("TERM");
        await sending;

        using var log = new EventLog(Database.OpenForReading("", cluster.Connection));
        var heldBack = 0;
        foreach (var player in players)
        {
            var instants = await log.ReadAsync(new(Audience.Player(player)), 0, default)
                .Select(stored => stored.Event.At)
                .ToListAsync();
            Assert.Equal(instants.Order(), instants);
            heldBack = Math.Max(heldBack, instants.CountBy(instant => instant).Max(same => same.Value));
        }

        return heldBack;
    }

    /// <summary>Gives the node that the fault has ended, if any.</summary>
    private static async Task<ClusterNode> InflictAsync(TestCluster cluster, Upkeep upkeep, string fault)
    {
        Func<Task> besideNodes = fault switch
        {
            "restart PostgreSQL" => () => RestartPostgresAsync(cluster),
            "promote a standby" => () => Task.Run(cluster.FailOver),
            "dump and restore" => () => Task.Run(cluster.MoveDatabase),
            "erase" => upkeep.EraseAsync,
            "prune" => upkeep.PruneAsync,
            "retract" => upkeep.RetractAsync,
            _ => null,
        };
        if (besideNodes is null)
        {
            return await EndNodeAsync(cluster, fault);
        }

        await besideNodes();
        return null;
    }

    private static async Task RestartPostgresAsync(TestCluster cluster)
    {
        cluster.Postgres.Stop();
        await Wait.Until(async () => await cluster.Up[0].Embers.Player("probe").SendAsync(Message.FromMarkup("x", 1)) is Refused);
        cluster.Postgres.Start();
    }

    private static async Task<ClusterNode> EndNodeAsync(TestCluster cluster, string fault)
    {
        var oldest = (await cluster.Up[0].StatusAsync()).Members.Single(member => member.Role == "oldest").Address;
        var victim =
            fault == "kill the oldest"
                ? cluster.Nodes.Single(node => node.Address == oldest)
                : await cluster.HolderAsync(Load.Story);
        victim.IsUp = false;
        victim.Process.Signal(fault switch { "leave" => "TERM", "freeze" => "STOP", _ => "KILL" });
        await cluster.SettleAsync();
        if (fault == "freeze")
        {
            // It wakes with its old entities, whose alarms are overdue, and must write nothing that counts.
            victim.Process.Signal("CONT");
        }

        Assert.Equal(fault switch { "leave" => 0, "freeze" => 1, _ => 137 }, (await victim.Process.WaitForExitAsync()).ExitCode);
        return victim;
    }

    private void Print(string fault, (TimeSpan Longest, int Failed) sends) =>
        output.WriteLine(
            $"FIGURE {fault}: the longest send took {sends.Longest.TotalSeconds:F1} s, and {sends.Failed} took over 30 s");
}
