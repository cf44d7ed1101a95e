using Akka.Actor;

namespace Embers.Actors;

/// <summary>Checks the requests that a game's actors send, and passes each to its audience, which answers the sender.</summary>
internal sealed class GatewayActor(IActorRef region, Func<IRequest, Refused?> check) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is not IRequest request)
        {
            Unhandled(message);
        }
        else if (check(request) is { } refusal)
        {
            Sender.Tell(refusal);
        }
        else
        {
            region.Forward(Node.EnvelopeOf(request));
        }
    }
}
