using System.Threading.Channels;
using Akka.Actor;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Makes the screens of this node's viewers. It watches each entity once, however many screens it is part of, so a group's
/// state reaches a node once and a broadcast wakes no player who is offline.
/// </summary>
internal sealed class WatchHub(Node node) : UntypedActor, IWithTimers
{
    // A view can be lost between nodes, so even a quiet entity is asked again every so many rounds.
    private const int RoundsBetweenChecks = 15;

    private readonly Dictionary<string, WatchedPlayer> _players = [];
    private readonly Dictionary<EntityId, Feed> _feeds = [];
    private readonly Dictionary<IActorRef, Feed> _byActor = [];

    // How many Unwatch messages each player has yet to answer. Until then, the end of a play session may not be on disk.
    private readonly Dictionary<EntityId, int> _leaving = [];
    private IActorRef? _closer;
    private int _round;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Round), new Round(), TimeSpan.FromSeconds(1));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Attach attach when _closer is null:
                Add(attach.Player, attach.Viewer);
                break;
            case Attach late:
                late.Viewer.TryComplete();
                break;
            case Detach detach when _players.TryGetValue(detach.Player, out var player):
                Remove(player, detach.Viewer);
                break;
            case View view:
                Take(view.State, Sender);
                break;
            case Terminated gone when _byActor.Remove(gone.ActorRef, out var feed):
                // Asked again at the next round, not at once, in case it is the log that has failed.
                feed.Actor = null;
                break;
            case Round:
                AskAgain();
                break;
            case Close:
                _closer = Sender;
                _players.Values.ToList().ForEach(watched => watched.Viewers.ToList().ForEach(viewer => Remove(watched, viewer)));
                AnswerIfClosed();
                break;
            case Unwatched(var entity) when _leaving.ContainsKey(entity):
                if (--_leaving[entity] == 0)
                {
                    StopWaitingFor(entity);
                }

                break;
            case NoAnswer(var entity):
                StopWaitingFor(entity);
                break;
        }
    }

    private void Add(string id, ChannelWriter<Screen> viewer)
    {
        node.Metrics.Viewers.Add(1);
        if (!_players.TryGetValue(id, out var player))
        {
            _players[id] = player = new WatchedPlayer(id);
            Rewire(player);
        }

        player.Add(viewer, node.Now);
    }

    private void Remove(WatchedPlayer player, ChannelWriter<Screen> viewer)
    {
        viewer.TryComplete();
        node.Metrics.Viewers.Add(player.Viewers.Remove(viewer) ? -1 : 0);
        if (player.Viewers.Count == 0)
        {
            _players.Remove(player.Id);
            Array.ForEach(player.Feeds, feed => Release(feed, player));
        }
    }

    private void Take(EntityState state, IActorRef actor)
    {
        if (!_feeds.TryGetValue(state.Id, out var feed))
        {
            Leave(state.Id);
            return;
        }

        if (!actor.Equals(feed.Actor))
        {
            Forget(feed);
            _byActor[feed.Actor = Context.Watch(actor)] = feed;
        }
        else if (state.Sequence <= feed.State!.Sequence)
        {
            return;
        }

        var hasSameParts =
            feed.State is { } old && old.Channels.SequenceEqual(state.Channels) && old.Groups.SequenceEqual(state.Groups);
        feed.State = state;
        var now = node.Now;
        foreach (var player in feed.Players.ToArray())
        {
            if (!hasSameParts)
            {
                Rewire(player);
            }

            player.Publish(now);
        }
    }

    /// <summary>Watches what the player's screen is now made of, and lets go of the rest.</summary>
    private void Rewire(WatchedPlayer player)
    {
        var before = player.Feeds;
        player.Feeds = [.. FeedsFrom(new EntityId(Audience.Player(player.Id)))];
        Array.ForEach(player.Feeds, feed => feed.Players.Add(player));
        foreach (var feed in before.Except(player.Feeds))
        {
            Release(feed, player);
        }
    }

    private IEnumerable<Feed> FeedsFrom(EntityId entity)
    {
        if (!_feeds.TryGetValue(entity, out var feed))
        {
            _feeds[entity] = feed = new Feed(entity);
            node.Tell(entity, new Watch(Seen: null), Self);
        }

        return feed.State is null ? [feed] : Composition.PartsOf(feed.State).SelectMany(FeedsFrom).Prepend(feed);
    }

    private void Release(Feed feed, WatchedPlayer player)
    {
        if (feed.Players.Remove(player) && feed.Players.Count == 0)
        {
            Leave(feed.Entity);
            _feeds.Remove(feed.Entity);
            Forget(feed);
        }
    }

    private void Leave(EntityId entity)
    {
        // By the same road as a Watch, so that neither overtakes the other.
        node.Tell(entity, new Unwatch(), Self);
        if (entity.IsPlayer)
        {
            _leaving[entity] = _leaving.GetValueOrDefault(entity) + 1;
            Timers.StartSingleTimer(entity, new NoAnswer(entity), node.Settings.Retries.AttemptTimeout);
        }
    }

    private void StopWaitingFor(EntityId player)
    {
        _leaving.Remove(player);
        Timers.Cancel(player);
        AnswerIfClosed();
    }

    private void Forget(Feed feed)
    {
        if (feed.Actor is { } actor && _byActor.Remove(actor))
        {
            Context.Unwatch(actor);
        }
    }

    private void AskAgain()
    {
        _round = (_round + 1) % RoundsBetweenChecks;
        foreach (var feed in _feeds.Values.Where(feed =>
                feed.Actor is null || (uint)feed.GetHashCode() % RoundsBetweenChecks == _round))
        {
            node.Tell(feed.Entity, new Watch(feed.State?.Sequence), Self);
        }
    }

    private void AnswerIfClosed()
    {
        if (_leaving.Count == 0)
        {
            _closer?.Tell(Akka.Done.Instance);
        }
    }

    internal sealed record Attach(string Player, ChannelWriter<Screen> Viewer) : INoSerializationVerificationNeeded;

    internal sealed record Detach(string Player, ChannelWriter<Screen> Viewer)
        : INoSerializationVerificationNeeded,
            Akka.Event.IDeadLetterSuppression;

    /// <summary>Ends every viewer's stream, and is answered once their play sessions have ended in the log.</summary>
    internal sealed record Close : INoSerializationVerificationNeeded;

    private sealed record Round : INoSerializationVerificationNeeded;

    private sealed record NoAnswer(EntityId Player) : INoSerializationVerificationNeeded;
}
