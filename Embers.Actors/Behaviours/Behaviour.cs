using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// What sets one kind of entity apart. It says what is to be done, and <c>EntityActor</c> does it: it writes nothing and answers
/// no one. It is called only on its actor's thread.
/// </summary>
internal abstract class Behaviour
{
    /// <summary>When <see cref="Due"/> will next have an event.</summary>
    public virtual DateTimeOffset? NextDue(EntityState state) => Schedule.NextAt(state);

    /// <summary>The next event that time brings about, if it is due by now.</summary>
    public virtual EntityEvent? Due(EntityState state, DateTimeOffset now) => Schedule.Due(state, now);

    /// <summary>Is told of each event, those that are read on waking too.</summary>
    public virtual void Observe(Change change)
    {
    }

    /// <summary>Is told, on waking, of each event that a prune kept for the sake of idempotency keys.</summary>
    public virtual void Recall(EntityEvent pruned)
    {
    }

    /// <summary>Is told that the log has been read.</summary>
    public virtual void OnAwake(EntityState state)
    {
    }

    /// <summary>
    /// Is shown each request before anything is written for it. If something must first be read, it gives that read, whose result
    /// is run on the actor's thread; then it is shown the request again.
    /// </summary>
    public virtual Func<Task<Action>>? Prepare(object request, EntityState state) => null;

    /// <summary>The events that a change among the player's viewers comes to.</summary>
    public virtual IEnumerable<EntityEvent> OnPresence(EntityState state, Presence presence, DateTimeOffset now) => [];

    /// <summary>Plans a command or a read. Whatever was due by <paramref name="now"/> has been recorded.</summary>
    public abstract Plan Handle(object request, EntityState state, DateTimeOffset now);

    /// <summary>Plans on with a channel's answer to a <see cref="Plan.Pass"/>.</summary>
    public virtual Plan OnPassed(Plan.Pass pass, object answer, EntityState state, DateTimeOffset now) => new Plan.Answer(answer);
}
