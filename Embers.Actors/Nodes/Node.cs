using Akka.Actor;
using Akka.Cluster.Sharding;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What the actors of one process share.</summary>
internal sealed class Node(EngineSettings settings, TimeProvider clock, EventLog log)
{
    private int _pending;

    public EngineSettings Settings { get; } = settings;

    public TimeProvider Clock { get; } = clock;

    public EventLog Log { get; } = log;

    public EngineMetrics Metrics { get; } = new();

    /// <summary>Set if this is the log's only writer. No viewer from before this instant can still be attached.</summary>
    public DateTimeOffset? SoleWriterSince { get; init; }

    /// <summary>The parent of the entities, which wakes each by its id: a local one, or a shard region.</summary>
    public IActorRef Region { get; set; } = ActorRefs.Nobody;

    /// <summary>
    /// In a cluster: asks an entity that is known to be on another node, in a batch. It gives null for any other.
    /// </summary>
    public Func<ShardingEnvelope, CancellationToken, Task<object>?>? AskElsewhere { get; set; }

    /// <summary>Where there is no cluster: the entities that are awake.</summary>
    public LocalEntities? LocalEntities { get; set; }

    /// <summary>Where there is no cluster: the cheaper way to ask for a command.</summary>
    public LocalAsks? LocalAsks { get; set; }

    /// <summary>Commands that this node's entities have taken and not yet answered.</summary>
    public int Pending => Volatile.Read(ref _pending);

    public DateTimeOffset Now => Schedule.Instant(Clock.GetUtcNow());

    /// <summary>Set once the node is shutting down. It then finishes what it has taken, and takes no more.</summary>
    public bool IsClosing { get; set; }

    /// <summary>Cancelled when it starts to shut down, which ends background work and long waits.</summary>
    public CancellationToken Stopping { get; init; }

    /// <summary>Why a command may not even be sent on, or null.</summary>
    public Refused? Refusal(Command command) => IsClosing
        ? new Refused(RefusalReason.Unavailable, "Embers is shutting down.") { Key = command.Key }
        : Validation.Check(command, Settings.Limits);

    public void AddPending(int count) => Interlocked.Add(ref _pending, count);

    public void Tell(EntityId entity, object message, IActorRef sender) =>
        Region.Tell(new ShardingEnvelope(entity.ToString(), message), sender);

    /// <summary>
    /// The entity's answer or, if none comes in time, a refusal that says so. An entity that finds its memory out of date stops
    /// with nothing done, and then its successor is asked.
    /// </summary>
    public Task<object> AskAsync(EntityId entity, object message, CancellationToken cancellationToken = default)
    {
        if (LocalAsks is null || message is not (Command or CommandBatch or ChannelCommand))
        {
            return AskWithAkkaAsync(entity, message, cancellationToken);
        }

        var answer = new AwaitedAnswer();
        LocalAsks.Ask(entity, message, answer);
        return answer.Task.WaitAsync(cancellationToken);
    }

    /// <summary>As <see cref="AskAsync"/>, for an actor that passes a command on.</summary>
    public void Ask(EntityId entity, ChannelCommand command, IAnswerTaker taker)
    {
        if (LocalAsks is null)
        {
            _ = CallBackAsync(AskWithAkkaAsync(entity, command, CancellationToken.None), taker);
        }
        else
        {
            LocalAsks.Ask(entity, command, taker);
        }
    }

    /// <exception cref="AskTimeoutException">No answer came in time.</exception>
    public Task<object> AskRegionAsync(ShardingEnvelope envelope, CancellationToken cancellationToken) =>
        Region.Ask<object>(envelope, Settings.Retries.AttemptTimeout, cancellationToken);

    private static async Task CallBackAsync(Task<object> asking, IAnswerTaker taker)
    {
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        taker.Take(asking.Exception is { } cause ? Refusals.Unavailable(cause.GetBaseException()) : asking.Result);
    }

    private async Task<object> AskWithAkkaAsync(EntityId entity, object message, CancellationToken cancellationToken)
    {
        var envelope = new ShardingEnvelope(entity.ToString(), message);
        try
        {
            var answer = await AskOnceAsync(envelope, cancellationToken).ConfigureAwait(false);
            return Refusals.IsForReloading(answer)
                ? await AskOnceAsync(envelope, cancellationToken).ConfigureAwait(false)
                : answer;
        }
        catch (Exception e) when (e is AskTimeoutException or TimeoutException)
        {
            return Refusals.NoAnswer(envelope.EntityId);
        }
    }

    private Task<object> AskOnceAsync(ShardingEnvelope envelope, CancellationToken cancellationToken) =>
        AskElsewhere?.Invoke(envelope, cancellationToken) ?? AskRegionAsync(envelope, cancellationToken);

    private sealed class AwaitedAnswer()
        : TaskCompletionSource<object>(TaskCreationOptions.RunContinuationsAsynchronously), IAnswerTaker
    {
        public void Take(object answer) => SetResult(answer);
    }
}
