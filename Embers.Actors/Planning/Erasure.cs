using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Erases a player: each channel's log goes whole, and the player's is replaced by a marker.</summary>
internal static class Erasure
{
    /// <summary>The receipts that still count are kept, so that the repeat of an erased send does not bring its text back.</summary>
    public static Plan PlanFor(Node node, AudienceLogs logs, ErasePlayer erase, DateTimeOffset now)
    {
        var state = logs.Own.Tentative;
        var start = new EntityState(state.Id)
        {
            Sequence = state.Sequence,
            Epoch = state.Epoch,
            Session = state.Session,
            KeptKeys = logs.Receipts.ToKeep(now),
        };
        var marker = new PlayerErased().Keyed(erase, now);
        return Plan.After(() => TryEraseAsync(node.Log.Database, start, marker), (reply, _) => new Plan.Stop(reply));
    }

    // The channels go first, so that an erase that is cut short has left no marker, and its retry does the rest.
    private static async Task<Reply> TryEraseAsync(Database database, EntityState start, EntityEvent marker)
    {
        try
        {
            // The ledger says where the player's answers are in their groups' logs.
            await Ledger.CatchUpAsync(database, CancellationToken.None);
            foreach (var channel in await Eraser.ChannelsAsync(database, start.Id))
            {
                await Eraser.DeleteAsync(database, start.Id with { Channel = channel });
            }

            await Eraser.EraseAsync(database, start, marker);
            await database.ScrubAsync();
            return new Accepted();
        }
        catch (Exception cause)
        {
            return Refusals.Unavailable(cause);
        }
    }
}
