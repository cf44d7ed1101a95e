using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;

namespace Embers.Actors;

/// <summary>
/// A request is dropped if it reaches a shard as that moves, or an audience that has just failed. This refuses each one, so that its
/// sender can try again at once instead of waiting for a timeout.
/// </summary>
internal static class LostRequests
{
    public static void AnswerIn(ActorSystem system) =>
        system.EventStream.Subscribe(system.ActorOf(Props.Create<Refuser>(), "embers-lost"), typeof(AllDeadLetters));

    private sealed class Refuser : UntypedActor
    {
        protected override void OnReceive(object message) => Refuse(message, ActorRefs.Nobody);

        private void Refuse(object lost, IActorRef? sender)
        {
            switch (lost)
            {
                case AllDeadLetters letter:
                    Refuse(letter.Message, letter.Sender);
                    break;
                case ShardingEnvelope envelope:
                    Refuse(envelope.Message, sender);
                    break;
                case IRequest:
                    const string Detail = "The request was on its way to a player or group that has stopped, or is moving to another node.";
                    sender?.Tell(new Refused(RefusalReason.Unavailable, Detail) { Key = (lost as Command)?.Key }, Self);
                    break;
            }
        }
    }
}
