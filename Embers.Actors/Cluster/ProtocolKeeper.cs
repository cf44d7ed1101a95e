using Akka.Actor;
using Akka.Cluster;
using Akka.Event;

namespace Embers.Actors;

/// <summary>Tells a newcomer which protocol is spoken here, and turns away any that got in without asking.</summary>
internal sealed class ProtocolKeeper(string role) : UntypedActor
{
    /// <summary>The actor's name, and the question that it answers.</summary>
    public const string Name = "embers-protocol";

    private readonly Cluster _cluster = Cluster.Get(Context.System);

    protected override void PreStart() =>
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp));

    protected override void OnReceive(object message)
    {
        if (message is Name)
        {
            Sender.Tell(role);
        }
        else if (message is ClusterEvent.MemberUp up && _cluster.SelfMember.IsOlderThan(up.Member))
        {
            TurnAwayIfForeign(up.Member);
        }
    }

    private void TurnAwayIfForeign(Member member)
    {
        var theirs = member.Roles.FirstOrDefault(each => each.StartsWith(ClusterSetup.RolePrefix, StringComparison.Ordinal));
        if (theirs is not null && theirs != role)
        {
            Context.GetLogger().Error(
                "The node at {0} is turned away: it speaks {1}, and this cluster speaks {2}.",
                ClusterSetup.NameOf(member.Address),
                theirs,
                role);
            _cluster.Down(member.Address);
        }
    }
}
