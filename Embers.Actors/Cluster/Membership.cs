using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Joins a cluster, and starts the audiences' shard region or a proxy of it.</summary>
internal sealed class Membership(ActorSystem system, ClusterSetup setup, TimeProvider timers)
{
    public const string RegionName = "embers";

    private static readonly IMessageExtractor Extractor = HashCodeMessageExtractor.Create(ClusterSetup.Shards, _ => null);

    public Cluster Cluster { get; } = Cluster.Get(system);

    public string Role => setup.Role;

    /// <summary>Why this node should get no traffic just now, or null.</summary>
    public string? WhyUnready
    {
        get
        {
            if (Cluster.IsTerminated || Cluster.SelfMember.Status != MemberStatus.Up)
            {
                return "This node is not a full member of its cluster.";
            }

            var state = Cluster.State;
            var unreachable = state.Unreachable.Count(member => member.HasRole(Role));
            var nodes = state.Members.Count(member => member.HasRole(Role));
            return 2 * unreachable > nodes ? "This node cannot reach most of its cluster." : null;
        }
    }

    public IActorRef StartRegion(Node node)
    {
        system.ActorOf(Props.Create(() => new ProtocolKeeper(setup.Role)), ProtocolKeeper.Name);
        LostRequests.AnswerIn(system);
        var relay = new Relay(node, Extractor);
        relay.Start(system, setup.Role);
        node.Route = relay.AskAsync;
        var sharding = ClusterSharding.Get(system);
        var settings = ClusterShardingSettings.Create(system).WithRole(setup.Role);
        return sharding.Start(
            RegionName,
            id => AudienceActor.Props(EntityId.Parse(id).Audience, node),
            settings,
            Extractor,
            sharding.DefaultShardAllocationStrategy(settings),
            new Sleep());
    }

    public IActorRef StartProxy()
    {
        LostRequests.AnswerIn(system);
        return ClusterSharding.Get(system).StartProxy(RegionName, setup.Role, Extractor);
    }

    /// <summary>Returns once this node is a member. Nodes may start in any order.</summary>
    /// <inheritdoc cref="Joining.AsNodeAsync"/>
    public Task JoinAsync(Roster roster, CancellationToken cancellationToken) =>
        new Joining(system, setup, timers, cancellationToken).AsNodeAsync(roster);

    /// <summary>Returns once this game server is a member. Until a seed answers it waits.</summary>
    /// <inheritdoc cref="Joining.AsProxyAsync"/>
    public Task JoinAsync(CancellationToken cancellationToken) =>
        new Joining(system, setup, timers, cancellationToken).AsProxyAsync();

    public static string NameOf(Address address) => ClusterSetup.NameOf(address);
}
