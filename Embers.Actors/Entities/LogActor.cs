using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>The persistent actor of one log. It reads the log as it wakes, and then appends one write at a time.</summary>
internal abstract class LogActor : UntypedPersistentActor
{
    private readonly Action<object> _confirm;
    private RecoveredLog? _recovered;
    private int _unconfirmed;

    protected LogActor(EntityId id, Node node)
    {
        Id = id;
        Node = node;
        PersistenceId = id.ToString();
        JournalPluginId = LogExtension.JournalId;
        SnapshotPluginId = LogExtension.SnapshotStoreId;
        _recovered = new RecoveredLog(id, node);
        _confirm = _ => Confirm();
    }

    public override string PersistenceId { get; }

    /// <summary>Replays the events that make <see cref="RecentQuestions"/>. Digests stand for the rest of the key window.</summary>
    public override Recovery Recovery
    {
        get
        {
            var now = Node.Now.UtcDateTime.AddMilliseconds(-1);
            return new(new SnapshotSelectionCriteria(
                long.MaxValue, maxTimeStamp: now - RecentQuestions.Window, minTimestamp: now - Node.Settings.Retries.KeyWindow));
        }
    }

    protected EntityId Id { get; }

    protected Node Node { get; }

    protected abstract void OnRecovered(RecoveredLog recovered);

    /// <summary>The events of the last <see cref="Append"/> are on disk.</summary>
    protected abstract void OnAppended();

    /// <summary>The log cannot be read or written, and Akka.Persistence is about to stop this actor.</summary>
    protected abstract void OnFailed(Refused refusal);

    protected void Append(LogAppend append)
    {
        Invariant.Check(_unconfirmed == 0 && append.After == LastSequenceNr);
        _unconfirmed = append.Events.Count;
        if (append.Events is [var only])
        {
            PersistAsync(only, _confirm);
        }
        else
        {
            PersistAllAsync(append.Events, _confirm);
        }
    }

    protected override void OnCommand(object message)
    {
        if (message is SavedState snapshot)
        {
            SaveSnapshot(snapshot);
        }
        else if (message is not SaveSnapshotSuccess)
        {
            Unhandled(message);
        }
    }

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: WakingPoint start }:
                _recovered!.StartAt(start);
                break;
            case EntityEvent happened:
                _recovered!.Apply(happened);
                break;
            case UnreadableLog damage:
                Log.Warning("The log of {0} is damaged: {1}", PersistenceId, damage.Reason);
                _recovered!.BreakOff(damage);
                break;
            case RecoveryCompleted:
                OnRecovered(_recovered!);
                _recovered = null;
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason, "read");

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause, "written");

    protected override void PreStart() => Node.Metrics.Awake.Add(1);

    protected override void PostStop() => Node.Metrics.Awake.Add(-1);

    private void Confirm()
    {
        _unconfirmed--;
        if (_unconfirmed == 0)
        {
            OnAppended();
        }
    }

    private void Fail(Exception cause, string verb)
    {
        Log.Warning("The log of {0} cannot be {1}: {2}", PersistenceId, verb, cause.GetBaseException().Message);
        OnFailed(cause.GetBaseException() is FencedException ? Refusals.Reloading(Id.Audience) : Refusals.Unavailable(cause));
    }
}

/// <summary>Makes an actor without the reflection that <c>Props.Create</c> would repeat at every wake.</summary>
internal sealed class Producer<T>(Func<T> produce) : IIndirectActorProducer
    where T : ActorBase
{
    public Type ActorType => typeof(T);

    public ActorBase Produce() => produce();

    public void Release(ActorBase actor)
    {
    }
}
