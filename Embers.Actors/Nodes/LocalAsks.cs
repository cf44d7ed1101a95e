using System.Diagnostics;
using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Asks the entities of an engine that runs alone. Akka's Ask gives each request a timer, a path and a registration, all of which
/// the collector has to move while the command waits for the disk. Here all share one timer, and have no path.
/// </summary>
internal sealed class LocalAsks : IDisposable
{
    private readonly HashSet<Asker> _waiting = new(ReferenceEqualityComparer.Instance);
    private readonly LocalEntities _entities;
    private readonly ITimer _timer;

    public LocalAsks(LocalEntities entities, TimeSpan timeout)
    {
        _entities = entities;
        _timer = TimeProvider.System.CreateTimer(_ => GiveUpOn(timeout), null, timeout / 8, timeout / 8);
    }

    private IActorRefProvider Provider => ((IInternalActorRef)_entities.Parent).Provider;

    /// <summary>Gives one answer, on any thread, as <see cref="Node.AskAsync"/> would.</summary>
    public void Ask(EntityId entity, object message, IAnswerTaker taker) => Send(new Asker(this, entity, message, taker));

    public void Dispose()
    {
        _timer.Dispose();
        GiveUpOn(TimeSpan.Zero);
    }

    private void Send(Asker asker)
    {
        lock (_waiting)
        {
            _waiting.Add(asker);
        }

        _entities.Tell(asker.Entity, asker.Message, asker);
    }

    private void Answer(Asker asker, object answer)
    {
        lock (_waiting)
        {
            if (!_waiting.Remove(asker))
            {
                return;
            }
        }

        if (Refusals.IsForReloading(answer) && !asker.IsRepeat)
        {
            Send(new Asker(this, asker.Entity, asker.Message, asker.Taker) { IsRepeat = true });
        }
        else
        {
            asker.Taker.Take(answer);
        }
    }

    private void GiveUpOn(TimeSpan age)
    {
        List<Asker> late;
        lock (_waiting)
        {
            var now = Stopwatch.GetTimestamp();
            late = [.. _waiting.Where(asker => Stopwatch.GetElapsedTime(asker.SentAt, now) >= age)];
        }

        late.ForEach(asker => Answer(asker, Refusals.NoAnswer(asker.Entity.ToString())));
    }

    /// <summary>The sender of one request. All have one path, so it can be answered, but not watched or compared.</summary>
    private sealed class Asker(LocalAsks asks, EntityId entity, object request, IAnswerTaker taker) : MinimalActorRef
    {
        public EntityId Entity => entity;

        public object Message => request;

        public IAnswerTaker Taker => taker;

        public bool IsRepeat { get; init; }

        public long SentAt { get; } = Stopwatch.GetTimestamp();

        public override ActorPath Path => asks.Provider.DeadLetters.Path;

        public override IActorRefProvider Provider => asks.Provider;

        protected override void TellInternal(object message, IActorRef sender) => asks.Answer(this, message);
    }
}
