using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Event;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Joins a cluster, and starts the entities' shard region or a proxy of it.</summary>
internal sealed class Membership(ActorSystem system, ClusterSetup setup)
{
    public const string RegionName = "embers";

    /// <summary>About ten for each node of a cluster of twenty-five. It is part of the protocol.</summary>
    public const int Shards = 256;

    private const string Doorkeeper = "embers-protocol";

    private static readonly IMessageExtractor Extractor = HashCodeMessageExtractor.Create(Shards, _ => null);

    public Cluster Cluster { get; } = Cluster.Get(system);

    public string Role => setup.Role;

    /// <summary>Why this node should get no traffic just now, or null.</summary>
    public string? WhyUnready =>
        Cluster.IsTerminated || Cluster.SelfMember.Status != MemberStatus.Up ? "This node is not a full member of its cluster."
        : Cluster.State is var state
        && 2 * state.Unreachable.Count(member => member.HasRole(Role)) > state.Members.Count(member => member.HasRole(Role))
            ? "This node cannot reach most of its cluster."
        : null;

    public IActorRef StartRegion(Node node)
    {
        system.ActorOf(Props.Create(() => new ProtocolKeeper(setup.Role)), Doorkeeper);
        AnswerLostRequests();
        var sharding = ClusterSharding.Get(system);
        var settings = ClusterShardingSettings.Create(system).WithRole(setup.Role);
        return sharding.Start(
            RegionName,
            id => EntityActor.Props(id, node),
            settings,
            Extractor,
            sharding.DefaultShardAllocationStrategy(settings),
            new Sleep());
    }

    public IActorRef StartProxy()
    {
        AnswerLostRequests();
        return ClusterSharding.Get(system).StartProxy(RegionName, setup.Role, Extractor);
    }

    /// <summary>Returns once this process is a member. Until a seed answers it waits, so nodes may start in any order.</summary>
    /// <exception cref="EmbersException">The cluster speaks another version of the protocol.</exception>
    public async Task JoinAsync(CancellationToken cancellationToken)
    {
        var others = Array.FindAll(setup.Seeds, seed => seed != setup.Self);
        for (var round = 1; others.Length > 0; round++)
        {
            // If no other seed answers, the first one founds the cluster.
            if (await IsWelcomeAsync(others, cancellationToken).ConfigureAwait(false) || setup.Seeds[0] == setup.Self)
            {
                break;
            }

            // Akka stops the whole system when a handshake that it began fails, whichever side gave up.
            if (CoordinatedShutdown.Get(system).ShutdownReason is not null)
            {
                throw new EmbersException(
                    "The TLS handshake with a seed failed. Each node's certificate must be in date, "
                    + "and signed by the embers.cluster.authority of every other.");
            }

            if (round % 10 == 3)
            {
                system.Log.Warning(
                    "No seed has answered yet: {0}. Each must run with the same embers.cluster.name and embers.cluster.authority.",
                    string.Join(", ", others.Select(NameOf)));
            }
        }

        var up = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Cluster.RegisterOnMemberUp(() => up.TrySetResult());
        system.RegisterOnTermination(() =>
            up.TrySetException(new EmbersException("The cluster turned this node away; the log of its leader says why.")));
        Cluster.JoinSeedNodes(ImmutableList.Create(setup.Seeds));
        await up.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
    }

    public static string NameOf(Address address) => $"{address.Host}:{address.Port}";

    private void AnswerLostRequests() =>
        system.EventStream.Subscribe(system.ActorOf(Props.Create<LostRequests>(), "embers-lost"), typeof(AllDeadLetters));

    // The question and the answer are plain strings, which every version can read.
    private async Task<bool> IsWelcomeAsync(Address[] seeds, CancellationToken cancellationToken)
    {
        var asked = seeds.ToDictionary(seed =>
            system
                .ActorSelection(new RootActorPath(seed) / "user" / Doorkeeper)
                .Ask<string>(Doorkeeper, TimeSpan.FromSeconds(2), cancellationToken));
        await foreach (var answer in Task.WhenEach(asked.Keys).ConfigureAwait(false))
        {
            if (answer.IsCompletedSuccessfully)
            {
                return answer.Result == setup.Role ? true : throw new EmbersException(
                    $"This release speaks {setup.Role}, and the node at {NameOf(asked[answer])} speaks {answer.Result}. "
                    + "One cluster runs one version of the protocol.");
            }
        }

        cancellationToken.ThrowIfCancellationRequested();
        return false;
    }

    /// <summary>Tells a newcomer which protocol is spoken here, and turns away any that got in without asking.</summary>
    private sealed class ProtocolKeeper(string role) : UntypedActor
    {
        private readonly Cluster _cluster = Cluster.Get(Context.System);

        protected override void PreStart() =>
            _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp));

        protected override void OnReceive(object message)
        {
            if (message is Doorkeeper)
            {
                Sender.Tell(role);
            }
            else if (message is ClusterEvent.MemberUp { Member: var member }
                && member.Roles.FirstOrDefault(each =>
                    each.StartsWith(ClusterSetup.RolePrefix, StringComparison.Ordinal) && each != role)
                    is { } theirs
                && _cluster.SelfMember.IsOlderThan(member))
            {
                Context
                    .GetLogger()
                    .Error(
                        "The node at {0} is turned away: it speaks {1}, and this cluster speaks {2}.",
                        NameOf(member.Address),
                        theirs,
                        role);
                _cluster.Down(member.Address);
            }
        }
    }
}
