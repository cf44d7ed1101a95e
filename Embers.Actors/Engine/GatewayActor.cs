using Akka.Actor;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Checks the commands that a game's actors send, and passes each to its audience, which answers the sender.</summary>
internal sealed class GatewayActor(Node node) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Command command:
                Pass(command.To, node.Refusal(command));
                break;
            case GetScreen read:
                Pass(Audience.Player(read.Player), Validation.CheckPlayer(read.Player));
                break;
            default:
                Unhandled(message);
                break;
        }

        void Pass(Audience audience, Refused? refusal)
        {
            if (refusal is null)
            {
                node.Tell(new EntityId(audience), message, Sender);
            }
            else
            {
                Sender.Tell(refusal);
            }
        }
    }
}
