using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>One log's share of a write: its events, and the number of the last event before them.</summary>
internal sealed record LogAppend(OpenLog Log, long After, List<object> Events) : INoSerializationVerificationNeeded;

/// <summary>
/// Takes an audience's events to the disk. One write is under way at a time, and what is decided meanwhile gathers for the next.
/// A write is stored whole or not at all, even if it spans several logs, so a failure cannot change the order of commands.
/// No answer or view that depends on an event leaves before that event is on disk.
/// </summary>
internal sealed class WritePipeline(Node node, AudienceLogs logs, Inbox inbox, Watchers watchers)
{
    private Write _gathering = new();
    private Write _writing = new();
    private int _unconfirmedLogs;
    private bool _isAbandoned;

    public bool IsWriting => _unconfirmedLogs > 0 && !_isAbandoned;

    public bool CanStart => !IsWriting && logs.Unwritten.Count > 0;

    /// <summary>The requests whose answers wait for a write.</summary>
    public IEnumerable<Request> Unanswered => _writing.Answered.Concat(_gathering.Answered);

    /// <summary>The write after which everything recorded so far is on disk, or null if it already is.</summary>
    private Write? Last => logs.Unwritten.Count > 0 ? _gathering : _unconfirmedLogs > 0 ? _writing : null;

    public void AnswerOnceWritten(Request request)
    {
        if (Last is { } write)
        {
            write.Answered.Add(request);
        }
        else
        {
            Invariant.Check(logs.Own.IsWritten);
            inbox.SendAnswer(request);
        }
    }

    public void RunOnceWritten(Action action)
    {
        if (Last is { } write)
        {
            write.Actions.Add(action);
        }
        else
        {
            action();
        }
    }

    /// <summary>Starts a write of all that has gathered. Each share must be given to the actor of its log.</summary>
    public List<LogAppend> Start()
    {
        Invariant.Check(CanStart);
        var write = _gathering;
        _gathering = _writing;
        _writing = write;
        write.Entries.AddRange(logs.Unwritten);
        logs.Unwritten.Clear();
        write.View = watchers.IsEmpty ? null : logs.TentativeView();
        write.StartedAt = node.Timers.GetTimestamp();

        var shares = SharesOf(write.Entries);
        _unconfirmedLogs = shares.Count;
        return shares;
    }

    /// <summary>Counts one log's share as on disk. After the last, it tells the watchers and answers the senders.</summary>
    public void Confirm()
    {
        Invariant.Check(_unconfirmedLogs > 0);
        _unconfirmedLogs--;
        if (_unconfirmedLogs > 0)
        {
            return;
        }

        var write = _writing;
        foreach (var entry in write.Entries)
        {
            MarkWritten(entry);
        }

        Report(write);
        watchers.OnWritten(write.View, write.Entries);
        foreach (var request in write.Answered)
        {
            inbox.SendAnswer(request);
        }

        write.Actions.ForEach(action => action());
        write.Clear();
    }

    /// <summary>A log has failed, so the write may never be confirmed. Its requests are refused when the actor stops.</summary>
    public void Abandon() => _isAbandoned = true;

    private static List<LogAppend> SharesOf(List<RecordedEvent> entries)
    {
        List<LogAppend> shares = new(1);
        var joint = AreOfOneLog(entries) ? null : new JointWrite(entries.Count);
        for (var i = 0; i < entries.Count; i++)
        {
            var (log, happened, after) = entries[i];

            // The last event of each share tells the table of deadlines when to wake its log.
            happened.NextDue = after.Sequence == log.Tentative.Sequence ? Schedule.NextAt(after) : null;
            ShareOf(log, shares).Events.Add(joint is null ? happened : new JointEvent(joint, i, happened));
        }

        return shares;
    }

    /// <summary>They are, if the first one's log has as many unwritten events as there are in all.</summary>
    private static bool AreOfOneLog(List<RecordedEvent> entries) =>
        entries.Count == entries[0].Log.Tentative.Sequence - entries[0].Log.Written.Sequence;

    private static LogAppend ShareOf(OpenLog log, List<LogAppend> shares)
    {
        foreach (var share in shares)
        {
            if (share.Log == log)
            {
                return share;
            }
        }

        shares.Add(new LogAppend(log, log.Written.Sequence, new(1)));
        return shares[^1];
    }

    private void MarkWritten(RecordedEvent entry)
    {
        var (log, happened, after) = entry;
        Invariant.Check(after.Sequence == log.Written.Sequence + 1);
        log.NextDigest.Add(log.Written, happened, after);
        log.Written = after;
        if (SnapshotWriter.IsWorthKeeping(after, node.Settings.SnapshotEvery))
        {
            log.Writer.Tell(new SavedState(after, log.NextDigest.Take(after)));
        }
    }

    private void Report(Write write)
    {
        var took = node.Timers.GetElapsedTime(write.StartedAt);
        node.Metrics.WriteSeconds.Record(took.TotalSeconds);
        if (EngineTraces.IsOn)
        {
            foreach (var command in write.Answered.SelectMany(request => request.Commands))
            {
                EngineTraces.Wrote(command, write.Entries[^1].Log.Id, write.Entries.Count, node.Timers.GetUtcNow() - took);
            }
        }
    }

    /// <summary>Events that go to the disk together, and what may happen only once they are there.</summary>
    private sealed class Write
    {
        public List<RecordedEvent> Entries { get; } = [];

        public List<Request> Answered { get; } = [];

        public List<Action> Actions { get; } = [];

        public View? View { get; set; }

        public long StartedAt { get; set; }

        public void Clear()
        {
            Entries.Clear();
            Answered.Clear();
            Actions.Clear();
            View = null;
        }
    }
}
