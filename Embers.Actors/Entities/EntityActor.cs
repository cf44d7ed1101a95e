using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;
using Akka.Persistence;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The shell round a player, group or channel. It takes requests strictly in turn, asks its <see cref="Behaviour"/> what to do,
/// and answers once that is on disk. Its state runs ahead of the disk, so that requests that arrive during one write share the
/// next; nothing of that state leaves before it is written, and if a write fails the actor stops.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "An actor disposes what it owns in PostStop.")]
internal sealed class EntityActor : UntypedPersistentActor
{
    // One that was woken only to write what fell due, or that is damaged, leaves memory after this.
    private static readonly TimeSpan ShortStay = TimeSpan.FromSeconds(5);

    private readonly Node _node;
    private readonly Inbox _inbox;
    private readonly WriteBuffer _writes = new();
    private readonly Watchers _watchers;
    private readonly Receipts _receipts;
    private readonly Alarm _alarm;
    private readonly List<Turn> _turns = [];
    private readonly Action<EntityEvent> _onWritten;
    private readonly long _generation;
    private Behaviour _behaviour;
    private EntityState _state;
    private Phase _phase = Phase.Waking;
    private DateTimeOffset _sleepAt;
    private bool _mayStop;
    private Refused? _failure;

    private EntityActor(EntityId id, Node node)
    {
        _node = node;
        _inbox = new Inbox(node, id, Self);
        _watchers = new Watchers(Self);
        _receipts = new Receipts(node.Settings.Retries.KeyWindow);
        _alarm = new Alarm(node.Clock, Self);
        _onWritten = _ => OnWritten();
        _generation = node.Log.Database.Generation;
        _behaviour = id.Channel is null ? new AudienceBehaviour(node, _receipts) : new ChannelBehaviour(node, _receipts);
        _state = new EntityState(id);
        _sleepAt = node.Now + (node.Settings.SleepAfter < ShortStay ? node.Settings.SleepAfter : ShortStay);
        PersistenceId = id.ToString();
        JournalPluginId = LogExtension.JournalId;
        SnapshotPluginId = LogExtension.SnapshotStoreId;
    }

    private enum Phase
    {
        /// <summary>It is reading its log.</summary>
        Waking,
        Ready,

        /// <summary>The first request waits for work outside the actor, and the others wait for it.</summary>
        Waiting,

        /// <summary>Its memory is no longer its log. The requests that are left are for its successor.</summary>
        Ended,
    }

    public override string PersistenceId { get; }

    /// <summary>
    /// Starts from a snapshot older than the key window, so that the events since give every key that still counts.
    /// </summary>
    public override Recovery Recovery
    {
        get
        {
            var settled = _node.Now - _node.Settings.Retries.KeyWindow;
            return new(new SnapshotSelectionCriteria(long.MaxValue, settled.UtcDateTime.AddMilliseconds(-1)));
        }
    }

    public static Props Props(EntityId id, Node node) => Akka.Actor.Props.CreateBy(new Producer(id, node));

    // ---- Taking requests ----

    /// <summary>Requests are taken even while it wakes. They pass through Akka.Persistence only if they start a write.</summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        if (message is ChannelCall call)
        {
            _phase = Phase.Ready;
            var now = CatchUp(_node.Now);
            Carry(_behaviour.OnPassed(call.Pass, call.Answer!, _state, now), _inbox.First!, now);
        }
        else if (Request.IsOne(message))
        {
            _inbox.Add(new Request(message, Sender));
        }
        else
        {
            return base.AroundReceive(receive, message);
        }

        TakeTurns();
        if (_writes.CanStart)
        {
            return base.AroundReceive(receive, Continue.Working);
        }

        Rest();
        return true;
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case Continue { Then: { } then }:
                _phase = Phase.Ready;
                then();
                break;
            case Sleep:
                _mayStop = true;
                break;
            case Continue or SaveSnapshotSuccess:
                break;
            default:
                Unhandled(message);
                break;
        }

        Work();
    }

    /// <summary>Carries on with whatever can be done now.</summary>
    private void Work()
    {
        TakeTurns();
        if (_writes.CanStart)
        {
            Store(_writes.Start(_state).Events);
        }
        else
        {
            Rest();
        }
    }

    private void TakeTurns()
    {
        while (_phase == Phase.Ready && _inbox.First is { } request)
        {
            Handle(request);
        }

        if (_mayStop && _phase == Phase.Ready && _watchers.Presence is { ReadySince: not null } presence)
        {
            // It is moving to another node, and a step that needs a viewer keeps its place meanwhile.
            OnPresence(presence with { ReadySince = null }, CatchUp(_node.Now));
        }
    }

    private void Rest()
    {
        if (_mayStop && !_writes.IsWriting && (_phase is Phase.Ready or Phase.Ended))
        {
            Context.Stop(Self);
        }
        else if (_phase == Phase.Ready && !_writes.IsWriting)
        {
            _alarm.RingBy(_node.Now, _sleepAt, _behaviour.NextDue(_state));
        }
    }

    private void Handle(Request request)
    {
        var now = _node.Now;
        if (_generation != _node.Log.Database.Generation)
        {
            End(Refusals.Reloading(_state.Id));
        }
        else if (Retimer.IsAhead(_state, now))
        {
            MoveTo(now);
        }
        else if (request is { Current: RestoreInstants restore, HasLoaded: false } && _behaviour is not DamagedBehaviour)
        {
            request.HasLoaded = true;
            Restore(restore);
        }
        else if (_behaviour.Prepare(request.Current, _state) is { } read)
        {
            Load(read);
        }
        else
        {
            // A channel's events must not come before those of its audience, whose node's clock may be a little ahead.
            var passedAt = (request.Current as ChannelCommand)?.At;
            now = CatchUp(passedAt > now && passedAt - now <= Retimer.Tolerance ? passedAt.Value : now);
            Carry(PlanFor(request, now), request, now);
        }
    }

    private Plan? PlanFor(Request request, DateTimeOffset now)
    {
        switch (request.Current)
        {
            case Alarm.Rang:
                _alarm.Clear();
                SleepIfIdle();
                return null;
            case Watch watch:
                return AddWatcher(watch, request.Sender, now);
            case Unwatch unwatch:
                RemoveWatcher(request.Sender, unwatch.LastSeen, now);
                return new Plan.Answer(new Unwatched(_state.Id));
            case Terminated gone:
                RemoveWatcher(gone.ActorRef, _watchers.LastHeardFrom(gone.ActorRef), now);
                return null;
            case var other when _behaviour is DamagedBehaviour:
                return _behaviour.Handle(other, _state, now);
            case AwaitEnding(var id) when _state.Holds(id):
                _sleepAt = now + _node.Settings.SleepAfter;
                _watchers.AddWaiting(id, request.Sender, _node.Settings.Retries.AttemptTimeout);
                return null;
            case AwaitEnding or Wake or RaiseEpoch or RestoreInstants:
                return new Plan.Answer(new Woken(_behaviour.NextDue(_state)));
            case var command:
                _sleepAt = now + _node.Settings.SleepAfter;
                _receipts.ForgetOld(now);
                return _behaviour.Handle(command, _state, now);
        }
    }

    /// <summary>Records a plan's events, and sees to the rest of it. With no plan, the request needs no answer.</summary>
    private void Carry(Plan? plan, Request request, DateTimeOffset now)
    {
        if (plan is { Events.IsEmpty: false })
        {
            foreach (var happened in plan.Events)
            {
                Record(happened);
            }

            CatchUp(now);
        }

        switch (plan)
        {
            case Plan.Answer answer:
                Answer(request, answer.Reply, answer.HasReceipt);
                break;
            case Plan.Wait wait:
                Wait(request, wait);
                break;
            case Plan.Pass pass:
                Pass(pass);
                break;
            case Plan.Read read:
                Read(request, read);
                break;
            case Plan.Erase erase:
                Erase(request, erase);
                break;
            default:
                Answer(request, null, hasReceipt: false);
                break;
        }
    }

    private void Answer(Request request, object? answer, bool hasReceipt)
    {
        if (!request.Take(answer, hasReceipt))
        {
            return;
        }

        _inbox.EndTurn();
        if (_writes.Last is { } write)
        {
            write.Answers.Add(request);
        }
        else
        {
            _inbox.Answer(request);
        }
    }

    // ---- Writing ----

    /// <summary>
    /// Records what has fallen due, and gives the instant for what happens next. It is never before the last event.
    /// </summary>
    private DateTimeOffset CatchUp(DateTimeOffset until)
    {
        until = Schedule.Later(until, _state.At);
        while (_behaviour.Due(_state, until) is { } due)
        {
            Record(due);
        }

        return until;
    }

    private void Record(EntityEvent happened)
    {
        var change = Apply(happened, _turns);
        var notices = Notices.ToStore(change, _turns);
        _turns.Clear();
        _writes.Add(notices.IsEmpty ? happened : happened with { Notices = notices });
        if (SnapshotWriter.IsWorthKeeping(_state, _node.Settings.SnapshotEvery))
        {
            SaveOnceWritten(_state);
        }
    }

    // One event is the usual case, and Akka allocates less for it this way.
    private void Store(List<EntityEvent> events)
    {
        if (events is [var only])
        {
            PersistAsync(only, _onWritten);
        }
        else
        {
            PersistAllAsync(events, _onWritten);
        }
    }

    private Change Apply(EntityEvent happened, List<Turn>? turns)
    {
        var change = new Change(_state, happened, _state.Apply(happened, turns), IsWritten: true);
        _state = change.After;
        _receipts.Add(happened);
        _behaviour.Observe(change);
        return change;
    }

    private void SaveOnceWritten(EntityState state) => OnceWritten(() => SaveSnapshot(state));

    /// <summary>Runs an action once everything recorded so far is on disk.</summary>
    private void OnceWritten(Action action)
    {
        if (_writes.Last is { } write)
        {
            write.Actions.Add(action);
        }
        else
        {
            action();
        }
    }

    private void OnWritten()
    {
        if (_writes.Confirm() is not { } write)
        {
            return;
        }

        write.Report(_node.Metrics);
        _watchers.Show(write.State!);
        foreach (var request in write.Answers)
        {
            _inbox.Answer(request);
        }

        write.Actions.ForEach(action => action());
        write.Clear();
        Work();
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause, "written");

    // ---- Work outside the actor ----

    /// <summary>Holds every request back until some work is done. The work starts once all that is recorded is on disk.</summary>
    private void Await(Func<Task<Action>> work, Action<Exception> onFailure)
    {
        _phase = Phase.Waiting;
        var self = Self;
        OnceWritten(() => Task.Run(work).PipeTo(
            self, success: then => new Continue(then), failure: cause => new Continue(() => onFailure(cause))));
    }

    /// <summary>Reads something that the first request needs. The request is then handled from its start.</summary>
    private void Load(Func<Task<Action>> read) => Await(read, cause => End(Refusals.Unavailable(cause)));

    private void Wait(Request request, Plan.Wait wait) => Await(
        async () =>
        {
            var planAgain = await wait.Work().ConfigureAwait(false);
            return () =>
            {
                var now = CatchUp(_node.Now);
                Carry(planAgain(_state, now), request, now);
            };
        },
        cause => Answer(request, Refusals.Unavailable(cause), hasReceipt: false));

    private void Pass(Plan.Pass pass)
    {
        _phase = Phase.Waiting;
        OnceWritten(new ChannelCall(_node, Self, pass).Send);
    }

    private void Read(Request request, Plan.Read read)
    {
        var self = Self;
        OnceWritten(() => Task.Run(read.Work).PipeTo(request.Sender, self, failure: Refusals.Unavailable));
        Answer(request, null, hasReceipt: false);
    }

    private void Erase(Request request, Plan.Erase erase)
    {
        Await(
            async () =>
            {
                var reply = await erase.Work().ConfigureAwait(false);
                return () => Finish(reply);
            },
            cause => Finish(Refusals.Unavailable(cause)));

        void Finish(Reply reply)
        {
            if (reply is Accepted && _state.Id.IsPlayer)
            {
                _watchers.Tell(new Erased(_state.Id));
            }

            End(Refusals.Reloading(_state.Id));
            Answer(request, reply, hasReceipt: false);
        }
    }

    // ---- Watchers ----

    private Plan.Answer? AddWatcher(Watch watch, IActorRef watcher, DateTimeOffset now)
    {
        if (_behaviour is DamagedBehaviour && _state.Id.IsPlayer)
        {
            // A screen can do without a damaged group or channel, but not without its player.
            return null;
        }

        var isNew = _watchers.Add(watcher, watch, now);
        Context.Watch(watcher);
        OnPresence(_watchers.Presence with { LastSeen = watch.LastSeen, IsReturning = watch.Seen is not null }, now);
        return isNew || watch.Seen != _state.Sequence ? new Plan.Answer(View.Of(_state)) : null;
    }

    private void RemoveWatcher(IActorRef watcher, DateTimeOffset? lastSeen, DateTimeOffset now)
    {
        Context.Unwatch(watcher);
        _watchers.Remove(watcher);
        _sleepAt = now + _node.Settings.SleepAfter;
        OnPresence(_watchers.Presence with { LastSeen = lastSeen }, now);
    }

    private void OnPresence(Presence presence, DateTimeOffset now)
    {
        foreach (var happened in _behaviour.OnPresence(_state, presence, now))
        {
            Record(happened with { At = now });
        }

        CatchUp(now);
    }

    // ---- A clock that has jumped ----

    private void MoveTo(DateTimeOffset now) => Load(async () =>
    {
        var ahead = _state.At - now;
        var moved = await Retimer.MoveToAsync(_node.Log.Database, _state.Id, now);
        var state = await _node.Log.WrittenStateAsync(_state.Id, DateTimeOffset.MaxValue, CancellationToken.None);
        return () =>
        {
            Log.Warning(
                "The clock has gone back: {0} was {1} ahead of it, so {2} of its events move to now.",
                PersistenceId,
                ahead,
                moved);
            _receipts.MoveTo(now);
            _sleepAt = now + _node.Settings.SleepAfter;
            Reload(state);
        };
    });

    private void Restore(RestoreInstants restore) => Load(async () =>
    {
        await Retimer.RestoreAsync(_node.Log.Database, _state.Id, (restore.From, restore.To), restore.Leap);
        var state = await _node.Log.WrittenStateAsync(_state.Id, DateTimeOffset.MaxValue, CancellationToken.None);
        return () => Reload(state);
    });

    private void Reload(EntityState state)
    {
        if (state.Sequence != _state.Sequence || Retimer.IsAhead(state, _node.Now))
        {
            // Someone else has changed the log, or the clock has jumped again.
            End(Refusals.Reloading(_state.Id));
            return;
        }

        _state = state with { PrunedKeys = [], KeptKeys = [] };
        _watchers.Show(_state);
    }

    // ---- Waking and sleeping ----

    protected override void PreStart() => _node.Metrics.Awake.Add(1);

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: EntityState state }:
                foreach (var pruned in state.PrunedKeys)
                {
                    _receipts.Add(pruned);
                    _behaviour.Recall(pruned);
                }

                state.KeptKeys.ToList().ForEach(_receipts.Add);
                _state = state with { PrunedKeys = [], KeptKeys = [] };
                break;
            case EntityEvent happened:
                Apply(happened, turns: null);
                _receipts.ForgetOld(_node.Now);
                break;
            case UnreadableLog(var reason, var lastSequence):
                Log.Warning("The log of {0} is damaged: {1}", PersistenceId, reason);
                _behaviour = new DamagedBehaviour(_node, _receipts, reason);
                _state = new EntityState(_state.Id) { Sequence = lastSequence, Epoch = _state.Epoch, Session = _state.Session };
                break;
        }
    }

    protected override void OnReplaySuccess()
    {
        _behaviour.OnAwake(_state);
        Self.Tell(new Continue(() => { }));
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason, "read");

    private void SleepIfIdle()
    {
        var now = _node.Now;
        if (now < _sleepAt)
        {
            return;
        }

        _sleepAt = now + _node.Settings.SleepAfter;

        // A damaged log is read again, in case it has been repaired.
        if (_watchers.IsEmpty || _behaviour is DamagedBehaviour)
        {
            AskToStop();
        }
    }

    /// <summary>The parent holds new messages back until this actor has stopped, so none is lost.</summary>
    private static void AskToStop() => Context.Parent.Tell(new Passivate(new Sleep()));

    private void End(Refused refusal)
    {
        _phase = Phase.Ended;
        _failure = refusal;
        AskToStop();
    }

    private void Fail(Exception cause, string verb)
    {
        Log.Warning("The log of {0} cannot be {1}: {2}", PersistenceId, verb, cause.GetBaseException().Message);
        End(cause.GetBaseException() is FencedException ? Refusals.Reloading(_state.Id) : Refusals.Unavailable(cause));
    }

    protected override void PostStop()
    {
        // Whoever is refused below may ask again at once, before the parent has heard of this.
        _node.LocalEntities?.OnStopping(_state.Id);
        _alarm.Dispose();
        _node.Metrics.Awake.Add(-1);
        _watchers.ReleaseWaiting();
        _inbox.RefuseAll(
            _writes.Unanswered, _failure ?? new(RefusalReason.Unavailable, $"{PersistenceId} stopped in mid-command."));
    }

    /// <summary>Work outside the actor is done or, with no action, there is something to write.</summary>
    private sealed record Continue(Action? Then) : INoSerializationVerificationNeeded, IDeadLetterSuppression
    {
        public static readonly Continue Working = new(Then: null);
    }

    /// <summary>Makes an actor without the reflection that <c>Props.Create</c> would repeat at every wake.</summary>
    private sealed class Producer(EntityId id, Node node) : IIndirectActorProducer
    {
        public Type ActorType => typeof(EntityActor);

        public ActorBase Produce() => new EntityActor(id, node);

        public void Release(ActorBase actor)
        {
        }
    }
}
