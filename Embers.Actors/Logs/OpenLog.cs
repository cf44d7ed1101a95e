using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>The log of an audience that is awake, or of one of its channels.</summary>
internal sealed class OpenLog(RecoveredLog recovered, IActorRef writer)
{
    public EntityId Id { get; } = recovered.State.Id;

    /// <summary>The persistent actor that appends to it.</summary>
    public IActorRef Writer => writer;

    /// <summary>The state that is on disk.</summary>
    public EntityState Written { get; set; } = recovered.State;

    /// <summary>The state after every event that has been decided. Commands are decided on this one.</summary>
    public EntityState Tentative { get; set; } = recovered.State;

    /// <summary>When time next brings an event about, if no command comes first.</summary>
    public DateTimeOffset? NextDue { get; set; }

    /// <summary>Set if it cannot be read. It then counts as empty, and takes no command but an erase.</summary>
    public Refused? Damage { get; } = recovered.Damage;

    public DigestBuilder NextDigest { get; } = recovered.NextDigest;

    public bool IsWritten => Written.Sequence == Tentative.Sequence;
}
