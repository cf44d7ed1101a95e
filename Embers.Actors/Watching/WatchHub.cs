using Akka.Actor;
using Akka.Event;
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
    private readonly Dictionary<EntityId, WatchedLog> _logs = [];
    private readonly Dictionary<IActorRef, WatchedLog> _byActor = [];

    // How many Unwatch messages each entity has yet to answer. Until then, a session's end or a step's place may not be on disk.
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
                Add(attach.Viewer, attach.IsReady);
                break;
            case Attach late:
                late.Viewer.End();
                break;
            case SetReady(var viewer, var isReady) when PlayerOf(viewer) is { } player:
                viewer.ReadySince = isReady ? viewer.ReadySince ?? node.Now : null;
                TellPresence(player, lastSeen: null);
                break;
            case Detach(var viewer, var lastSeen) when PlayerOf(viewer) is { } player:
                Remove(player, viewer, lastSeen is { } seen ? Schedule.Instant(seen) : null);
                break;
            case View view:
                Take(view.State, Sender);
                break;
            case Erased(var entity) when _players.TryGetValue(entity.Audience.Id, out var player):
                player.Viewers.FindAll(viewer => viewer.Kind == ViewerKind.Remote)
                    .ForEach(viewer => Remove(player, viewer, null));
                break;
            case Terminated gone when _byActor.Remove(gone.ActorRef, out var log):
                // Asked again at the next round, not at once, in case it is the log that has failed.
                log.Actor = null;
                break;
            case Round:
                AskAgain();
                break;
            case CheckAll:
                _logs.Values.ToList().ForEach(log => Ask(log, lastSeen: null));
                break;
            case Close:
                _closer = Sender;
                _players.Values.ToList()
                    .ForEach(player => player.Viewers.ToList().ForEach(viewer => Remove(player, viewer, null)));
                AnswerIfClosed();
                break;
            case Unwatched(var entity) when _leaving.TryGetValue(entity, out var unanswered):
                _leaving[entity] = unanswered - 1;
                if (unanswered == 1)
                {
                    StopWaitingFor(entity);
                }

                break;
            case NoAnswer(var entity):
                StopWaitingFor(entity);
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
            TellPresence(player, lastSeen: null);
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
            TellPresence(player, lastSeen);
            return;
        }

        _players.Remove(player.Id);
        Array.ForEach(player.Logs, log => Release(log, player, lastSeen));
    }

    private void TellPresence(WatchedPlayer player, DateTimeOffset? lastSeen)
    {
        foreach (var log in player.OwnLogs)
        {
            Ask(log, lastSeen);
        }
    }

    private void Ask(WatchedLog log, DateTimeOffset? lastSeen)
    {
        var audience = log.Entity.Audience;
        var presence = audience.IsGroup ? default : _players[audience.Id].Presence;
        var watch = new Watch(log.State?.Sequence)
        {
            IsFollowing = !presence.HasViewer,
            ReadySince = presence.ReadySince,
            LastSeen = lastSeen,
        };
        node.Tell(log.Entity, watch, Self);
    }

    private void Take(EntityState state, IActorRef actor)
    {
        if (!_logs.TryGetValue(state.Id, out var log))
        {
            Leave(state.Id, lastSeen: null);
            return;
        }

        // A new actor has read the log afresh, so its word stands even if the log has become shorter.
        if (!actor.Equals(log.Actor))
        {
            Forget(log);
            log.Actor = Context.Watch(actor);
            _byActor[actor] = log;
        }
        else if (state.Sequence < log.State!.Sequence)
        {
            return;
        }

        var hasSameParts = log.State is { } old && old.Channels.SequenceEqual(state.Channels)
            && old.Groups.SequenceEqual(state.Groups);
        log.State = state;
        var now = node.Now;
        foreach (var player in log.Players.ToArray())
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
        var before = player.Logs;
        player.Logs = [.. LogsFrom(new EntityId(Audience.Player(player.Id)))];
        Array.ForEach(player.Logs, log => log.Players.Add(player));
        foreach (var log in before.Except(player.Logs))
        {
            Release(log, player, lastSeen: null);
        }
    }

    private IEnumerable<WatchedLog> LogsFrom(EntityId entity) =>
        Composition.Walk(entity, log => _logs[log].State).Select(Watched);

    private WatchedLog Watched(EntityId entity)
    {
        if (!_logs.TryGetValue(entity, out var log))
        {
            log = new WatchedLog(entity);
            _logs[entity] = log;
            Ask(log, lastSeen: null);
        }

        return log;
    }

    private void Release(WatchedLog log, WatchedPlayer player, DateTimeOffset? lastSeen)
    {
        if (log.Players.Remove(player) && log.Players.Count == 0)
        {
            Leave(log.Entity, lastSeen);
            _logs.Remove(log.Entity);
            Forget(log);
        }
    }

    private void Leave(EntityId entity, DateTimeOffset? lastSeen)
    {
        // By the same road as a Watch, so that neither overtakes the other.
        node.Tell(entity, new Unwatch { LastSeen = lastSeen }, Self);
        if (!entity.Audience.IsGroup)
        {
            _leaving[entity] = _leaving.GetValueOrDefault(entity) + 1;
            Timers.StartSingleTimer(entity, new NoAnswer(entity), node.Settings.Retries.AttemptTimeout);
        }
    }

    private void StopWaitingFor(EntityId entity)
    {
        _leaving.Remove(entity);
        Timers.Cancel(entity);
        AnswerIfClosed();
    }

    private void Forget(WatchedLog log)
    {
        if (log.Actor is { } actor && _byActor.Remove(actor))
        {
            Context.Unwatch(actor);
        }
    }

    private void AskAgain()
    {
        _round = (_round + 1) % RoundsBetweenChecks;
        var due = _logs.Values.Where(log => log.Actor is null || (uint)log.GetHashCode() % RoundsBetweenChecks == _round);
        foreach (var log in due)
        {
            Ask(log, lastSeen: null);
        }
    }

    private void AnswerIfClosed()
    {
        if (_leaving.Count == 0)
        {
            _closer?.Tell(Akka.Done.Instance);
        }
    }

    internal sealed record Attach(AttachedViewer Viewer, bool IsReady)
        : INoSerializationVerificationNeeded;

    internal sealed record SetReady(AttachedViewer Viewer, bool IsReady) : INoSerializationVerificationNeeded, IDeadLetterSuppression;

    internal sealed record Detach(AttachedViewer Viewer, DateTimeOffset? LastSeen)
        : INoSerializationVerificationNeeded, IDeadLetterSuppression;

    /// <summary>Asks every entity again at once, since the database or the clock has changed under them.</summary>
    internal sealed record CheckAll : INoSerializationVerificationNeeded, IDeadLetterSuppression;

    /// <summary>Ends every viewer's stream, and is answered once their play sessions have ended in the log.</summary>
    internal sealed record Close : INoSerializationVerificationNeeded;

    private sealed record Round : INoSerializationVerificationNeeded;

    private sealed record NoAnswer(EntityId Entity) : INoSerializationVerificationNeeded;
}
