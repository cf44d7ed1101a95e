using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Event;

namespace Embers.Actors.Tests;

/// <summary>Akka's scheduler, with a list of who has set timers on it, in order.</summary>
internal sealed class WatchedScheduler(Config settings, ILoggingAdapter log) : SchedulerBase(settings, log), IDisposable
{
    private readonly HashedWheelTimerScheduler _real = new(settings, log);

    public ConcurrentQueue<string> Callers { get; } = new();

    public override TimeSpan MonotonicClock => _real.MonotonicClock;

    public override TimeSpan HighResMonotonicClock => _real.HighResMonotonicClock;

    protected override DateTimeOffset TimeNow => DateTimeOffset.Now;

    public void Dispose() => _real.Dispose();

    protected override void InternalScheduleTellOnce(
        TimeSpan delay, ICanTell receiver, object message, IActorRef sender, ICancelable cancelable) =>
        ((IScheduler)Use()).ScheduleTellOnce(delay, receiver, message, sender, cancelable);

    protected override void InternalScheduleTellRepeatedly(
        TimeSpan initialDelay, TimeSpan interval, ICanTell receiver, object message, IActorRef sender, ICancelable cancelable) =>
        ((IScheduler)Use()).ScheduleTellRepeatedly(initialDelay, interval, receiver, message, sender, cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, Action action, ICancelable cancelable) =>
        ((IScheduler)Use()).Advanced.ScheduleOnce(delay, action, cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, IRunnable action, ICancelable cancelable) =>
        ((IScheduler)Use()).Advanced.ScheduleOnce(delay, action, cancelable);

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay, TimeSpan interval, Action action, ICancelable cancelable) =>
        ((IScheduler)Use()).Advanced.ScheduleRepeatedly(initialDelay, interval, action, cancelable);

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay, TimeSpan interval, IRunnable action, ICancelable cancelable) =>
        ((IScheduler)Use()).Advanced.ScheduleRepeatedly(initialDelay, interval, action, cancelable);

    private HashedWheelTimerScheduler Use()
    {
        Callers.Enqueue(ActorCell.GetCurrentSelfOrNoSender()?.Path.Name ?? "no actor");
        return _real;
    }
}
