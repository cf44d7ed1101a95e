using System.Data.Common;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Akka;
using Akka.Actor;
using Akka.Configuration;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>The engine, running in this process. Disposing it finishes the writes that it has accepted.</summary>
public sealed class EmbersEngine : IEmbers, IAsyncDisposable, IDisposable
{
    private readonly CommandLanes _lanes;
    private readonly IActorRef _hub;
    private readonly SnapshotWriter _snapshots;
    private readonly CancellationTokenSource _draining = new();
    private readonly Task _retention;
    private readonly Lazy<Task> _drained;
    private readonly Lazy<Task> _disposed;
    private int _sending;

    private EmbersEngine(
        ActorSystem system,
        bool ownsSystem,
        EngineSettings settings,
        EventLog log,
        TimeProvider clock,
        ClusterSetup? cluster)
    {
        // Akka starts its scheduler on the thread pool at the first timer, and blocks every caller until it has. If that were
        // left to a burst of waking entities, they would take each thread ahead of it, for minutes.
        system.Scheduler.ScheduleTellOnce(TimeSpan.Zero, ActorRefs.Nobody, Done.Instance, ActorRefs.NoSender);
        System = system;
        Node = new Node(settings, clock, log) { SoleWriterSince = cluster is null ? Schedule.Instant(clock.GetUtcNow()) : null };
        _snapshots = LogExtension.Attach(system, log).Snapshots;
        Membership = cluster is null ? null : new(system, cluster);
        Node.Region = Membership?.StartRegion(Node) ?? system.ActorOf(Props.Create<LocalRegion>(Node), "embers-entities");
        _hub = system.ActorOf(Props.Create<WatchHub>(Node), "embers-viewers");
        Gateway = system.ActorOf(Props.Create<GatewayActor>(Node.Region, new Func<Command, Refused?>(Node.Refusal)), "embers");
        _lanes = new CommandLanes(SendUnlessDisposedAsync, settings.Retries.GiveUpAfter, settings.Limits.PendingPerAudience);
        _retention = Retention.RunAsync(Node, system.Log, _draining.Token);
        _drained = new(DrainAsync);
        _disposed = new(() => StopAsync(ownsSystem));
        CoordinatedShutdown.Get(system).AddTask(CoordinatedShutdown.PhaseServiceRequestsDone, "embers-drain", async () =>
        {
            await _drained.Value.ConfigureAwait(false);
            return Done.Instance;
        });
        system.RegisterOnTermination(Release);
    }

    /// <summary>The actor that takes a <see cref="Command"/> or a <see cref="GetScreen"/>, by Tell or Ask.</summary>
    public IActorRef Gateway { get; }

    internal ActorSystem System { get; }

    internal Node Node { get; }

    /// <summary>Null if the engine runs alone.</summary>
    internal Membership? Membership { get; }

    internal EventLog Log => Node.Log;

    /// <summary>Starts the engine in an actor system of its own. A node of a cluster returns once it has joined.</summary>
    /// <exception cref="EmbersException">A setting is wrong, or the log cannot be opened.</exception>
    public static Task<EmbersEngine> StartAsync(EmbersOptions? options = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Start(options ?? new EmbersOptions(), cancellationToken), cancellationToken);

    /// <summary>
    /// Starts the engine in a game's own actor system, whose HOCON may hold its settings. It stops with that system.
    /// </summary>
    /// <exception cref="EmbersException">A setting is wrong, or the log cannot be opened.</exception>
    public static EmbersEngine StartIn(ActorSystem system, EmbersOptions? options = null)
    {
        options ??= new EmbersOptions();
        return options.Cluster is null
            ? Start(
                options,
                SettingsReader.Parse(options.Settings).WithFallback(system.Settings.Config),
                () => system,
                ownsSystem: false)
            : throw new EmbersException(
                "A node of a cluster has an actor system of its own. To join one from yours, use WithEmbersProxy.");
    }

    /// <inheritdoc/>
    public Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken = default) =>
        _lanes.ExecuteAsync(command, cancellationToken);

    /// <inheritdoc/>
    public async Task<Screen> GetScreenAsync(
        string player,
        DateTimeOffset? at = null,
        CancellationToken cancellationToken = default)
    {
        CheckRead(player);
        try
        {
            return await Task.Run(() => Node.ScreenAsync(new GetScreen(player, at), cancellationToken), cancellationToken)
                .ConfigureAwait(false);
        }
        catch (Exception e) when (e is DbException or EmbersException and not RefusedException)
        {
            throw new RefusedException(Node.Unavailable(e));
        }
    }

    /// <inheritdoc/>
    public async IAsyncEnumerable<Screen> WatchAsync(
        string player,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        CheckRead(player);
        var screens = Channel.CreateBounded<Screen>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        _hub.Tell(new WatchHub.Attach(player, screens.Writer), ActorRefs.NoSender);
        try
        {
            await foreach (var screen in screens.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                yield return screen;
            }
        }
        finally
        {
            _hub.Tell(new WatchHub.Detach(player, screens.Writer), ActorRefs.NoSender);
        }
    }

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => new(_disposed.Value);

    /// <inheritdoc/>
    public void Dispose() => _disposed.Value.GetAwaiter().GetResult();

    internal static EmbersEngine Start(EmbersOptions options, CancellationToken cancellationToken = default)
    {
        var config = SettingsReader.Parse(options.Settings);
        var cluster = options.Cluster is null ? null : options.Postgres is not null
            ? ClusterSetup.OfNode(options.Cluster, config = config.WithFallback(ClusterSetup.Defaults))
            : throw new EmbersException("A cluster needs its log in PostgreSQL: an SQLite file has one writer, on one machine.");
        var engine = Start(
            options, config, () => OwnSystem.Create(config, options.LoggerFactory, cluster), ownsSystem: true, cluster);
        try
        {
            engine.Membership?.JoinAsync(engine.Log.Database.Roster!, cancellationToken).GetAwaiter().GetResult();
            return engine;
        }
        catch
        {
            engine.Dispose();
            throw;
        }
    }

    /// <summary>One attempt, for a caller that brings its own order and retries, as an HTTP request does.</summary>
    internal async Task<Reply> SendOnceAsync(Command command, CancellationToken cancellationToken = default)
    {
        Interlocked.Increment(ref _sending);
        try
        {
            var reply = Node.Refusal(command)
                ?? (Reply)await Node.AskAsync(new EntityId(command.To), command, cancellationToken).ConfigureAwait(false);
            return Node.Metrics.Count(command, reply);
        }
        finally
        {
            Interlocked.Decrement(ref _sending);
        }
    }

    /// <summary>One attempt at commands to one audience. It answers the first so many of them, and leaves the rest untried.</summary>
    internal async Task<IReadOnlyList<Reply>> SendBatchOnceAsync(
        IReadOnlyList<Command> commands,
        CancellationToken cancellationToken = default) =>
        [await SendOnceAsync(commands[0], cancellationToken).ConfigureAwait(false)];

    private static EmbersEngine Start(
        EmbersOptions options,
        Config config,
        Func<ActorSystem> system,
        bool ownsSystem,
        ClusterSetup? cluster = null)
    {
        var settings = EngineSettings.From(config);
        var log = new EventLog(Database.OpenForWriting(options.DataDirectory, options.Postgres, isNode: cluster is not null));
        try
        {
            return new EmbersEngine(system(), ownsSystem, settings, log, options.TimeProvider, cluster);
        }
        catch
        {
            log.Dispose();
            throw;
        }
    }

    private Task<IReadOnlyList<Reply>> SendUnlessDisposedAsync(IReadOnlyList<Command> commands)
    {
        ObjectDisposedException.ThrowIf(Node.IsClosing, this);
        return SendBatchOnceAsync(commands);
    }

    private void CheckRead(string player)
    {
        ObjectDisposedException.ThrowIf(_drained.IsValueCreated && _drained.Value.IsCompleted, this);
        if (Validation.CheckPlayer(player) is { } refusal)
        {
            throw new RefusedException(refusal);
        }
    }

    private async Task DrainAsync()
    {
        using var patience = new CancellationTokenSource(Node.Settings.Retries.AttemptTimeout);
        try
        {
            await _draining.CancelAsync().ConfigureAwait(false);
            await _retention.WaitAsync(patience.Token).ConfigureAwait(false);
            await WaitUntilAsync(() => _lanes.IsEmpty).ConfigureAwait(false);
            Node.IsClosing = true;
            await _hub.Ask<Done>(new WatchHub.Close(), patience.Token).ConfigureAwait(false);
            await WaitUntilAsync(() => Volatile.Read(ref _sending) == 0).ConfigureAwait(false);

            // A node's entities go on serving the other nodes until their shards are handed over.
            if (Membership is null)
            {
                await WaitUntilAsync(() => Node.Pending == 0).ConfigureAwait(false);
                await _snapshots.FinishAsync().WaitAsync(patience.Token).ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException)
        {
            // The log is failing. What is left was never acknowledged, and its senders are told so as the entities stop.
            Node.IsClosing = true;
            _hub.Tell(new WatchHub.Close(), ActorRefs.NoSender);
        }

        async Task WaitUntilAsync(Func<bool> condition)
        {
            while (!condition())
            {
                await Task.Delay(5, patience.Token).ConfigureAwait(false);
            }
        }
    }

    private async Task StopAsync(bool ownsSystem)
    {
        await _drained.Value.ConfigureAwait(false);
        if (ownsSystem)
        {
            await System.Terminate().ConfigureAwait(false);
        }
        else if (!System.WhenTerminated.IsCompleted)
        {
            await Node.Region.GracefulStop(Node.Settings.Retries.AttemptTimeout).ConfigureAwait(false);
        }

        Release();
    }

    private void Release()
    {
        _ = _snapshots.FinishAsync();
        Node.Metrics.Dispose();
        Log.Dispose();
    }
}
