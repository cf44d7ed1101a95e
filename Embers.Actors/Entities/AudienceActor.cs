using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// The actor of a player or a group. It takes requests strictly in turn (<see cref="Inbox"/>), has each planned, and answers
/// once the plan's events are on disk (<see cref="WritePipeline"/>). If its state may differ from the database, it stops.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "An actor disposes what it owns in PostStop.")]
internal sealed class AudienceActor : LogActor
{
    private readonly Inbox _inbox;
    private readonly Alarm _alarm;
    private readonly Bedtime _bedtime;
    private readonly long _generation;

    // These are made once the audience's own log has been read.
    private AudienceLogs _logs = null!;
    private ChannelActors _channels = null!;
    private Watchers _watchers = null!;
    private WritePipeline _writes = null!;
    private CommandPlanner _commands = null!;

    private AudienceActor(Audience audience, Node node)
        : base(new EntityId(audience), node)
    {
        _inbox = new Inbox(node, Self);
        _alarm = new Alarm(node.Clock, Self);
        _bedtime = new Bedtime(node);
        _generation = node.Log.Database.Generation;
    }

    public static Props Props(Audience audience, Node node) =>
        Akka.Actor.Props.CreateBy(new Producer<AudienceActor>(() => new(audience, node)));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    /// <summary>Akka.Persistence would stash any number of requests while it recovers. The inbox has a limit.</summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        if (_logs is not null || message is not IRequest)
        {
            return base.AroundReceive(receive, message);
        }

        _inbox.Add(new Request(message, Sender));
        return true;
    }

    protected override void OnRecovered(RecoveredLog recovered)
    {
        _logs = new AudienceLogs(recovered, Self);
        _channels = new ChannelActors(Node, _logs, _inbox, Context);
        _watchers = new Watchers(Node, _logs, Context);
        _writes = new WritePipeline(Node, _logs, _inbox, _watchers);
        _commands = new CommandPlanner(Node, _logs);
        _channels.Wake([.. recovered.State.Channels, .. recovered.FormerChannels]);
        Self.Tell(new WorkDone(Next: null));
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case IRequest or Terminated or Alarm.Rang:
                _inbox.Add(new Request(message, Sender));
                break;
            case WorkDone done:
                Resume(done.Next);
                break;
            case RecoveredLog channel:
                _channels.OnRecovered(channel, Sender);
                break;
            case ChannelActor.Appended:
                _writes.Confirm();
                break;
            case ChannelActor.Failed failed:
                OnFailed(failed.Refusal);
                break;
            case Sleep:
                _bedtime.MayStop = true;
                break;
            default:
                base.OnCommand(message);
                break;
        }

        Work();
    }

    protected override void OnAppended()
    {
        _writes.Confirm();
        Work();
    }

    protected override void OnFailed(Refused refusal)
    {
        _writes?.Abandon();
        Close(refusal);
    }

    protected override void PostStop()
    {
        _alarm.Dispose();
        _watchers?.ReleaseAll();
        var refusal = _inbox.ClosedBy ?? new(RefusalReason.Unavailable, $"{PersistenceId} stopped in mid-command.");
        _inbox.RefuseAll(_writes?.Unanswered ?? [], refusal);
        base.PostStop();
    }

    /// <summary>Does all that can be done now: takes turns, starts a write, and then stops or sets the alarm.</summary>
    private void Work()
    {
        while (_inbox.IsOpen && _inbox.First is { } request)
        {
            Carry(PlanFor(request), request);
        }

        if (_inbox.IsOpen && _bedtime.MayStop && !_watchers.IsEmpty)
        {
            _watchers.HoldSteps(_watchers.CatchUp(Node.Now));
        }

        if (_writes.CanStart && _inbox.ClosedBy is null)
        {
            foreach (var share in _writes.Start())
            {
                Dispatch(share);
            }
        }

        if (_bedtime.MayStop && !_writes.IsWriting && (_inbox.IsOpen || _inbox.ClosedBy is not null))
        {
            Context.Stop(Self);
        }
        else if (_inbox.IsOpen)
        {
            var now = Node.Now;
            _channels.StopUnlisted();
            _watchers.CheckViewer(now);
            _alarm.RingBy(now, _bedtime.At, _logs.NextToFallDue(now)?.NextDue, _watchers.NextDue);
        }
    }

    private Plan PlanFor(Request request)
    {
        var now = Node.Now;
        if (_generation != Node.Log.Database.Generation)
        {
            return new Plan.Stop();
        }

        if (ClockMender.PlanFor(Node, _logs, request.Current, now) is { } mending)
        {
            return mending;
        }

        now = _watchers.CatchUp(now);
        if (request.Current is not (Alarm.Rang or Wake) && _logs.Own.Damage is null)
        {
            _bedtime.PutOff(now);
        }

        switch (request.Current)
        {
            case Command command:
                return _commands.PlanFor(command, now);
            case Recount:
                return _commands.Votes.Recount();
            case Watch watch:
                return new Plan.Answer(_watchers.Add(request.Sender, watch, now));
            case DescribeViewer described:
                return new Plan.Answer(_watchers.Describe(DetailsCodec.FromBytes(described.Packet), now));
            case Unwatch unwatch:
                _watchers.Remove(request.Sender, unwatch.LastSeen, now);
                return new Plan.Answer(new Unwatched(unwatch.To));
            case Terminated gone:
                _watchers.RemoveDead(gone.ActorRef, now);
                return new Plan.Answer(null);
            case AwaitEnding awaited:
                return AddWaiting(awaited, request.Sender);
            case Alarm.Rang:
                OnAlarm();
                return new Plan.Answer(null);
            default:
                return ReadPlanner.PlanFor(Node, _logs, (IRequest)request.Current);
        }
    }

    private void Carry(Plan plan, Request request)
    {
        switch (plan)
        {
            case Plan.Answer answer:
                _logs.CatchUp(_logs.LastAt);
                Answer(request, answer.Reply, answer.HasReceipt);
                break;
            case Plan.Read read:
                Read(read, request);
                break;
            case Plan.Wait wait:
                request.HasWaited = true;
                Wait(wait);
                break;
            case Plan.WakeChannel(var channel):
                // The channels of a whole batch wake together, so that its commands can share a write.
                var others = request.Commands.Select(AudienceRules.ChannelIn).OfType<string>();
                request.HasWaited = true;
                _channels.Wake(others.Prepend(channel));
                break;
            case Plan.Stop(var reply):
                Stop(request, reply);
                break;
        }
    }

    private void Answer(Request request, object? answer, bool hasReceipt)
    {
        if (request.Take(answer, hasReceipt))
        {
            _inbox.EndTurn();
            _writes.AnswerOnceWritten(request);
        }
    }

    /// <summary>Reads outside the actor, once all that is recorded is on disk. Other requests go on meanwhile.</summary>
    private void Read(Plan.Read read, Request request)
    {
        var self = Self;
        _writes.RunOnceWritten(() => Task.Run(read.Work).PipeTo(request.Sender, self, failure: Refusals.Unavailable));
        Answer(request, null, hasReceipt: false);
    }

    private void Dispatch(LogAppend append)
    {
        if (append.Log == _logs.Own)
        {
            Append(append);
        }
        else
        {
            append.Log.Writer.Tell(append);
        }
    }

    /// <summary>Holds every request back until some work is done. The work starts once all that is recorded is on disk.</summary>
    private void Wait(Plan.Wait wait)
    {
        var self = Self;
        _inbox.Hold();
        _writes.RunOnceWritten(() => Task.Run(wait.Work).PipeTo(
            self,
            success: next => new WorkDone(next),
            failure: cause => new WorkDone(_ => new Plan.Answer(Refusals.Unavailable(cause)))));
    }

    private void Resume(NextPlan? next)
    {
        _inbox.Release();
        var version = _logs.Version;
        var plan = next?.Invoke(Node.Now) ?? new Plan.Again();
        if (_logs.Version != version && _logs.Unwritten.Count == 0)
        {
            // The work has rewritten stored events.
            _watchers.Tell(_logs.TentativeView());
        }

        Carry(plan, _inbox.First!);
    }

    private Plan.Answer AddWaiting(AwaitEnding awaited, IActorRef sender)
    {
        if (_logs.HolderOf(new MessageRef(awaited.Id, awaited.Sending)) is null)
        {
            return new Plan.Answer(new Woken(NextDue: null));
        }

        _watchers.AddWaiting(awaited.Id, sender);
        return new Plan.Answer(null);
    }

    // A damaged log is read again even while it is watched, in case it has been repaired.
    private void OnAlarm()
    {
        _alarm.Clear();
        if (_bedtime.HasCome(Node.Now) && (_watchers.IsEmpty || _logs.Own.Damage is not null))
        {
            AskToStop();
        }
    }

    private void Stop(Request request, Reply? reply)
    {
        Close(Refusals.Reloading(Id.Audience));
        if (reply is Accepted)
        {
            _watchers.Tell(new Erased(Id.Audience));
        }

        if (reply is not null && request.Take(reply, hasReceipt: false))
        {
            _inbox.EndTurn();
            _inbox.SendAnswer(request);
        }
    }

    private void Close(Refused refusal)
    {
        _inbox.ClosedBy = refusal;
        AskToStop();
    }

    /// <summary>The parent holds new requests back until this actor has stopped, so none is lost.</summary>
    private static void AskToStop() => Context.Parent.Tell(new Passivate(new Sleep()));

    /// <summary>Work outside the actor is done or, with no plan to follow, the log has been read.</summary>
    private sealed record WorkDone(NextPlan? Next) : INoSerializationVerificationNeeded, IDeadLetterSuppression;
}
