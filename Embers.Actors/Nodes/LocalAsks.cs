using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster.Sharding;

namespace Embers.Actors;

/// <summary>
/// Asks the entities of an engine that runs alone. Akka's Ask gives each request a timer, a path and a registration, which were
/// most of what the collector had to move while commands waited for the disk. Here all share one timer, and have no path.
/// </summary>
internal sealed class LocalAsks : IDisposable
{
    private readonly LinkedList<Asker> _oldestFirst = new();
    private readonly IInternalActorRef _region;
    private readonly TimeSpan _timeout;
    private readonly ITimer _timer;

    public LocalAsks(IActorRef region, TimeSpan timeout)
    {
        _region = (IInternalActorRef)region;
        _timeout = timeout;
        _timer = TimeProvider.System.CreateTimer(_ => GiveUpOn(_timeout), null, timeout / 8, timeout / 8);
    }

    /// <summary>Calls back once, on any thread, as <see cref="Node.AskAsync"/> would answer.</summary>
    public void Ask(ShardingEnvelope envelope, Action<object> onAnswer) => Send(new Asker(this, envelope, onAnswer));

    public void Dispose()
    {
        _timer.Dispose();
        GiveUpOn(TimeSpan.Zero);
    }

    private void Send(Asker asker)
    {
        lock (_oldestFirst)
        {
            asker.SentAt = Stopwatch.GetTimestamp();
            asker.Place = _oldestFirst.AddLast(asker);
        }

        _region.Tell(asker.Envelope, asker);
    }

    private void Answer(Asker asker, object answer)
    {
        lock (_oldestFirst)
        {
            if (asker.Place is null)
            {
                return;
            }

            _oldestFirst.Remove(asker.Place);
            asker.Place = null;
        }

        if (Refusals.IsForReloading(answer) && !asker.IsRepeat)
        {
            Send(new Asker(this, asker.Envelope, asker.OnAnswer) { IsRepeat = true });
        }
        else
        {
            asker.OnAnswer(answer);
        }
    }

    private void GiveUpOn(TimeSpan age)
    {
        List<Asker> late;
        lock (_oldestFirst)
        {
            late = [.. _oldestFirst.TakeWhile(asker => Stopwatch.GetElapsedTime(asker.SentAt) >= age)];
        }

        late.ForEach(asker => Answer(asker, Refusals.NoAnswer(asker.Envelope.EntityId)));
    }

    /// <summary>The sender of one request. All have one path, so it can be answered, but not watched or compared.</summary>
    private sealed class Asker(LocalAsks asks, ShardingEnvelope envelope, Action<object> onAnswer) : MinimalActorRef
    {
        public ShardingEnvelope Envelope => envelope;

        public Action<object> OnAnswer => onAnswer;

        public bool IsRepeat { get; init; }

        public long SentAt { get; set; }

        public LinkedListNode<Asker>? Place { get; set; }

        public override ActorPath Path => asks._region.Provider.DeadLetters.Path;

        public override IActorRefProvider Provider => asks._region.Provider;

        protected override void TellInternal(object message, IActorRef sender) => asks.Answer(this, message);
    }
}
