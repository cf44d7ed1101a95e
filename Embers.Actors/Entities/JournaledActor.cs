using System.Diagnostics;
using Akka.Event;
using Akka.Persistence;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Keeps one log. <see cref="State"/> runs ahead of the disk, so that commands that arrive during a write share the next one;
/// nothing of it may leave the actor except through <see cref="AfterWrite"/>. If a write fails the actor stops.
/// </summary>
internal abstract class JournaledActor : UntypedPersistentActor
{
    private List<EntityEvent> _unwritten = [];
    private List<Action> _afterUnwritten = [];
    private List<Action>? _afterWriting;

    protected JournaledActor(EntityId id, Node node)
    {
        Node = node;
        PersistenceId = id.ToString();
        State = new EntityState(id);
        Receipts = new Receipts(node.Settings.Retries.KeyWindow);
        JournalPluginId = LogExtension.JournalId;
        SnapshotPluginId = LogExtension.SnapshotStoreId;
    }

    public override string PersistenceId { get; }

    /// <summary>
    /// Starts from a snapshot older than the key window, so that the events since give every key that still counts.
    /// </summary>
    public override Recovery Recovery =>
        new(
            new SnapshotSelectionCriteria(
                long.MaxValue,
                (Node.Now - Node.Settings.Retries.KeyWindow).UtcDateTime.AddMilliseconds(-1)));

    protected Node Node { get; }

    protected EntityState State { get; private set; }

    protected Receipts Receipts { get; }

    protected bool IsWriting => _afterWriting is not null;

    /// <summary>Why the actor is stopping, if the log failed it.</summary>
    protected Exception? Failure { get; private set; }

    protected void Record(EntityEvent happened)
    {
        Apply(happened);
        _unwritten.Add(happened);
        if (SnapshotWriter.IsWorthKeeping(State, Node.Settings.SnapshotEvery))
        {
            var state = State;
            AfterWrite(() => SaveSnapshot(state));
        }
    }

    /// <summary>
    /// Records what has fallen due, and gives the instant for what happens next. It is never before the last event.
    /// </summary>
    protected DateTimeOffset CatchUp(DateTimeOffset until)
    {
        until = Schedule.Later(until, State.At);
        while (Schedule.Due(State, until) is { } due)
        {
            Record(due);
        }

        return until;
    }

    /// <summary>Runs once everything recorded so far is on disk. Actions run in the order in which they were given.</summary>
    protected void AfterWrite(Action action)
    {
        if (_unwritten.Count > 0)
        {
            _afterUnwritten.Add(action);
        }
        else if (_afterWriting is not null)
        {
            _afterWriting.Add(action);
        }
        else
        {
            action();
        }
    }

    /// <summary>Starts one atomic write of everything recorded, unless a write is under way.</summary>
    protected void Flush()
    {
        if (IsWriting || _unwritten.Count == 0)
        {
            return;
        }

        var events = _unwritten;
        var state = State;
        var left = _unwritten.Count;
        var started = Stopwatch.GetTimestamp();
        _afterWriting = _afterUnwritten;
        _afterUnwritten = [];
        _unwritten = [];
        PersistAllAsync(events, _ =>
        {
            if (--left == 0)
            {
                Node.Metrics.WriteSeconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
                var actions = _afterWriting!;
                _afterWriting = null;
                OnWritten(state, actions);
            }
        });
    }

    /// <summary>
    /// A write is on disk: <paramref name="state"/> may be shown, and the actions that waited for it are to be run.
    /// </summary>
    protected abstract void OnWritten(EntityState state, List<Action> actions);

    protected override void OnRecover(object message)
    {
        if (message is SnapshotOffer { Snapshot: EntityState state })
        {
            State = state with { PrunedKeys = [] };
            foreach (var keyed in state.PrunedKeys)
            {
                Receipts.Add(keyed);
            }
        }
        else if (message is UnreadableLog unreadable)
        {
            throw new Text.EmbersException(unreadable.Reason);
        }
        else if (message is EntityEvent happened)
        {
            Apply(happened);
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason, "read");

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause, "written");

    private void Fail(Exception cause, string verb)
    {
        Failure = cause;
        Log.Warning("The log of {0} cannot be {1}: {2}", PersistenceId, verb, cause.GetBaseException().Message);
    }

    private void Apply(EntityEvent happened)
    {
        State = State.Apply(happened);
        Receipts.ForgetOld(happened.At);
        Receipts.Add(happened);
    }
}
