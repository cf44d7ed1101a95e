using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Persistence;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The shell round the rules of a player, group or channel. It takes requests strictly in turn, and answers each once.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "An actor disposes what it owns in PostStop.")]
internal abstract class EntityActor(EntityId id, Node node) : JournaledActor(id, node)
{
    private readonly Queue<object> _inbox = new(1);
    private readonly Queue<(IActorRef Sender, string? Key)> _unanswered = new(1);
    private readonly Alarm _alarm = new(node.Clock, Context.Self);
    private DateTimeOffset _lastUsed = node.Now;
    private bool _isPaused;
    private bool _isSleepy;
    private bool _isErasing;
    private bool _isErased;

    protected HashSet<IActorRef> Watchers { get; } = [];

    /// <summary>An instant, besides the log's own deadlines, at which <see cref="OnTime"/> should run.</summary>
    protected virtual DateTimeOffset? Reminder => null;

    public static Props Props(string persistenceId, Node node) => EntityId.Parse(persistenceId) is var id && id.Channel is null
        ? Akka.Actor.Props.CreateBy(new Producer<AudienceActor>(() => new AudienceActor(id, node)))
        : Akka.Actor.Props.CreateBy(new Producer<ChannelActor>(() => new ChannelActor(id, node)));

    /// <summary>
    /// Handles one request. It must lead to exactly one <see cref="Answer"/>, at once or through <see cref="Await"/>.
    /// </summary>
    protected abstract void Handle(object request);

    protected virtual void OnTime() => CatchUp(Node.Now);

    protected virtual void OnWatch(Watch watch) => OnTime();

    protected virtual void OnLastWatcherGone()
    {
    }

    /// <summary>Brings a channel up to its audience's epoch.</summary>
    protected void Raise(int epoch, DateTimeOffset at)
    {
        if (epoch > State.Epoch)
        {
            Record(new EpochRaised(epoch) { At = CatchUp(at) });
        }
    }

    protected void Answer(object answer) => AfterWrite(() =>
    {
        var (sender, key) = _unanswered.Dequeue();
        Node.AddPending(-1);
        sender.Tell(answer is Reply reply ? reply with { Key = key } : answer);
    });

    /// <summary>
    /// Records a command's events, and then whatever they make due, such as the next step. Gives the last, as recorded.
    /// </summary>
    protected EntityEvent? Record(Decision decision, Command command, DateTimeOffset now, bool keyed = true)
    {
        EntityEvent? last = null;
        for (var i = 0; i < decision.Events.Length; i++)
        {
            var key = keyed && i == decision.Events.Length - 1 ? command.Key : null;
            Record(last = decision.Events[i] with { At = now, Key = key, Source = command.Source });
        }

        CatchUp(now);
        return last;
    }

    /// <summary>
    /// Holds later requests back until work outside the actor is done. It starts once all that is recorded is on disk.
    /// </summary>
    protected void Await<T>(Func<Task<T>> work, Action<T> then)
    {
        _isPaused = true;
        AfterWrite(() => Task.Run(work).PipeTo(
            Self,
            success: result => new Resume(() => then(result)),
            failure: e => new Resume(() => Answer(Node.Unavailable(e)))));
    }

    /// <summary>
    /// Writes nothing more, deletes the log, answers and stops. The parent holds new messages back meanwhile, and the
    /// requests that are waiting here are refused, so that their retries reach an entity that starts from nothing.
    /// </summary>
    protected void Erase(Func<Task<Reply>> delete)
    {
        _isErasing = true;
        Context.Parent.Tell(new Passivate(new Sleep()));
        Await(delete, Answer);
    }

    /// <summary>Requests are counted as they arrive, so that those that wait for a waking entity are bounded too.</summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        if (message is not (Command or ChannelCommand or GetScreen))
        {
            return base.AroundReceive(receive, message);
        }

        var key = (message as Command)?.Key;
        if (message is not ChannelCommand && Overload() is { } limit)
        {
            Sender.Tell(
                new Refused(RefusalReason.Overloaded, $"Too many commands are waiting (embers.limits.{limit}).") { Key = key });
            return true;
        }

        _inbox.Enqueue(message);
        _unanswered.Enqueue((Sender, key));
        Node.AddPending(1);
        _lastUsed = Node.Now;
        return IsRecovering || base.AroundReceive(receive, Resume.Nothing);
    }

    protected override void PreStart() => Node.Metrics.Awake.Add(1);

    protected override void OnReplaySuccess() => Self.Tell(Resume.Nothing);

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case not (Resume or Sleep) when _isErasing:
                break;
            case RaiseEpoch raise:
                Raise(raise.Epoch, raise.At);
                break;
            case Resume { Then: { } then }:
                _isPaused = _isErased = _isErasing;
                then();
                break;
            case Alarm.Rang:
                _alarm.Clear();
                OnTime();
                SleepIfIdle();
                break;
            case Watch watch:
                AddWatcher(watch, Sender);
                break;
            case Unwatch:
                var watcher = Sender;
                RemoveWatcher(watcher);
                AfterWrite(() => watcher.Tell(new Unwatched(State.Id)));
                break;
            case Terminated gone:
                RemoveWatcher(gone.ActorRef);
                break;
            case Sleep:
                _isSleepy = true;
                break;
            case Resume or SaveSnapshotSuccess:
                break;
            default:
                Unhandled(message);
                break;
        }

        Work();
    }

    protected override void OnWritten(EntityState state, List<Action> actions)
    {
        if (Watchers.Count > 0)
        {
            var view = ViewOf(state);
            foreach (var watcher in Watchers)
            {
                watcher.Tell(view);
            }
        }

        actions.ForEach(action => action());
        Work();
    }

    protected override void PostStop()
    {
        _alarm.Dispose();
        Node.Metrics.Awake.Add(-1);
        Node.AddPending(-_unanswered.Count);
        var refusal = Failure is null
            ? new Refused(RefusalReason.Unavailable, $"{PersistenceId} stopped in mid-command.")
            : Node.Unavailable(Failure);
        foreach (var (sender, key) in _unanswered)
        {
            sender.Tell(refusal with { Key = key });
        }
    }

    /// <summary>Carries on with whatever can be done now. Every message ends with this.</summary>
    private void Work()
    {
        while (!_isPaused && _inbox.TryDequeue(out var request))
        {
            Receipts.ForgetOld(Node.Now);
            Handle(request);
        }

        Flush();
        if (_isSleepy && !IsWriting && (_unanswered.Count == 0 || _isErased))
        {
            Context.Stop(Self);
        }
        else if (!IsWriting)
        {
            _alarm.RingBy(_lastUsed + Node.Settings.SleepAfter, Schedule.Next(State)?.At, Reminder);
        }
    }

    private static View ViewOf(EntityState state) => new(state.Waiting.IsEmpty ? state : state with { Waiting = [] });

    private string? Overload() =>
        _unanswered.Count >= Node.Settings.Limits.PendingPerAudience ? "pending-per-audience"
        : Node.Pending >= Node.Settings.Limits.Pending ? "pending-commands"
        : null;

    private void AddWatcher(Watch watch, IActorRef watcher)
    {
        var isNew = Watchers.Add(watcher);
        Context.Watch(watcher);
        OnWatch(watch);
        if (isNew || watch.Seen != State.Sequence)
        {
            var view = ViewOf(State);
            AfterWrite(() => watcher.Tell(view));
        }
    }

    private void RemoveWatcher(IActorRef watcher)
    {
        Context.Unwatch(watcher);
        if (Watchers.Remove(watcher) && Watchers.Count == 0)
        {
            _lastUsed = Node.Now;
            OnLastWatcherGone();
        }
    }

    private void SleepIfIdle()
    {
        if (Node.Now >= _lastUsed + Node.Settings.SleepAfter)
        {
            _lastUsed = Node.Now;
            if (Watchers.Count == 0 && _unanswered.Count == 0)
            {
                // The parent holds new messages back until this actor has stopped, so none is lost.
                Context.Parent.Tell(new Passivate(new Sleep()));
            }
        }
    }

    private sealed record Resume(Action? Then) : INoSerializationVerificationNeeded
    {
        public static readonly Resume Nothing = new(Then: null);
    }

    /// <summary>Makes an actor without the reflection that <c>Props.Create</c> would repeat at every wake.</summary>
    private sealed class Producer<T>(Func<T> create) : IIndirectActorProducer
        where T : ActorBase
    {
        public Type ActorType => typeof(T);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
