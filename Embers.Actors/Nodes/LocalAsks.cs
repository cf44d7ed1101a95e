using Akka.Actor;

namespace Embers.Actors;

/// <summary>
/// Asks the audiences of an engine that runs alone. Akka's Ask gives each request a timer, a path and a registration, all of
/// which the collector has to move while the command waits for the disk. Here all share one timer, and have no path.
/// </summary>
internal sealed class LocalAsks : IDisposable
{
    private readonly HashSet<Asker> _waiting = new(ReferenceEqualityComparer.Instance);
    private readonly Node _node;
    private readonly ITimer _timer;

    public LocalAsks(Node node)
    {
        var timeout = node.Settings.Retries.AttemptTimeout;
        _node = node;
        _timer = node.Timers.CreateTimer(_ => GiveUpOn(timeout), null, timeout / 8, timeout / 8);
    }

    private IActorRefProvider Provider => ((IInternalActorRef)_node.Region).Provider;

    /// <inheritdoc cref="AskOnce"/>
    public Task<object> AskAsync(IRequest request, CancellationToken cancellationToken)
    {
        var asker = new Asker(this, request, _node.Timers.GetTimestamp());
        lock (_waiting)
        {
            _waiting.Add(asker);
        }

        _node.Region.Tell(request, asker);
        return asker.Answer.Task.WaitAsync(cancellationToken);
    }

    public void Dispose()
    {
        _timer.Dispose();
        GiveUpOn(TimeSpan.Zero);
    }

    private void Answer(Asker asker, object answer)
    {
        lock (_waiting)
        {
            _waiting.Remove(asker);
        }

        asker.Answer.TrySetResult(answer);
    }

    private void GiveUpOn(TimeSpan age)
    {
        List<Asker> late;
        lock (_waiting)
        {
            var now = _node.Timers.GetTimestamp();
            late = [.. _waiting.Where(asker => _node.Timers.GetElapsedTime(asker.SentAt, now) >= age)];
        }

        late.ForEach(asker => Answer(asker, Refusals.NoAnswer(asker.Request.To)));
    }

    /// <summary>The sender of one request. All have one path, so it can be answered, but not watched or compared.</summary>
    private sealed class Asker(LocalAsks asks, IRequest request, long sentAt) : MinimalActorRef
    {
        public IRequest Request => request;

        public long SentAt => sentAt;

        public TaskCompletionSource<object> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override ActorPath Path => asks.Provider.DeadLetters.Path;

        public override IActorRefProvider Provider => asks.Provider;

        protected override void TellInternal(object message, IActorRef sender) => asks.Answer(this, message);
    }
}
