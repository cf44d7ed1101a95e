using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Erases a player: each channel's log goes whole, and the player's is replaced by a marker.</summary>
internal static class Erasure
{
    public static Plan OfChannel(Node node, EntityId channel) => new Plan.Erase(async () =>
    {
        await Eraser.DeleteAsync(node.Log.Database, channel);
        return new Accepted();
    });

    /// <summary>
    /// The channels go first, so that an erase that is cut short has left no marker, and its retry does the rest. The keys that
    /// still count are kept, so that the repeat of an erased send does not bring its text back.
    /// </summary>
    public static Plan OfPlayer(Node node, EntityState state, Receipts receipts, ErasePlayer erase, DateTimeOffset now)
    {
        var start = new EntityState(state.Id)
        {
            Sequence = state.Sequence,
            Epoch = state.Epoch,
            Session = state.Session,
            KeptKeys = receipts.ToKeep(now),
        };
        var marker = Plan.Stamp(new PlayerErased(), erase, now)[0];
        return new Plan.Erase(async () =>
        {
            var database = node.Log.Database;
            foreach (var channel in await Eraser.ChannelsAsync(database, state.Id))
            {
                var passed = new ChannelCommand(erase, state.Epoch, now);
                if (await node.AskAsync(state.Id with { Channel = channel }, passed) is Refused refused)
                {
                    return refused;
                }
            }

            await Eraser.EraseAsync(database, start, marker);
            await Eraser.ScrubAsync(database);
            return new Accepted();
        });
    }
}
