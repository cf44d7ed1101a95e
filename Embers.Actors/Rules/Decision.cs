using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What a command comes to: events to write, or a refusal. The last event is the one that carries its key.</summary>
internal readonly record struct Decision(ImmutableArray<EntityEvent> Events, Refused? Refusal = null)
{
    /// <summary>The command is accepted, and changes nothing.</summary>
    public static Decision Nothing => new([]);

    public static implicit operator Decision(EntityEvent happened) => new([happened]);

    public static Decision Refuse(RefusalReason reason, string detail) => new([], new Refused(reason, detail));

    public static Decision LimitReached(EntityState state, string what, int limit, string setting) =>
        Refuse(RefusalReason.LimitReached, $"{state.Id} may have at most {limit} {what} (embers.limits.{setting}).");
}
