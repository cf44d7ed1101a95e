using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What an actor learns from its log as it wakes.</summary>
internal sealed class RecoveredLog(EntityId id, Node node) : INoSerializationVerificationNeeded
{
    public EntityState State { get; private set; } = new(id);

    public Receipts Receipts { get; } = new(node.Settings.Retries.KeyWindow);

    public RecentQuestions RecentQuestions { get; } = new();

    /// <summary>Channels that the audience stopped listing within the key window. Their logs may hold receipts.</summary>
    public HashSet<string> FormerChannels { get; } = [];

    public DigestBuilder NextDigest { get; private set; } = new(after: 0);

    public Refused? Damage { get; private set; }

    public void StartAt(WakingPoint start)
    {
        var (snapshot, digests) = start;
        if (digests.Count > 0)
        {
            Receipts.Add(new UnreadKeys(id, digests, snapshot.At));
            FormerChannels.UnionWith(digests.SelectMany(digest => digest.UnlistedChannels));
        }

        foreach (var pruned in snapshot.PrunedKeys)
        {
            Receipts.Add(pruned);
            FormerChannels.UnionWith(pruned.UnlistedChannels());
        }

        foreach (var kept in snapshot.KeptKeys)
        {
            Receipts.Add(kept);
        }

        State = snapshot with { PrunedKeys = [], KeptKeys = [] };
        NextDigest = new DigestBuilder(snapshot.Sequence);
    }

    public void Apply(EntityEvent happened)
    {
        var before = State;
        var age = node.Now - happened.At;
        List<Turn>? turns = age < RecentQuestions.Window ? [] : null;
        State = State.Apply(happened, turns);
        NextDigest.Add(before, happened, State);
        if (turns is not null)
        {
            RecentQuestions.Add(happened, turns);
        }

        if (age > node.Settings.Retries.KeyWindow)
        {
            return;
        }

        Receipts.Add(happened);
        if (before.Channels != State.Channels)
        {
            FormerChannels.UnionWith(before.Channels.Except(State.Channels));
        }
    }

    public void BreakOff(UnreadableLog damage)
    {
        Damage = Refusals.Damaged(damage.Reason);
        State = new EntityState(id) { Sequence = damage.LastSequence, Epoch = State.Epoch, Session = State.Session };
        FormerChannels.Clear();
    }
}
