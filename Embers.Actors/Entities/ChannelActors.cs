using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Starts and stops the actors of an audience's channels. Requests are held back while a channel reads its log.</summary>
internal sealed class ChannelActors(Node node, AudienceLogs logs, Inbox inbox, IActorContext context)
{
    public void Wake(IEnumerable<string> channels)
    {
        foreach (var channel in channels.Distinct().Where(name => logs.Find(name) is null))
        {
            inbox.Hold();
            context.ActorOf(ChannelActor.Props(new EntityId(logs.Audience, channel), node));
        }
    }

    public void OnRecovered(RecoveredLog recovered, IActorRef actor)
    {
        logs.AddChannel(recovered, actor, node.Now);
        inbox.Release();
    }

    /// <summary>Stops the channels that the audience no longer lists, once their events are on disk.</summary>
    public void StopUnlisted()
    {
        if (logs.All.Count > 1 + logs.Own.Tentative.Channels.Length)
        {
            logs.RemoveUnlisted().ForEach(channel => channel.Writer.Tell(PoisonPill.Instance));
        }
    }
}
