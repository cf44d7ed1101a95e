using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Plans again after a wait, with the state and the time as they are then.</summary>
internal delegate Plan NextPlan(EntityState state, DateTimeOffset now);

/// <summary>
/// What a behaviour wants done about a request. The actor records the events, and does the rest once they are on disk.
/// </summary>
internal abstract record Plan
{
    public ImmutableArray<EntityEvent> Events { get; init; } = [];

    /// <summary>A decision's events at an instant, with what a repeat of the command needs on the last of them.</summary>
    public static ImmutableArray<EntityEvent> Stamp(Decision decision, Command command, DateTimeOffset now, bool isKeyed = true)
    {
        var events = ImmutableArray.CreateBuilder<EntityEvent>(decision.Events.Length);
        foreach (var happened in decision.Events)
        {
            var key = isKeyed && events.Count == decision.Events.Length - 1 ? command.Key : null;
            events.Add(happened with
            {
                At = now,
                Key = key,
                Fingerprint = key is null ? 0 : Fingerprint.Of(command),
                Source = command.Source,
                KeyName = command.KeyName,
            });
        }

        return events.MoveToImmutable();
    }

    /// <summary>Records a decision and gives its reply.</summary>
    public static Answer Of(Decision decision, Command command, DateTimeOffset now)
    {
        if (decision.Refusal is { } refusal)
        {
            return new Answer(refusal);
        }

        var events = Stamp(decision, command, now);
        return events is [.., var last]
            ? new Answer(Receipts.ReplyTo(last)) { Events = events, HasReceipt = true }
            : new Answer(new Accepted { Id = MessageRules.IdIn(command) });
    }

    /// <summary>Holds later requests back until some work is done, and then plans again with its result.</summary>
    public static Wait After<T>(Func<Task<T>> work, Func<T, EntityState, DateTimeOffset, Plan> then) => new(async () =>
    {
        var result = await work().ConfigureAwait(false);
        return (state, now) => then(result, state, now);
    });

    /// <summary>Answers the sender.</summary>
    internal sealed record Answer(object Reply) : Plan
    {
        /// <summary>Whether a repeat of the command would get this same reply.</summary>
        public bool HasReceipt { get; init; }
    }

    /// <summary>Answers the sender with the result of a read. Later requests do not wait for it.</summary>
    internal sealed record Read(Func<Task<object>> Work) : Plan;

    /// <summary>See <see cref="After"/>.</summary>
    internal sealed record Wait(Func<Task<NextPlan>> Work) : Plan;

    /// <summary>Holds later requests back until a channel has answered a command, and then plans with that answer.</summary>
    internal sealed record Pass(EntityId Channel, ChannelCommand Command, Func<object, EntityState, DateTimeOffset, Plan> Then)
        : Plan;

    /// <summary>Erases the log behind the journal's back, and so ends the actor.</summary>
    internal sealed record Erase(Func<Task<Reply>> Work) : Plan;
}
