using Akka.Actor;
using Akka.Event;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Makes the screens of this node's viewers. It watches each audience once, however many screens it is part of, so a group's
/// view reaches a node once and a broadcast wakes no player who is offline.
/// </summary>
internal sealed class WatchHub(Node node) : UntypedActor
{
    // A view can be lost between nodes, so even a quiet audience is asked again every so many rounds.
    private const int RoundsBetweenChecks = 15;
    private static readonly TimeSpan RoundEvery = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, WatchedPlayer> _players = [];
    private readonly Dictionary<Audience, WatchedAudience> _audiences = [];
    private readonly Dictionary<IActorRef, WatchedAudience> _byActor = [];

    // For each player, the Unwatch messages that have no answer yet. Until then, the end of a session may not be on disk.
    private readonly Dictionary<Audience, (int Count, long Since)> _leaving = [];
    private ITimer? _rounds;
    private IActorRef? _closer;
    private int _round;

    protected override void PreStart() =>
        _rounds = node.Timers.CreateTimer(hub => ((IActorRef)hub!).Tell(new Round(), null), Self, RoundEvery, RoundEvery);

    protected override void PostStop() => _rounds?.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Attach attach when _closer is null:
                Add(attach.Viewer, attach.IsReady);
                break;
            case Attach late:
                late.Viewer.End();
                break;
            case SetReady(var viewer, var isReady) when PlayerOf(viewer) is { } player:
                viewer.ReadySince = isReady ? viewer.ReadySince ?? node.Now : null;
                TellPresence(player, player.Presence);
                break;
            case Detach(var viewer, var lastSeen) when PlayerOf(viewer) is { } player:
                Remove(player, viewer, lastSeen is { } seen ? Schedule.Instant(seen) : null);
                break;
            case View view:
                Take(view, Sender);
                break;
            case CheckViewer(var audience, var at) when _players.TryGetValue(audience.Id, out var player):
                CheckLink(player, at);
                break;
            case LinkChecked link when PlayerOf(link.Viewer) is { } player && player.LongestReady == link.Viewer:
                OnLinkChecked(player, link);
                break;
            case Erased(var audience) when _players.TryGetValue(audience.Id, out var player):
                player.Viewers.FindAll(viewer => viewer.Kind == ViewerKind.Remote).ForEach(viewer => Remove(player, viewer, null));
                break;
            case Terminated gone when _byActor.Remove(gone.ActorRef, out var watched):
                // It is asked again at the next round, and not at once, in case it is the database that has failed.
                watched.Actor = null;
                break;
            case Round:
                AskAgain();
                break;
            case CheckAll:
                _audiences.Values.ToList().ForEach(Ask);
                break;
            case Close:
                _closer = Sender;
                _players.Values.ToList().ForEach(player => player.Viewers.ToList().ForEach(viewer => Remove(player, viewer, null)));
                AnswerIfClosed();
                break;
            case Unwatched(var audience) when _leaving.Remove(audience, out var leaving):
                if (leaving.Count > 1)
                {
                    _leaving[audience] = leaving with { Count = leaving.Count - 1 };
                }

                AnswerIfClosed();
                break;
        }
    }

    private WatchedPlayer? PlayerOf(AttachedViewer viewer) =>
        _players.TryGetValue(viewer.Player, out var player) && player.Viewers.Contains(viewer) ? player : null;

    private void Add(AttachedViewer viewer, bool isReady)
    {
        var now = node.Now;
        viewer.ReadySince = isReady ? now : null;
        node.Metrics.Viewers.Add(viewer.Kind == ViewerKind.Follower ? 0 : 1);
        if (_players.TryGetValue(viewer.Player, out var player))
        {
            player.Add(viewer, now);
            TellPresence(player, player.Presence);
            return;
        }

        player = new WatchedPlayer(viewer.Player);
        player.Add(viewer, now);
        _players[player.Id] = player;
        Rewire(player);
    }

    private void Remove(WatchedPlayer player, AttachedViewer viewer, DateTimeOffset? lastSeen)
    {
        viewer.End();
        player.Viewers.Remove(viewer);
        node.Metrics.Viewers.Add(viewer.Kind == ViewerKind.Follower ? 0 : -1);
        if (player.Viewers.Count > 0)
        {
            TellPresence(player, player.Presence with { LastSeen = lastSeen });
            return;
        }

        _players.Remove(player.Id);
        Array.ForEach(player.Audiences, watched => Release(watched, player, lastSeen));
    }

    private void CheckLink(WatchedPlayer player, DateTimeOffset at)
    {
        if (player.LongestReady is { CheckLink: { } check } viewer)
        {
            check().PipeTo(Self, success: silentSince => new LinkChecked(viewer, at, silentSince));
        }
        else
        {
            TellPresence(player, player.Presence);
        }
    }

    private void OnLinkChecked(WatchedPlayer player, LinkChecked link)
    {
        if (link.SilentSince is { } lastSeen)
        {
            // It may yet come back, so it counts as ready from now on, and its step goes back to where it fell silent.
            link.Viewer.ReadySince = node.Now;
            TellPresence(player, player.Presence with { LastSeen = Schedule.Instant(lastSeen) });
        }
        else
        {
            TellPresence(player, player.Presence with { SeenUntil = link.AskedAt });
        }
    }

    private void TellPresence(WatchedPlayer player, Presence presence) => Tell(player.Audiences[0], presence);

    private void Ask(WatchedAudience watched) => Tell(watched, watched.Id.IsGroup ? default : _players[watched.Id.Id].Presence);

    private void Tell(WatchedAudience watched, Presence presence) =>
        node.Tell(new Watch(watched.Id, watched.View?.Version) { Presence = presence }, Self);

    private void Take(View view, IActorRef actor)
    {
        if (!_audiences.TryGetValue(view.Audience, out var watched))
        {
            Leave(view.Audience, lastSeen: null);
            return;
        }

        // A new actor has read the logs afresh, so its view stands even if they have become shorter.
        if (!actor.Equals(watched.Actor))
        {
            Forget(watched);
            watched.Actor = Context.Watch(actor);
            _byActor[actor] = watched;
        }
        else if (view.Version < watched.View!.Version)
        {
            return;
        }

        var hasSameGroups = watched.View?.States[0].Groups.SequenceEqual(view.States[0].Groups) == true;
        watched.View = view;
        if (!hasSameGroups && !watched.Id.IsGroup)
        {
            Rewire(_players[watched.Id.Id]);
        }

        var now = node.Now;
        foreach (var player in watched.Players)
        {
            player.Publish(now);
        }
    }

    /// <summary>Watches what the player's screen is now made of, and lets go of the rest.</summary>
    private void Rewire(WatchedPlayer player)
    {
        var before = player.Audiences;
        var own = Watched(Audience.Player(player.Id));
        var groups = own.View is null ? [] : Composition.GroupsOf(own.View.States[0]);
        player.Audiences = [own, .. groups.Select(Watched)];
        Array.ForEach(player.Audiences, watched => watched.Players.Add(player));
        foreach (var watched in before.Except(player.Audiences))
        {
            Release(watched, player, lastSeen: null);
        }
    }

    private WatchedAudience Watched(Audience audience)
    {
        if (!_audiences.TryGetValue(audience, out var watched))
        {
            watched = new WatchedAudience(audience);
            _audiences[audience] = watched;
            Ask(watched);
        }

        return watched;
    }

    private void Release(WatchedAudience watched, WatchedPlayer player, DateTimeOffset? lastSeen)
    {
        if (watched.Players.Remove(player) && watched.Players.Count == 0)
        {
            Leave(watched.Id, lastSeen);
            _audiences.Remove(watched.Id);
            Forget(watched);
        }
    }

    private void Leave(Audience audience, DateTimeOffset? lastSeen)
    {
        // It goes by the same road as a Watch, so that neither overtakes the other.
        node.Tell(new Unwatch(audience, lastSeen), Self);
        if (!audience.IsGroup)
        {
            _leaving[audience] = (_leaving.GetValueOrDefault(audience).Count + 1, node.Timers.GetTimestamp());
        }
    }

    private void Forget(WatchedAudience watched)
    {
        if (watched.Actor is { } actor && _byActor.Remove(actor))
        {
            Context.Unwatch(actor);
        }
    }

    private void AskAgain()
    {
        _round = (_round + 1) % RoundsBetweenChecks;
        foreach (var watched in _audiences.Values)
        {
            if (watched.Actor is null || (uint)watched.GetHashCode() % RoundsBetweenChecks == _round)
            {
                Ask(watched);
            }
        }

        foreach (var (player, (_, since)) in _leaving)
        {
            if (node.Timers.GetElapsedTime(since) > node.Settings.Retries.AttemptTimeout)
            {
                _leaving.Remove(player);
            }
        }

        AnswerIfClosed();
    }

    private void AnswerIfClosed()
    {
        if (_leaving.Count == 0)
        {
            _closer?.Tell(Akka.Done.Instance);
        }
    }

    /// <summary>A message to the hub from its own process.</summary>
    internal abstract record Note : INoSerializationVerificationNeeded, IDeadLetterSuppression;

    internal sealed record Attach(AttachedViewer Viewer, bool IsReady) : Note;

    internal sealed record SetReady(AttachedViewer Viewer, bool IsReady) : Note;

    internal sealed record Detach(AttachedViewer Viewer, DateTimeOffset? LastSeen) : Note;

    /// <summary>Asks every audience again at once, since the database or the clock has changed under them.</summary>
    internal sealed record CheckAll : Note;

    /// <summary>Ends every viewer's stream, and is answered once their play sessions have ended in the log.</summary>
    internal sealed record Close : Note;

    private sealed record LinkChecked(AttachedViewer Viewer, DateTimeOffset AskedAt, DateTimeOffset? SilentSince) : Note;

    private sealed record Round : Note;
}
