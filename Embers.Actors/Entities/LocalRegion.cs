using Akka.Actor;
using Akka.Cluster.Sharding;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// The audiences' parent where there is no cluster. It speaks as a shard region does, so they cannot tell the difference.
/// </summary>
internal sealed class LocalRegion(Node node, LocalAudiences audiences) : UntypedActor
{
    private readonly Dictionary<IActorRef, Audience> _children = [];

    // An audience that fails is woken afresh from its log by its next message.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ShardingEnvelope envelope:
                audiences.Tell((IRequest)envelope.Message, Sender);
                break;
            case LocalAudiences.Start start:
                StartChild(start.Id);
                break;
            case Passivate passivate when _children.TryGetValue(Sender, out var sleepy):
                audiences.HoldBack(sleepy);
                Sender.Tell(passivate.StopMessage);
                break;
            case Terminated gone when _children.Remove(gone.ActorRef, out var stopped):
                if (audiences.OnStopped(stopped))
                {
                    StartChild(stopped);
                }

                break;
        }
    }

    private void StartChild(Audience id)
    {
        var child = Context.ActorOf(AudienceActor.Props(id, node));
        Context.Watch(child);
        _children[child] = id;
        audiences.OnStarted(id, child);
    }
}
