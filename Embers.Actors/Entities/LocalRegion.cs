using Akka.Actor;
using Akka.Cluster.Sharding;

namespace Embers.Actors;

/// <summary>
/// The entities' parent where there is no cluster. It speaks as a shard region does, so they cannot tell the difference.
/// </summary>
internal sealed class LocalRegion(Node node) : UntypedActor
{
    private readonly Dictionary<string, Child> _byId = [];
    private readonly Dictionary<IActorRef, Child> _byActor = [];

    // An entity that fails is woken afresh from its log by its next message.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ShardingEnvelope envelope:
                Deliver(envelope.EntityId, envelope.Message, Sender);
                break;
            case Passivate passivate when _byActor.TryGetValue(Sender, out var sleepy):
                sleepy.HeldBack ??= [];
                sleepy.Actor.Tell(passivate.StopMessage);
                break;
            case Terminated gone when _byActor.Remove(gone.ActorRef, out var child):
                _byId.Remove(child.Id);
                child.HeldBack?.ForEach(held => Deliver(child.Id, held.Message, held.Sender));
                break;
        }
    }

    private void Deliver(string id, object message, IActorRef sender)
    {
        if (!_byId.TryGetValue(id, out var child))
        {
            child = new Child(id, Context.Watch(Context.ActorOf(EntityActor.Props(id, node))));
            _byId[id] = child;
            _byActor[child.Actor] = child;
        }

        if (child.HeldBack is null)
        {
            child.Actor.Tell(message, sender);
        }
        else
        {
            child.HeldBack.Add(new Envelope(message, sender));
        }
    }

    private sealed record Child(string Id, IActorRef Actor)
    {
        public List<Envelope>? HeldBack { get; set; }
    }
}
