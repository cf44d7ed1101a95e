using System.Diagnostics;
using Embers.Actors;
using Embers.AspNetCore;
using Embers.Host;
using Embers.Host.Tests;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Xunit.Abstractions;

namespace Embers.Cluster.Tests;

/// <summary>Three nodes with mutual TLS. Commands go in through one, and screens come out of another.</summary>
public sealed class HealthyClusterTests(HealthyClusterTests.Secured cluster, ITestOutputHelper output)
    : BehaviourSuite,
        IClassFixture<HealthyClusterTests.Secured>
{
    protected override IEmbers Sender => cluster.Sender;

    protected override IEmbers Watcher => cluster.Nodes[1].Embers;

    [Fact]
    public async Task A_revoked_key_and_an_ended_token_stop_working_on_every_node()
    {
        var first = cluster.Nodes[0].Embers;
        var key = await first.AskAsync<NewKeyReply>(HttpMethod.Post, "v1/keys", new { name = "old", scope = "send" }, default);
        var senders = Array.ConvertAll(cluster.Nodes, node => new HttpEmbers(node.Url, key.Key));
        var token = (await senders[1].CreateViewerTokenAsync("banned")).Token;
        var viewers = new List<Task>();
        using var http = new HttpMessageInvoker(ViewerLink.HandlerFor(first.Server));
        foreach (var sender in senders)
        {
            (await sender.Player("banned").CloseAllAsync()).EnsureAccepted();
            var connected = new TaskCompletionSource();
            var link = new ViewerLink(sender.Server, _ => Task.FromResult(token), http, TimeProvider.System);
            viewers.Add(link.RunAsync(_ => connected.TrySetResult(), default));
            await connected.Task.WaitAsync(Wait.Limit);
        }

        await first.FetchAsync(HttpMethod.Delete, "v1/keys/old", null, default);
        await first.FetchAsync(HttpMethod.Delete, "v1/players/banned/tokens", null, default);

        var since = Stopwatch.StartNew();
        foreach (var (sender, viewer) in senders.Zip(viewers))
        {
            await Wait.Until(
                async () => await sender.Player("banned").CloseAllAsync() is Refused { Reason: RefusalReason.Unauthorized });
            Assert.Contains("ended", (await Assert.ThrowsAsync<EmbersException>(() => viewer.WaitAsync(Wait.Limit))).Message);
            sender.Dispose();
        }

        output.WriteLine($"All three nodes refused both after {since.Elapsed.TotalSeconds:0.0} s.");
    }

    [Fact]
    public async Task The_largest_messages_cross_between_nodes()
    {
        var large = Message.FromMarkup(string.Concat(Enumerable.Repeat($"{new string('x', 60_000)}<b>.</b>", 8)));
        foreach (var (node, id) in Enumerable.Range(0, 6).Select(id => (cluster.Nodes[id % 3], $"{id}")))
        {
            (await node.Embers.Player("large").SendAsync(id, large)).EnsureAccepted();
        }

        Assert.InRange(large.ToNbt().Length, 900_000, 1 << 20);
        foreach (var node in cluster.Nodes)
        {
            Assert.Equal(
                Enumerable.Repeat(large, 6),
                (await node.Embers.WatchAsync("large").FirstAsync())
                    .Messages.Where(shown => shown.Group is null)
                    .Select(shown => shown.Message));
        }
    }

    [Fact]
    public async Task Channels_spread_over_the_nodes_and_only_protocol_buffers_are_stored()
    {
        var count = Environment.GetEnvironmentVariable("EMBERS_CHAOS_ROUNDS") is null ? 600 : 10_000;
        var players = Math.Max(300, count / 50);
        var before = await Task.WhenAll(cluster.Nodes.Select(node => node.AwakeAsync()));
        await Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 50 }, async (i, stop) =>
        {
            var channel = Sender.Player($"spread{i % players}").Channel($"c{i}");
            (await channel.EnqueueAsync([[Message.FromMarkup("x", 72_000)]], stop)).EnsureAccepted();
        });

        var after = await Task.WhenAll(cluster.Nodes.Select(node => node.AwakeAsync()));
        int[] gained = [.. after.Zip(before, (now, then) => now - then)];
        output.WriteLine($"FIGURE {count} channels and their {players} players spread as {string.Join(", ", gained)}");
        Assert.All(gained, share => Assert.InRange(share, (count + players) * 0.2, (count + players) * 0.5));
        using var database = Database.OpenForReading("", cluster.Connection);
        await using var connection = await database.ConnectAsync(default);
        Assert.Equal(
            0L,
            connection.Scalar(
                "SELECT count(*) FROM embers_journal WHERE identifier <> @p0 OR position('Embers.'::bytea IN message) > 0 OR "
                + "manifest LIKE '%.%'",
                EncodedEvent.SerializerId));
    }

    [Fact]
    public async Task Status_lists_the_members_and_finds_an_entity()
    {
        await Sender.Player("found").SendAsync(Message.FromMarkup("x"));

        var lines = (
            await EmbersProcess.RunAsync(
                cluster.Nodes[2].Folder.Path, "cluster", "status", "--key", ClusterNode.Key, "--locate", "player/found"))
            .Succeeded()
            .Lines;

        Assert.All(cluster.Nodes, node =>
            Assert.Single(lines, line => line.StartsWith($"{node.Address}  Up      yes", StringComparison.Ordinal)));
        Assert.Single(lines, line => line.Contains("oldest"));
        Assert.Equal($"player/found is on {(await cluster.HolderAsync("player/found")).Address}.", lines[^1]);
    }

    [Fact]
    public async Task A_games_own_actor_system_joins_as_a_proxy_and_sends()
    {
        using var folder = new Scratch();
        var start = new ProcessStartInfo(
            "dotnet",
            [Repo.Example("ClusterGame"), $"127.0.0.1:{FreePort.Next()}", cluster.Nodes[1].Address])
        {
            RedirectStandardOutput = true,
            Environment = { ["EMBERS_SETTINGS"] = cluster.Authority.Issue(folder) },
        };
        using var game = Process.Start(start);
        try
        {
            Assert.Contains(
                "alice sees: Greetings from the game's own actors!",
                await game.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Limit));
        }
        finally
        {
            game.Kill();
        }

        await cluster.SettleAsync();
    }

    [Fact]
    public void A_node_with_another_protocol_is_turned_away_by_name()
    {
        using var folder = new Scratch();
        var options = new EmbersOptions
        {
            Postgres = cluster.Connection,
            Settings = cluster.Authority.Issue(folder),
            Cluster = new($"127.0.0.1:{FreePort.Next()}", cluster.Nodes[0].Address) { Protocol = 99 },
        };

        Assert.Matches(
            $"speaks embers-protocol-99, and the node at {cluster.Nodes[0].Address} speaks embers-protocol-3",
            Assert.Throws<EmbersException>(() => EmbersEngine.Start(options)).Message);
    }

    [Fact]
    public async Task A_node_with_a_certificate_from_another_authority_never_gets_in()
    {
        using ClusterNode stranger = new(), wary = new();
        wary.Folder.Write("config/embers.conf", new Authority().Issue(wary.Folder));
        stranger.Folder.Write("config/embers.conf", new Authority().Issue(stranger.Folder, also: cluster.Authority));

        // In TLS 1.3 a rejected caller may have finished its side of the handshake. It then waits, and otherwise it ends.
        await Task.WhenAll(
            stranger.Launch(cluster.Connection, [cluster.Nodes[0].Address]).WaitForLineAsync("embers.cluster.authority"),
            wary.Launch(cluster.Connection, [cluster.Nodes[0].Address]).WaitForLineAsync("TLS handshake with a seed failed"));

        Assert.Equal(1, (await wary.Process.WaitForExitAsync()).ExitCode);
        Assert.DoesNotContain(stranger.Process.Lines.Concat(stranger.Process.ErrorLines), line => line.Contains("is listening"));

        Assert.Equal(3, (await cluster.Nodes[0].StatusAsync()).Members.Length);
    }

    public sealed class Secured : TestCluster
    {
        public HttpEmbers Sender => field ??= new(Nodes[0].Url, ClusterNode.Key);

        internal Authority Authority { get; } = new();

        public override Task InitializeAsync()
        {
            Array.ForEach(Nodes, node => node.Folder.Write("config/embers.conf", Authority.Issue(node.Folder)));
            return base.InitializeAsync();
        }
    }
}
