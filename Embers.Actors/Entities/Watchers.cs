using System.Diagnostics;
using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Who is to hear of an entity's writes: the nodes that watch it, and whoever waits for one of its messages to end.
/// </summary>
internal sealed class Watchers(IActorRef self)
{
    private static readonly Woken Ended = new(NextDue: null);

    private readonly Dictionary<IActorRef, (Watch Watch, DateTimeOffset HeardAt)> _nodes = [];
    private readonly List<(string Id, IActorRef Sender, long Since)> _waiting = [];

    public bool IsEmpty => _nodes.Count == 0;

    public Presence Presence =>
        new(_nodes.Values.Any(each => !each.Watch.IsFollowing), _nodes.Values.Min(each => each.Watch.ReadySince));

    /// <summary>Notes what a node says, and gives whether it is new.</summary>
    public bool Add(IActorRef node, Watch watch, DateTimeOffset now)
    {
        var isNew = !_nodes.ContainsKey(node);
        _nodes[node] = (watch, now);
        return isNew;
    }

    public void Remove(IActorRef node) => _nodes.Remove(node);

    /// <summary>When a node last said that it had a viewer, which is the last sign of that viewer if the node has died.</summary>
    public DateTimeOffset? LastHeardFrom(IActorRef node) =>
        _nodes.TryGetValue(node, out var known) && !known.Watch.IsFollowing ? known.HeardAt : null;

    /// <summary>Notes who waits for a message to end, and forgets those who have given up by now.</summary>
    public void AddWaiting(string id, IActorRef sender, TimeSpan patience)
    {
        _waiting.RemoveAll(each => Stopwatch.GetElapsedTime(each.Since) > patience);
        _waiting.Add((id, sender, Stopwatch.GetTimestamp()));
    }

    /// <summary>Tells everyone of a state that is on disk.</summary>
    public void Show(EntityState state)
    {
        if (!IsEmpty)
        {
            Tell(View.Of(state));
        }

        for (var i = _waiting.Count - 1; i >= 0; i--)
        {
            if (!state.Holds(_waiting[i].Id))
            {
                _waiting[i].Sender.Tell(Ended, self);
                _waiting.RemoveAt(i);
            }
        }
    }

    public void Tell(object message)
    {
        foreach (var node in _nodes.Keys)
        {
            node.Tell(message, self);
        }
    }

    /// <summary>The entity is stopping, so whoever waits must look again.</summary>
    public void ReleaseWaiting() => _waiting.ForEach(each => each.Sender.Tell(Ended, self));
}
