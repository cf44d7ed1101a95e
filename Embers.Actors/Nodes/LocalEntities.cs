using System.Collections.Concurrent;
using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Where the entities of an engine that runs alone are. Any thread may tell one, without a trip through their parent's mailbox.
/// While an entity is starting or stopping, its messages are held back in order.
/// </summary>
internal sealed class LocalEntities
{
    private readonly ConcurrentDictionary<EntityId, Place> _places = new();

    /// <summary>It starts an entity when it is told <see cref="Start"/>, and says what becomes of it.</summary>
    public IActorRef Parent { get; set; } = ActorRefs.Nobody;

    public void Tell(EntityId id, object message, IActorRef sender)
    {
        while (true)
        {
            var place = _places.GetOrAdd(id, static _ => new Place());
            lock (place)
            {
                if (!place.IsRemoved)
                {
                    Deliver(id, place, message, sender);
                    return;
                }
            }
        }
    }

    public void OnStarted(EntityId id, IActorRef actor)
    {
        var place = _places[id];
        lock (place)
        {
            place.HeldBack?.ForEach(held => actor.Tell(held.Message, held.Sender));
            place.HeldBack = null;
            place.Actor = actor;
        }
    }

    /// <summary>From now on, its messages are kept for its successor.</summary>
    public void OnStopping(EntityId id)
    {
        var place = _places[id];
        lock (place)
        {
            place.Actor = null;
            place.HeldBack ??= [];
        }
    }

    /// <summary>Gives whether it has messages, and so must be started again.</summary>
    public bool OnStopped(EntityId id)
    {
        var place = _places[id];
        lock (place)
        {
            if (place.HeldBack is [_, ..])
            {
                return true;
            }

            place.IsRemoved = true;
            _places.TryRemove(id, out _);
            return false;
        }
    }

    private void Deliver(EntityId id, Place place, object message, IActorRef sender)
    {
        if (place.Actor is { } actor)
        {
            actor.Tell(message, sender);
            return;
        }

        if (place.HeldBack is null)
        {
            place.HeldBack = [];
            Parent.Tell(new Start(id), ActorRefs.NoSender);
        }

        place.HeldBack.Add(new Envelope(message, sender));
    }

    internal sealed record Start(EntityId Id) : INoSerializationVerificationNeeded;

    /// <summary>It has an actor, or holds messages back, or is new.</summary>
    private sealed class Place
    {
        public IActorRef? Actor { get; set; }

        public List<Envelope>? HeldBack { get; set; }

        public bool IsRemoved { get; set; }
    }
}
