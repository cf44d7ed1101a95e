using Akka.Actor;
using Akka.Cluster.Sharding;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Checks the commands that a game's actors send, and passes each to its audience, which answers the sender.</summary>
internal sealed class GatewayActor(IActorRef region, Func<Command, Refused?> check) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Command command:
                Pass(command.To, check(command));
                break;
            case GetScreen read:
                Pass(Audience.Player(read.Player), Validation.CheckPlayer(read.Player));
                break;
            case GetOutcome read:
                Pass(read.To, Validation.Check(read));
                break;
            case GetChannels read:
                Pass(read.To, Validation.Check(read));
                break;
            case FeedQuery query:
                // A proxy has no database. Any entity can read the feed for it, and holds up nothing by doing so.
                Pass(Audience.Everyone, Validation.Check(query));
                break;
            default:
                Unhandled(message);
                break;
        }

        void Pass(Audience audience, Refused? refusal)
        {
            if (refusal is null)
            {
                region.Tell(new ShardingEnvelope(new EntityId(audience).ToString(), message), Sender);
            }
            else
            {
                Sender.Tell(refusal);
            }
        }
    }
}
