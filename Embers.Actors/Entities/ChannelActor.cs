using Embers.Persistence;

namespace Embers.Actors;

/// <summary>One named queue of steps. It hears commands only from its audience.</summary>
internal sealed class ChannelActor(EntityId id, Node node) : EntityActor(id, node)
{
    protected override void Handle(object request)
    {
        var (command, epoch, at) = (ChannelCommand)request;
        if (command is ErasePlayer)
        {
            Erase(async () =>
            {
                await Eraser.DeleteAsync(Node.Log.Database, State.Id);
                return new Accepted();
            });
            return;
        }

        if (Receipts.Find(command.Key) is Accepted first)
        {
            Answer(first);
            return;
        }

        if (epoch < State.Epoch)
        {
            Answer(new Refused(RefusalReason.Unavailable, $"A close-all overtook the command on its way to {PersistenceId}."));
            return;
        }

        var until = Schedule.Later(Node.Now, at);
        Raise(epoch, until);
        var now = CatchUp(until);
        var decision = ChannelRules.Decide(State, command, now, Node.Settings.Limits, RandomIds.MessageId);
        Answer(decision.Refusal ?? (Reply)Receipts.ReplyTo(Record(decision, command, now)));
    }
}
