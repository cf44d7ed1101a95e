using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Plans again after a wait, with the state and the time as they are then.</summary>
internal delegate Plan NextPlan(EntityState state, DateTimeOffset now);

/// <summary>How far an audience has come in looking for a message among its channels.</summary>
/// <param name="Left">The channels that it has yet to ask.</param>
/// <param name="MayReadLog">Whether the log is read, for other channels to ask, if none of these has the message.</param>
internal readonly record struct MessageSearch(ImmutableArray<string> Left, bool MayReadLog);

/// <summary>
/// What a behaviour wants done about a request. The actor records the events, and does the rest once they are on disk.
/// </summary>
internal abstract record Plan
{
    public ImmutableArray<EntityEvent> Events { get; init; } = [];

    /// <summary>A decision's events at an instant, with what a repeat of the command needs on the last of them.</summary>
    public static ImmutableArray<EntityEvent> Stamp(Decision decision, Command command, DateTimeOffset now, bool isKeyed = true)
    {
        var events = new EntityEvent[decision.Events.Length];
        for (var i = 0; i < events.Length; i++)
        {
            var key = isKeyed && i == events.Length - 1 ? command.Key : null;
            events[i] = decision.Events[i] with
            {
                At = now,
                Key = key,
                Fingerprint = key is null ? 0 : Fingerprint.Of(command),
                Source = command.Source,
                KeyName = command.KeyName,
            };
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(events);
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
            ? new Answer(KeptResult.Of(last).ToReply()) { Events = events, HasReceipt = true }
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

    /// <summary>Holds later requests back until a channel has answered. See <see cref="Behaviour.OnPassed"/>.</summary>
    internal sealed record Pass(EntityId Channel, ChannelCommand Command) : Plan
    {
        /// <summary>Where else to look, if the command is for a message that this channel may not have.</summary>
        public MessageSearch? Search { get; init; }
    }

    /// <summary>Erases the log behind the journal's back, and so ends the actor.</summary>
    internal sealed record Erase(Func<Task<Reply>> Work) : Plan;
}
