using Akka.Actor;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>An event that has been decided, with its log and that log's state after it.</summary>
internal readonly record struct RecordedEvent(OpenLog Log, EntityEvent Event, EntityState After);

/// <summary>
/// The logs of one audience and its channels, in the audience's memory. Every event of theirs is recorded here, on one thread
/// and in one order of time, so a close-all and a channel's time-out cannot each believe that it came first.
/// </summary>
internal sealed class AudienceLogs
{
    private readonly Dictionary<string, OpenLog> _channels = [];
    private readonly List<OpenLog> _all;
    private readonly List<Turn> _turns = [];
    private DateTimeOffset _lastAt;
    private DateTimeOffset? _watchedSince;
    private DateTimeOffset _seenUntil;
    private DateTimeOffset? _lastWatchedAt;

    public AudienceLogs(RecoveredLog recovered, IActorRef writer)
    {
        Own = new OpenLog(recovered, writer);
        Receipts = recovered.Receipts;
        RecentQuestions = recovered.RecentQuestions;
        _all = [Own];
        Reset(Own, recovered.State);
    }

    public OpenLog Own { get; }

    public Audience Audience => Own.Id.Audience;

    /// <summary>The audience's own log, and those of the channels that are awake. Every listed channel is awake.</summary>
    public IReadOnlyList<OpenLog> All => _all;

    /// <summary>The receipts of all these logs, since an idempotency key belongs to the whole audience.</summary>
    public Receipts Receipts { get; }

    public RecentQuestions RecentQuestions { get; }

    /// <summary>What has been recorded and not yet handed to a write.</summary>
    public List<RecordedEvent> Unwritten { get; } = [];

    /// <summary>Rises with each change to a tentative state.</summary>
    public long Version { get; private set; }

    /// <summary>The instant of the latest event in any of the logs.</summary>
    public DateTimeOffset LastAt => _lastAt;

    /// <summary>The tentative states of the listed channels, in the order of their names.</summary>
    public List<EntityState> ChannelStates => [.. Own.Tentative.Channels.Select(name => _channels[name].Tentative)];

    /// <summary>The audience's log or a channel's; null if that channel is not awake.</summary>
    public OpenLog? Find(string? channel) => channel is null ? Own : _channels.GetValueOrDefault(channel);

    /// <summary>
    /// The log that holds a message. One that shows goes before one that is held, and that before one that waits. Of two alike, the
    /// audience's own goes first, and then the channels' in the order of their names.
    /// </summary>
    public Holder? HolderOf(MessageRef wanted)
    {
        Holder? best = null;
        for (var i = -1; i < Own.Tentative.Channels.Length && best?.State != MessageState.Showing; i++)
        {
            var log = i < 0 ? Own : _channels[Own.Tentative.Channels[i]];
            if (Holder.In(log, wanted) is { } found && (best is null || found.IsFurtherThan(best)))
            {
                best = found;
            }
        }

        return best;
    }

    /// <summary>The first channel that shows a message with an id, unless the audience itself shows one.</summary>
    public OpenLog? ChannelShowing(string id) => Own.Tentative is { Channels: [_, ..] } own && own.Find(id) is null
        ? own.Channels.Select(name => _channels[name]).FirstOrDefault(channel => channel.Tentative.Find(id) is not null)
        : null;

    public void AddChannel(RecoveredLog recovered, IActorRef writer, DateTimeOffset now)
    {
        var channel = new OpenLog(recovered, writer);
        _channels.Add(channel.Id.Channel!, channel);
        _all.Add(channel);
        Receipts.AddAll(recovered.Receipts);
        RecentQuestions.AddAll(recovered.RecentQuestions);
        Reset(channel, recovered.State);
        if (!channel.Tentative.IsIdle)
        {
            BringIntoEpoch(channel, now);
        }
    }

    /// <summary>Lets go of the channels that are not listed and have nothing to write, and gives them.</summary>
    public List<OpenLog> RemoveUnlisted()
    {
        var unlisted = _all.FindAll(log => log != Own && log.IsWritten && !IsListed(log));
        foreach (var channel in unlisted)
        {
            _channels.Remove(channel.Id.Channel!);
            _all.Remove(channel);
        }

        return unlisted;
    }

    /// <summary>Takes a state that has been read from the disk.</summary>
    public void Reset(OpenLog log, EntityState state)
    {
        Invariant.Check(log.IsWritten && state.Sequence == log.Written.Sequence);
        log.Written = state;
        SetTentative(log, state);
        _lastAt = _all.Max(each => each.Tentative.At);
        _lastWatchedAt = state.SeenAt > (_lastWatchedAt ?? default) ? state.SeenAt : _lastWatchedAt;
    }

    public void Record(OpenLog log, EntityEvent happened)
    {
        var before = log.Tentative;
        Invariant.Check(log.Damage is null && happened.At >= before.At);
        var seenAt = _watchedSince <= happened.At || _lastWatchedAt > happened.At ? happened.At : _lastWatchedAt;
        happened.SeenAgo = seenAt == before.SeenAt ? null : happened.At - seenAt;
        var after = before.Apply(happened, _turns);
        happened.Notices = Notices.ToStore(new Change(before, happened, after, IsWritten: true), _turns);
        RecentQuestions.Add(happened, _turns);
        _turns.Clear();
        SetTentative(log, after);
        _lastAt = Schedule.Later(_lastAt, happened.At);
        Receipts.Add(happened);
        Unwritten.Add(new RecordedEvent(log, happened, after));
    }

    /// <summary>
    /// Ends what a channel holds from before its audience's last close-all. A channel's epoch is too high if the audience's log
    /// has lost its end or has been removed, and the channel then starts afresh too.
    /// </summary>
    public void BringIntoEpoch(OpenLog channel, DateTimeOffset now)
    {
        var audience = Own.Tentative;
        if (channel.Tentative.Epoch == audience.Epoch)
        {
            return;
        }

        var isVoid = channel.Tentative.Epoch < audience.Epoch && !channel.Tentative.IsEmpty;
        var at = Schedule.Later(isVoid ? audience.ClosedAllAt ?? now : now, channel.Tentative.At);
        while (Schedule.Due(channel.Tentative, at) is { } earlier)
        {
            Record(channel, earlier);
        }

        Record(channel, new EpochRaised(audience.Epoch) { At = at });
    }

    /// <summary>Records what has fallen due, oldest first. Gives the instant for the next event: now, or else the last one's.</summary>
    public DateTimeOffset CatchUp(DateTimeOffset now)
    {
        now = Schedule.Later(now, _lastAt);
        while (NextToFallDue(now) is { } log && log.NextDue <= now)
        {
            // Only a crash leaves a step that needs a viewer showing without one.
            var state = log.Tentative;
            Record(log, Schedule.Due(state, now, _watchedSince) ?? Schedule.Rewind(state, now));
        }

        return now;
    }

    /// <summary>The log with the earliest deadline, leaving out those that wait for a sign of life from the viewer.</summary>
    public OpenLog? NextToFallDue(DateTimeOffset now)
    {
        OpenLog? first = null;
        foreach (var log in _all)
        {
            if (log.NextDue < (first?.NextDue ?? DateTimeOffset.MaxValue) && !NeedsViewerCheck(log, now))
            {
                first = log;
            }
        }

        return first;
    }

    /// <summary>
    /// Whether a step that needs a viewer has reached its deadline, and the viewer is not known to have been there. A dead link
    /// is noticed late and an ending is final, so the step runs out only after a sign of life.
    /// </summary>
    public bool NeedsViewerCheck(DateTimeOffset now) => _all.Exists(log => NeedsViewerCheck(log, now));

    /// <summary>Notes from when, or until when, a viewer is ready. Each later event carries that into its log.</summary>
    public void NotePresence(Presence presence, DateTimeOffset now)
    {
        if (_watchedSince is not null && presence.ReadySince is null)
        {
            _lastWatchedAt = presence.LastSeen < now ? presence.LastSeen : now;
        }

        var since = _watchedSince < now ? _watchedSince : now;
        _watchedSince = presence.ReadySince is null ? null : since;
        _seenUntil = presence.SeenUntil ?? DateTimeOffset.MinValue;
    }

    /// <summary>If the clock has gone back since the viewer left, what comes from now on is still after that.</summary>
    public void NoteTime(DateTimeOffset now)
    {
        if (_lastWatchedAt > now)
        {
            _lastWatchedAt = now.AddMilliseconds(-1);
        }
    }

    /// <summary>Holds back the steps that no one has been watching, and lets the others run.</summary>
    public void HoldUnseen(Presence presence, DateTimeOffset now)
    {
        foreach (var log in _all)
        {
            if (ChannelRules.HoldUnseen(log.Tentative, presence, now) is { } held)
            {
                Record(log, held);
            }
        }

        _all.ForEach(log => log.NextDue = NextDueOf(log.Tentative));
    }

    /// <summary>What the audience shows once everything recorded is on disk.</summary>
    public View TentativeView()
    {
        var showing = ChannelStates.Where(channel => !channel.Showing.IsEmpty);
        var bare = showing.Select(channel => channel with { Waiting = [], DropAt = null, Checkpoint = null });
        return new View([Own.Tentative, .. bare], Version);
    }

    private bool NeedsViewerCheck(OpenLog log, DateTimeOffset now) =>
        _watchedSince is not null && log.Tentative.ShowsWatchedStep && log.NextDue > _seenUntil && log.NextDue <= now;

    private bool IsListed(OpenLog channel) => Own.Tentative.Channels.Contains(channel.Id.Channel!);

    private void SetTentative(OpenLog log, EntityState state)
    {
        log.Tentative = state;
        log.NextDue = NextDueOf(state);
        Version++;
    }

    private DateTimeOffset? NextDueOf(EntityState state) =>
        _watchedSince is null && state.ShowsWatchedStep ? state.At : Schedule.NextAt(state, _watchedSince);
}
