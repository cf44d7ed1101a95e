using Akka.Actor;
using Akka.Event;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The actor of a channel, which is a child of its audience's actor. It recovers, appends to and snapshots the channel's log. The
/// audience decides what goes into that log, since a sender's order, its idempotency keys and a close-all span all its channels.
/// </summary>
internal sealed class ChannelActor(EntityId id, Node node) : LogActor(id, node)
{
    public static Props Props(EntityId id, Node node) => Akka.Actor.Props.CreateBy(new Producer<ChannelActor>(() => new(id, node)));

    protected override void OnCommand(object message)
    {
        if (message is LogAppend append)
        {
            Append(append);
        }
        else
        {
            base.OnCommand(message);
        }
    }

    protected override void OnRecovered(RecoveredLog recovered) => Context.Parent.Tell(recovered);

    protected override void OnAppended() => Context.Parent.Tell(Appended.Instance);

    protected override void OnFailed(Refused refusal) => Context.Parent.Tell(new Failed(refusal));

    internal sealed record Appended : INoSerializationVerificationNeeded, IDeadLetterSuppression
    {
        public static readonly Appended Instance = new();
    }

    internal sealed record Failed(Refused Refusal) : INoSerializationVerificationNeeded, IDeadLetterSuppression;
}
