using System.CommandLine;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>What a cluster adds to the server: two options and a route.</summary>
internal sealed class ClusterWiring
{
    private readonly Option<string> _address = new("--cluster")
    {
        HelpName = "HOST:PORT",
        Description = "Be a node of a cluster, which the others reach here.",
    };
    private readonly Option<string[]> _seeds = new("--seed")
    {
        HelpName = "HOST:PORT",
        Description = "A node to ask first. Optional: nodes find each other in the database.",
    };

    public static void MapCluster(WebApplication app) =>
        app.MapGet("/v1/cluster", async (HttpRequest request, EmbersEngine engine) =>
                engine.Membership is { } membership
                    ? await ClusterStatus.ReadAsync(membership, engine.Node.Region, EntityOf(Query.Text(request, "locate")))
                    : throw new RefusedException(
                        new Refused(RefusalReason.NotFound, "This server runs alone; it was started without --cluster.")))
            .Named("cluster", "The members of the cluster, and the shards on each.")
            .WithTags("Operations")
            .Allows(Callers.Read)
            .Query<string>("locate", "An entity to find, such as player/alice or group/raid/intro.");

    public void AddTo(Verb serve)
    {
        serve.Add(_address);
        serve.Add(_seeds);
    }

    public ClusterOptions? Options(RunContext run) => (run.Get(_address), run.Get(_seeds) ?? []) switch
    {
        (null, []) => null,
        (null, _) => throw new UsageException("--seed goes with --cluster HOST:PORT, which is this node's own address."),
        _ when run.Key is null => throw new EmbersException("Every node of a cluster needs the same key. Set EMBERS_KEY."),
        var (address, seeds) => new(address, seeds),
    };

    private static EntityId? EntityOf(string? name)
    {
        try
        {
            return name is null or "" ? null : EntityId.Parse(name);
        }
        catch (FormatException e)
        {
            throw new EmbersException($"{e.Message} Give one such as player/alice or group/raid/intro.", e);
        }
    }
}
