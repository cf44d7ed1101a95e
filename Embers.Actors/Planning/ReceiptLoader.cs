using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Reads the receipts that an actor skipped as it woke, when a command needs them.</summary>
internal static class ReceiptLoader
{
    /// <summary>The read that must come before a command, or null. An erase keeps every receipt, so it needs them all.</summary>
    public static Plan? PlanFor(Node node, Receipts receipts, Command command)
    {
        foreach (var unread in receipts.Unread)
        {
            var digest = command switch
            {
                ErasePlayer => unread.Digests.FirstOrDefault(),
                { Key: { } key } => unread.Find(key),
                _ => null,
            };
            if (digest is not null)
            {
                return Load(node, receipts, command, unread, digest);
            }
        }

        return null;
    }

    private static Plan.Wait Load(Node node, Receipts receipts, Command command, UnreadKeys unread, KeyDigest digest) => new(async () =>
    {
        var loaded = new Receipts(node.Settings.Retries.KeyWindow);
        try
        {
            var events = node.Log.ReadAsync(unread.Log, digest.After, CancellationToken.None).Take((int)(digest.UpTo - digest.After));
            await foreach (var stored in events)
            {
                loaded.Add(stored.Event);
            }
        }
        catch (EmbersException e) when (e is DamagedLogException or PrunedException)
        {
            // A prune keeps the keys of what it takes in the log's first snapshot, where the actor's successor finds them.
            if (await node.Log.StartsAfterAsync(unread.Log, digest.After))
            {
                return _ => new Plan.Stop();
            }

            if (command is not ErasePlayer)
            {
                return _ => new Plan.Answer(Refusals.Damaged(e.Message));
            }
        }

        return _ =>
        {
            receipts.AddAll(loaded);
            unread.MarkRead(digest);
            return new Plan.Again();
        };
    });
}
