using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// A member of a cluster, as one node sees it. The counts are null for a game server, and for a node that did not answer.
/// </summary>
/// <param name="Address">Its HOST:PORT.</param>
/// <param name="Status">Such as Joining, Up or Leaving.</param>
/// <param name="IsReachable">Whether the others hear from it.</param>
/// <param name="Role">oldest, node or proxy. The oldest node decides where shards go.</param>
/// <param name="Shards">How many shards it holds.</param>
/// <param name="Entities">How many players and groups are awake on it. Their channels are with them.</param>
internal sealed record MemberStatusRow(string Address, string Status, bool IsReachable, string Role, int? Shards, int? Entities);

/// <summary>The members of a cluster, and the node of the entity that was asked about, if it answered.</summary>
internal sealed record ClusterStatus(MemberStatusRow[] Members, string? Holder)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static async Task<ClusterStatus> ReadAsync(Membership membership, IActorRef region, EntityId? entity)
    {
        var state = membership.Cluster.State;
        var counting = AskAsync<ClusterShardingStats>(region, new GetClusterShardingStats(Patience));

        // Sharding's own query for a location cannot find an id that has a slash in it. This one wakes the entity.
        var identity = entity is null
            ? null
            : await AskAsync<ActorIdentity>(region, new ShardingEnvelope($"{new EntityId(entity.Value.Audience)}", new Identify(0)));
        var holder = identity?.Subject?.Path.Address;
        var stats = await counting;
        var oldest = state.Members.Where(member => member.HasRole(membership.Role)).Order(Member.AgeOrdering).FirstOrDefault();
        var members = state
            .Members.Select(member => (member, Shards: stats?.Regions.GetValueOrDefault(member.Address)?.Stats))
            .Select(each => new MemberStatusRow(
                Membership.NameOf(each.member.Address),
                each.member.Status.ToString(),
                !state.Unreachable.Contains(each.member),
                each.member == oldest ? "oldest"
                    : each.member.HasRole(membership.Role) ? "node"
                    : "proxy",
                each.Shards?.Count,
                each.Shards?.Values.Sum()));
        return new(
            [.. members],
            holder is null ? null : Membership.NameOf(holder.HasLocalScope ? membership.Cluster.SelfAddress : holder));
    }

    // The members are worth showing even while the shards cannot be counted.
    private static async Task<T?> AskAsync<T>(IActorRef region, object question)
        where T : class
    {
        try
        {
            return await region.Ask<object>(question, Patience * 2) as T;
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
