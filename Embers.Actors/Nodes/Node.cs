using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>One attempt at a request. It gives the audience's answer or, if none comes in time, a refusal that says so.</summary>
internal delegate Task<object> AskOnce(IRequest request, CancellationToken cancellationToken);

/// <summary>What the actors of one process share.</summary>
internal sealed class Node(EngineSettings settings, TimeProvider clock, EventLog log)
{
    private int _pending;

    public EngineSettings Settings { get; } = settings;

    /// <summary>The source of the instants in events, and of the timers for messages' deadlines.</summary>
    public TimeProvider Clock { get; } = clock;

    /// <inheritdoc cref="Database.Timers"/>
    public TimeProvider Timers => Log.Database.Timers;

    public EventLog Log { get; } = log;

    public SharedReads FeedReads { get; } = new(log.Database.Timers);

    public EngineMetrics Metrics { get; } = new(log.Database.Activity);

    public ILoggingAdapter Diagnostics { get; init; } = NoLogger.Instance;

    /// <summary>Set if this is the log's only writer. No viewer from before this instant can still be attached.</summary>
    public DateTimeOffset? SoleWriterSince { get; init; }

    /// <summary>The parent of the audiences' actors, which wakes each by its id: a local one, or a shard region.</summary>
    public IActorRef Region { get; set; } = ActorRefs.Nobody;

    /// <summary>How a request reaches its audience: by <see cref="LocalAsks"/>, or in a cluster by the relay.</summary>
    public AskOnce Route { get; set; } = null!;

    /// <summary>Commands that this node's audiences have taken and not yet answered.</summary>
    public int Pending => Volatile.Read(ref _pending);

    public DateTimeOffset Now => Schedule.Instant(Clock.GetUtcNow());

    /// <summary>Set once the node is shutting down. It then finishes what it has taken, and takes no more.</summary>
    public bool IsClosing { get; set; }

    /// <summary>Cancelled when it starts to shut down, which ends background work and long waits.</summary>
    public CancellationToken Stopping { get; init; }

    public static ShardingEnvelope EnvelopeOf(IRequest request) => new(new EntityId(request.To).ToString(), request);

    /// <summary>Why a request may not even be sent on, or null.</summary>
    public Refused? Refusal(IRequest request) => IsClosing && request is Command command
        ? Refusals.ShuttingDown with { Key = command.Key }
        : Validation.Check(request, Settings.Limits);

    public void AddPending(int count) => Interlocked.Add(ref _pending, count);

    public void Tell(IRequest request, IActorRef sender) => Region.Tell(EnvelopeOf(request), sender);

    /// <summary>Asks an audience. If its actor has just stopped with nothing done, its successor is asked at once.</summary>
    public async Task<object> AskAsync(IRequest request, CancellationToken cancellationToken = default)
    {
        var answer = await Route(request, cancellationToken).ConfigureAwait(false);
        return answer is Refused { MayRetryAtOnce: true } ? await Route(request, cancellationToken).ConfigureAwait(false) : answer;
    }

    /// <exception cref="RefusedException">The answer is a refusal.</exception>
    public async Task<T> ReadAsync<T>(IRequest request, CancellationToken cancellationToken = default)
    {
        var answer = await AskAsync(request, cancellationToken).ConfigureAwait(false);
        return answer is Refused refusal ? throw new RefusedException(refusal) : (T)answer;
    }

    /// <summary>An <see cref="AskOnce"/> by Akka's own Ask, through the region.</summary>
    public async Task<object> AskRegionAsync(IRequest request, CancellationToken cancellationToken)
    {
        using var patience = new TimeLimit(Settings.Retries.AttemptTimeout, Timers, cancellationToken);
        try
        {
            return await Region.Ask<object>(EnvelopeOf(request), Timeout.InfiniteTimeSpan, patience.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            return Refusals.NoAnswer(request.To);
        }
    }
}
