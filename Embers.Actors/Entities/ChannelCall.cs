using Akka.Actor;
using Akka.Event;

namespace Embers.Actors;

/// <summary>A command that an audience passes to its channel. It comes back as a message, with its answer.</summary>
internal sealed class ChannelCall(Node node, IActorRef audience, Plan.Pass pass)
    : IAnswerTaker, INoSerializationVerificationNeeded, IDeadLetterSuppression
{
    public Plan.Pass Pass => pass;

    public object? Answer { get; private set; }

    public void Send() => node.Ask(pass.Channel, pass.Command, this);

    public void Take(object answer)
    {
        Answer = answer;
        audience.Tell(this, audience);
    }
}
