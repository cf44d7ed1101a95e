using Akka.Actor;
using Akka.Cluster.Sharding;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The entities' parent where there is no cluster. It speaks as a shard region does, so they cannot tell the difference.
/// </summary>
internal sealed class LocalRegion(Node node, LocalEntities entities) : UntypedActor
{
    private readonly Dictionary<IActorRef, EntityId> _children = [];

    // An entity that fails is woken afresh from its log by its next message.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ShardingEnvelope envelope:
                entities.Tell(EntityId.Parse(envelope.EntityId), envelope.Message, Sender);
                break;
            case LocalEntities.Start start:
                StartChild(start.Id);
                break;
            case Passivate passivate when _children.TryGetValue(Sender, out var sleepy):
                entities.OnStopping(sleepy);
                Sender.Tell(passivate.StopMessage);
                break;
            case Terminated gone when _children.Remove(gone.ActorRef, out var stopped):
                if (entities.OnStopped(stopped))
                {
                    StartChild(stopped);
                }

                break;
        }
    }

    private void StartChild(EntityId id)
    {
        var child = Context.ActorOf(EntityActor.Props(id, node));
        Context.Watch(child);
        _children[child] = id;
        entities.OnStarted(id, child);
    }
}
