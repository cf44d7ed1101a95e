using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Tells an operator how the cluster stands.</summary>
internal sealed class ClusterRoute(EmbersEngine engine)
{
    public void Map(IEndpointRouteBuilder app) =>
        app.MapGet("/v1/cluster", async (HttpRequest request) =>
                engine.Membership is { } membership
                    ? await ClusterStatus.ReadAsync(membership, engine.Node.Region, EntityOf(Query.Text(request, "locate")))
                    : throw new RefusedException(
                        new Refused(RefusalReason.NotFound, "This server runs alone; it was started without --cluster.")))
            .Named("cluster", "The members of the cluster, and the shards on each.")
            .WithTags("Operations")
            .Allows(Callers.Read)
            .Query<string>("locate", "An entity to find, such as player/alice or group/raid/intro.");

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
