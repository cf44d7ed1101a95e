using Akka.Actor;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Who is to hear of an audience's writes: the nodes that watch it, and whoever waits for one of its messages to end. What the
/// nodes say of a player's viewers starts and ends play sessions, and runs the steps that need a viewer.
/// </summary>
internal sealed class Watchers(Node node, AudienceLogs logs, IActorContext context)
{
    private static readonly Woken Ended = new(NextDue: null);
    private static readonly TimeSpan CheckAgainAfter = TimeSpan.FromSeconds(3);

    private readonly Dictionary<IActorRef, (Presence Presence, DateTimeOffset HeardAt)> _nodes = [];
    private readonly List<(string Id, IActorRef Sender, long Since)> _waiting = [];
    private PlaySession _session = PlaySession.OnWaking(logs.Own.Tentative, node.Now, node.SoleWriterSince);
    private DateTimeOffset? _checkAgainAt;

    public bool IsEmpty => _nodes.Count == 0;

    /// <summary>When it next has something to do.</summary>
    public DateTimeOffset? NextDue => _session.GiveUpAt ?? _checkAgainAt;

    /// <summary>Notes what a node says, and gives the view that the node lacks, if any.</summary>
    public View? Add(IActorRef watcher, Watch watch, DateTimeOffset now)
    {
        if (logs.Own.Damage is not null && !logs.Audience.IsGroup)
        {
            // A screen can do without a damaged group or channel, but not without its player.
            return null;
        }

        // Another node may die at any moment, and then its viewers die with it.
        var isHere = watcher.Path.Address.HasLocalScope;
        var presence = isHere || !(watch.Presence.SeenUntil > now) ? watch.Presence : watch.Presence with { SeenUntil = now };
        var isNew = !_nodes.ContainsKey(watcher);
        _nodes[watcher] = (presence, now);
        _checkAgainAt = null;
        context.Watch(watcher);
        OnPresence(Together() with { LastSeen = presence.LastSeen }, isReturning: watch.Seen is not null, now);
        return isNew || watch.Seen != logs.Version ? logs.TentativeView() : null;
    }

    public void Remove(IActorRef watcher, DateTimeOffset? lastSeen, DateTimeOffset now)
    {
        context.Unwatch(watcher);
        _nodes.Remove(watcher);
        OnPresence(Together() with { LastSeen = lastSeen }, isReturning: false, now);
    }

    /// <summary>Details are kept only in a session, so that none outlasts an erase.</summary>
    public Reply Describe(ViewerDetails details, DateTimeOffset now)
    {
        if (!logs.Own.Tentative.InSession)
        {
            return new Refused(RefusalReason.Unavailable, $"{logs.Audience} has no session.");
        }

        if (logs.Own.Tentative.Viewer != details)
        {
            logs.Record(logs.Own, new ViewerDescribed(details) { At = now });
        }

        return new Accepted();
    }

    /// <summary>A node has died. The last that it said is the last sign of life of its viewers.</summary>
    public void RemoveDead(IActorRef watcher, DateTimeOffset now)
    {
        var hadViewer = _nodes.TryGetValue(watcher, out var known) && known.Presence.HasViewer;
        Remove(watcher, hadViewer ? known.HeardAt : null, now);
    }

    /// <summary>The audience is moving to another node, and a step that needs a viewer keeps its place meanwhile.</summary>
    public void HoldSteps(DateTimeOffset now)
    {
        logs.NotePresence(default, now);
        logs.HoldUnseen(default, now);
    }

    /// <summary>Records what time alone brings about, and gives the instant for the next event.</summary>
    public DateTimeOffset CatchUp(DateTimeOffset now)
    {
        now = logs.CatchUp(now);
        logs.NoteTime(now);
        if (_session.OnTime(logs.Own.Tentative, now) is { } lost)
        {
            logs.Record(logs.Own, lost);
        }

        return now;
    }

    /// <summary>Asks for a sign of life, if a step that needs a viewer is waiting for one to run out.</summary>
    public void CheckViewer(DateTimeOffset now)
    {
        if (IsEmpty || !logs.NeedsViewerCheck(now))
        {
            _checkAgainAt = null;
        }
        else if (!(now < _checkAgainAt))
        {
            _checkAgainAt = now + CheckAgainAfter;
            LongestReady()?.Tell(new CheckViewer(logs.Audience, now), context.Self);
        }
    }

    /// <summary>Notes who waits for a message to end, and forgets those who have given up by now.</summary>
    public void AddWaiting(string id, IActorRef sender)
    {
        _waiting.RemoveAll(each => node.Timers.GetElapsedTime(each.Since) > node.Settings.Retries.AttemptTimeout);
        _waiting.Add((id, sender, node.Timers.GetTimestamp()));
    }

    public void OnWritten(View? view, List<RecordedEvent> entries)
    {
        if (view is not null)
        {
            Tell(view);
        }

        if (_waiting.Count > 0)
        {
            var ended = entries.SelectMany(entry => Notices.Of(entry.Event)).Where(notice => notice.IsEnding);
            var ids = ended.Select(notice => notice.Id).ToHashSet();
            Release(id => ids.Contains(id));
        }
    }

    public void Tell(object message)
    {
        foreach (var watcher in _nodes.Keys)
        {
            watcher.Tell(message, context.Self);
        }
    }

    /// <summary>The actor is stopping, so whoever waits must look again.</summary>
    public void ReleaseAll() => Release(_ => true);

    private void Release(Predicate<string> hasEnded)
    {
        _waiting.FindAll(each => hasEnded(each.Id)).ForEach(each => each.Sender.Tell(Ended, context.Self));
        _waiting.RemoveAll(each => hasEnded(each.Id));
    }

    private IActorRef? LongestReady() => _nodes.Keys
        .Where(watcher => _nodes[watcher].Presence.ReadySince is not null)
        .MinBy(watcher => _nodes[watcher].Presence.ReadySince);

    private Presence Together() => LongestReady() is { } watcher
        ? _nodes[watcher].Presence
        : new Presence(_nodes.Values.Any(each => each.Presence.HasViewer), ReadySince: null);

    private void OnPresence(Presence presence, bool isReturning, DateTimeOffset now)
    {
        logs.NotePresence(presence, now);
        foreach (var happened in _session.OnPresence(logs.Own.Tentative, presence, isReturning, now))
        {
            logs.Record(logs.Own, happened with { At = now });
        }

        logs.HoldUnseen(presence, now);
        logs.CatchUp(now);
    }
}
