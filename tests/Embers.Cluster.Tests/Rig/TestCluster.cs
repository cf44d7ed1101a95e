using Embers.Testing;

namespace Embers.Cluster.Tests;

/// <summary>PostgreSQL and three nodes, which start together on an empty database.</summary>
public class TestCluster : IAsyncLifetime, IAsyncDisposable
{
    public TestCluster() => NodesPostgres = Connection = Postgres.NewDatabase();

    public PostgresServer Postgres { get; } = new();

    public string Connection { get; }

    /// <summary>The same database, as the nodes reach it.</summary>
    public string NodesPostgres { get; set; }

    public ClusterNode[] Nodes { get; } = [new(), new(), new()];

    public ClusterNode[] Up => Array.FindAll(Nodes, node => node.IsUp);

    public virtual async Task InitializeAsync()
    {
        await Task.WhenAll(Nodes.Select(node => node.StartAsync(NodesPostgres, Nodes.Select(seed => seed.Address))));
        await SettleAsync();
    }

    public Task RejoinAsync(ClusterNode node) => node.StartAsync(NodesPostgres, Up.Select(seed => seed.Address));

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

    ValueTask IAsyncDisposable.DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return new(DisposeAsync());
    }
}
