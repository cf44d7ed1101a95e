using Akka.Actor;
using Akka.Cluster.Sharding;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// The audiences' parent where there is no cluster. It speaks as a shard region does, so they cannot tell the difference.
/// </summary>
internal sealed class LocalRegion(Node node) : UntypedActor
{
    private readonly Dictionary<Audience, IActorRef> _children = [];
    private readonly Dictionary<IActorRef, Audience> _audiences = [];

    // The requests for each audience that is stopping, which are kept for its successor.
    private readonly Dictionary<Audience, List<Envelope>> _heldBack = [];

    // An audience that fails is woken afresh from its log by its next message.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IRequest request:
                Deliver(request, Sender);
                break;
            case ShardingEnvelope envelope:
                Deliver((IRequest)envelope.Message, Sender);
                break;
            case Passivate passivate when _audiences.TryGetValue(Sender, out var sleepy):
                _heldBack.TryAdd(sleepy, []);
                Sender.Tell(passivate.StopMessage);
                break;
            case Terminated gone when _audiences.Remove(gone.ActorRef, out var stopped):
                _children.Remove(stopped);
                _heldBack.Remove(stopped, out var held);
                held?.ForEach(each => Deliver((IRequest)each.Message, each.Sender));
                break;
        }
    }

    private void Deliver(IRequest request, IActorRef sender)
    {
        if (_heldBack.TryGetValue(request.To, out var held))
        {
            held.Add(new Envelope(request, sender));
        }
        else
        {
            var child = _children.GetValueOrDefault(request.To) ?? StartChild(request.To);
            child.Tell(request, sender);
        }
    }

    private IActorRef StartChild(Audience id)
    {
        var child = Context.ActorOf(AudienceActor.Props(id, node));
        Context.Watch(child);
        _children[id] = child;
        _audiences[child] = id;
        return child;
    }
}
