using Embers.Testing;
using Embers.Text;

namespace Embers.Cluster.Tests;

/// <summary>PostgreSQL and three nodes, which start together on an empty database.</summary>
public class TestCluster : IAsyncLifetime, IAsyncDisposable
{
    private readonly int _sparePort = FreePort.Next();
    private readonly int _firstPort;

    public TestCluster()
    {
        _firstPort = Postgres.Port;
        Connection = Postgres.NewDatabase().Replace("Host=127.0.0.1", $"Host=127.0.0.1,127.0.0.1:{_sparePort}");
        NodesPostgres = Connection;
    }

    /// <summary>The primary.</summary>
    public PostgresServer Postgres { get; private set; } = new();

    /// <summary>It names two servers, between which the primary moves.</summary>
    public string Connection { get; }

    /// <summary>The same database, as the nodes reach it.</summary>
    public string NodesPostgres { get; set; }

    public ClusterNode[] Nodes { get; } = [new(), new(), new()];

    /// <summary>What each node is given as <c>--seed</c>.</summary>
    public string[] Seeds { get; set; } = [];

    public ClusterNode[] Up => Array.FindAll(Nodes, node => node.IsUp);

    private int OtherPort => Postgres.Port == _firstPort ? _sparePort : _firstPort;

    public virtual async Task InitializeAsync()
    {
        await Task.WhenAll(Nodes.Select(node => node.StartAsync(NodesPostgres, Seeds)));
        await SettleAsync();
    }

    public Task RejoinAsync(ClusterNode node) => node.StartAsync(NodesPostgres, Seeds);

    /// <summary>Starts a synchronous standby, crashes the primary, and promotes the standby.</summary>
    public void FailOver()
    {
        using var primary = Postgres;
        Postgres = primary.StartStandby(OtherPort, streams: true);
        primary.Stop();
        Postgres.Promote();
    }

    /// <summary>Moves the database to a new server by dump and restore, while the nodes run.</summary>
    public void MoveDatabase()
    {
        using var old = Postgres;
        Postgres = old.MoveTo(OtherPort, Connection);
    }

    /// <summary>
    /// Stops these nodes one after another, and starts them in the opposite order. As a service manager would, it also starts any
    /// node that ends by itself. There must never be two clusters.
    /// </summary>
    public async Task RestartAsync(ClusterNode[] nodes, string signal)
    {
        foreach (var node in nodes)
        {
            node.IsUp = false;
            node.Process.Signal(signal);
            await node.Process.WaitForExitAsync();
        }

        foreach (var node in Enumerable.Reverse(nodes))
        {
            node.Launch(NodesPostgres, Seeds);
            await Task.Delay(300);
        }

        await Wait.Until(async () =>
        {
            foreach (var node in Nodes)
            {
                node.IsUp = node.IsListening;
                if (node.Process.HasExited)
                {
                    node.Launch(NodesPostgres, Seeds);
                }
            }

            await Task.Delay(200);
            var views = await Task.WhenAll(Up.Select(MembersSeenByAsync));
            var serving = Array.FindAll(views, view => view.Length > 0);
            Assert.All(serving, view => Assert.True(view.Intersect(serving[0]).Any(), "There are two clusters."));
            return serving.Length == Nodes.Length && serving.All(view => view.Length == Nodes.Length);
        });
        await SettleAsync();
    }

    public async Task VerifyAsync() => Assert.EndsWith(
        "no faults.",
        (await EmbersProcess.RunAsync(Nodes[0].Folder.Path, "verify", "--postgres", Connection)).Succeeded().Lines[^1]);

    /// <summary>
    /// Waits until each node that is up sees just those nodes, and, if asked, until they hold about as many shards each.
    /// </summary>
    public Task SettleAsync(bool balanced = false) =>
        Wait.Until(async () =>
            (await Task.WhenAll(Up.Select(node => node.StatusAsync()))).All(status =>
                status.Members.Length == Up.Length
                && status.Members.All(member => member is { Status: "Up", IsReachable: true, Shards: not null })
                && (!balanced || status.Members.Max(each => each.Shards) - status.Members.Min(each => each.Shards) <= 2)));

    public async Task<ClusterNode> HolderAsync(string entity)
    {
        string holder = null;
        await Wait.Until(async () => (holder = (await Up[0].StatusAsync(entity)).Holder) is not null);
        return Nodes.Single(node => node.Address == holder);
    }

    public Task DisposeAsync()
    {
        Array.ForEach(Nodes, node => node.Dispose());
        Postgres.Dispose();
        return Task.CompletedTask;
    }

    /// <summary>The members that a node can reach, or none if it is not ready.</summary>
    private static async Task<string[]> MembersSeenByAsync(ClusterNode node)
    {
        try
        {
            await node.Embers.GetAsync("readyz", "application/json", default);
            var members = (await node.StatusAsync()).Members;
            return [.. members.Where(member => member is { Status: "Up", IsReachable: true }).Select(member => member.Address)];
        }
        catch (EmbersException)
        {
            return [];
        }
    }

    ValueTask IAsyncDisposable.DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return new(DisposeAsync());
    }
}
