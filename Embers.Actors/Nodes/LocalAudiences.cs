using System.Collections.Concurrent;
using Akka.Actor;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Where the audiences of an engine that runs alone are. Any thread may tell one, without a trip through their parent's mailbox.
/// While an audience is starting or stopping, its messages are held back in order.
/// </summary>
internal sealed class LocalAudiences
{
    private readonly ConcurrentDictionary<Audience, Slot> _slots = new();

    /// <summary>It starts an audience when it is told <see cref="Start"/>, and says what becomes of it.</summary>
    public IActorRef Parent { get; set; } = ActorRefs.Nobody;

    public void Tell(IRequest message, IActorRef sender)
    {
        var id = message.To;
        while (true)
        {
            var slot = _slots.GetOrAdd(id, static _ => new Slot());
            lock (slot)
            {
                if (!slot.IsRemoved)
                {
                    Deliver(id, slot, message, sender);
                    return;
                }
            }
        }
    }

    public void OnStarted(Audience id, IActorRef actor)
    {
        var slot = _slots[id];
        lock (slot)
        {
            slot.HeldBack?.ForEach(held => actor.Tell(held.Message, held.Sender));
            slot.HeldBack = null;
            slot.Actor = actor;
        }
    }

    /// <summary>From now on, its messages are kept for its successor.</summary>
    public void HoldBack(Audience id)
    {
        var slot = _slots[id];
        lock (slot)
        {
            slot.Actor = null;
            slot.HeldBack ??= [];
        }
    }

    /// <summary>Gives whether it has messages, and so must be started again.</summary>
    public bool OnStopped(Audience id)
    {
        var slot = _slots[id];
        lock (slot)
        {
            if (slot.HeldBack is [_, ..])
            {
                return true;
            }

            slot.IsRemoved = true;
            _slots.TryRemove(id, out _);
            return false;
        }
    }

    private void Deliver(Audience id, Slot slot, object message, IActorRef sender)
    {
        if (slot.Actor is { } actor)
        {
            actor.Tell(message, sender);
            return;
        }

        if (slot.HeldBack is null)
        {
            slot.HeldBack = [];
            Parent.Tell(new Start(id), ActorRefs.NoSender);
        }

        slot.HeldBack.Add(new Envelope(message, sender));
    }

    internal sealed record Start(Audience Id) : INoSerializationVerificationNeeded;

    /// <summary>It has an actor, or holds messages back, or is new.</summary>
    private sealed class Slot
    {
        public IActorRef? Actor { get; set; }

        public List<Envelope>? HeldBack { get; set; }

        public bool IsRemoved { get; set; }
    }
}
