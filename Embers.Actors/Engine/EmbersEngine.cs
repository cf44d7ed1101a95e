using System.Collections.Immutable;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Akka;
using Akka.Actor;
using Akka.Configuration;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>The engine, running in this process. Disposing it finishes the writes that it has accepted.</summary>
public sealed class EmbersEngine : IEmbers, IHasTimers, IReadiness, IAsyncDisposable, IDisposable
{
    private readonly CommandLanes _lanes;
    private readonly IActorRef _hub;
    private readonly SnapshotWriter _snapshots;
    private readonly CancellationTokenSource _draining = new();
    private readonly Task _background;
    private readonly CommandSender _sender;
    private readonly LabelTaker _labels;
    private readonly Lazy<Task> _drained;
    private readonly Lazy<Task> _disposed;
    private LocalAsks? _localAsks;

    private EmbersEngine(
        ActorSystem system,
        bool ownsSystem,
        EngineSettings settings,
        EventLog log,
        TimeProvider clock,
        ClusterSetup? cluster,
        DateTimeOffset? lastWritten)
    {
        // Akka starts its scheduler on the thread pool at the first timer, and blocks every caller until it has. If that were
        // left to a burst of waking entities, they would take each thread ahead of it, for minutes.
        system.Scheduler.ScheduleTellOnce(TimeSpan.Zero, ActorRefs.Nobody, Done.Instance, ActorRefs.NoSender);
        System = system;
        Node = new Node(settings, clock, log)
        {
            SoleWriterSince = cluster is null ? Schedule.Instant(clock.GetUtcNow()) : null,
            Diagnostics = system.Log,
            Stopping = _draining.Token,
        };
        _sender = new CommandSender(Node);
        _snapshots = LogExtension.Attach(system, log).Snapshots;
        Membership = cluster is null ? null : new(system, cluster, Node.Timers);
        Node.Region = Membership?.StartRegion(Node) ?? StartLocalRegion();
        _hub = system.ActorOf(Props.Create<WatchHub>(Node), "embers-viewers");
        Gateway = system.ActorOf(Props.Create<GatewayActor>(Node.Region, new Func<IRequest, Refused?>(Node.Refusal)), "embers");
        _lanes = new CommandLanes(
            SendUnlessDisposedAsync, Node.Timers, settings.Retries.GiveUpAfter, settings.Limits.PendingPerAudience);
        log.Database.GenerationChanged += CheckWatched;
        var waker = new Waker(Node, new ClockWatch(Node, lastWritten, CheckWatched));
        _labels = new LabelTaker(Node);
        _background = Task.WhenAll(Task.Run(waker.RunAsync), Task.Run(_labels.RunAsync), Retention.RunAsync(Node));
        _drained = new(DrainAsync);
        _disposed = new(() => StopAsync(ownsSystem));
        CoordinatedShutdown.Get(system).AddTask(CoordinatedShutdown.PhaseServiceRequestsDone, "embers-drain", async () =>
        {
            await _drained.Value.ConfigureAwait(false);
            return Done.Instance;
        });
        system.RegisterOnTermination(Release);
    }

    /// <summary>The actor that takes a <see cref="Command"/> or a read such as <see cref="GetScreen"/>, by Tell or Ask.</summary>
    public IActorRef Gateway { get; }

    TimeProvider IHasTimers.Timers => Node.Timers;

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
        if (options.Cluster is not null)
        {
            throw new EmbersException(
                "A node of a cluster has an actor system of its own. To join one from yours, use WithEmbersProxy.");
        }

        var config = SettingsReader.Parse(options.Settings).WithFallback(system.Settings.Config);
        return Start(options, config, () => system, ownsSystem: false);
    }

    /// <inheritdoc/>
    public Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken = default) =>
        _lanes.ExecuteAsync(command, cancellationToken);

    /// <inheritdoc/>
    public Task<Screen> GetScreenAsync(string player, DateTimeOffset? at = null, CancellationToken cancellationToken = default)
    {
        var read = new GetScreen(player, at);
        return ReadAsync(read, token => StoredScreens.ReadAsync(Node, read, token), cancellationToken);
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<Screen> WatchAsync(string player, CancellationToken cancellationToken = default) =>
        ScreensAsync(player, ViewerKind.Local, cancellationToken);

    /// <inheritdoc/>
    public IAsyncEnumerable<Screen> FollowAsync(string player, CancellationToken cancellationToken = default) =>
        ScreensAsync(player, ViewerKind.Follower, cancellationToken);

    /// <inheritdoc/>
    public Task<Outcome> GetOutcomeAsync(GetOutcome read, TimeSpan wait = default, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(read);
        return WaitAsync(read, token => OutcomeReader.ReadAsync(Node, read, wait, token), cancellationToken);
    }

    /// <inheritdoc/>
    public Task<Checkpoint?> GetCheckpointAsync(Audience to, string channel, CancellationToken cancellationToken = default)
    {
        var read = new GetCheckpoint(to, channel);
        return ReadAsync(read, token => OutcomeReader.CheckpointAsync(Node, read, token), cancellationToken);
    }

    /// <inheritdoc/>
    public Task<LabelCounts> CountLabelAsync(string label, CancellationToken cancellationToken = default) =>
        WaitAsync(new GetLabel(label), token => LabelReader.CountAsync(Log.Database, label, token), cancellationToken);

    /// <inheritdoc/>
    public Task<long> TakeBackLabelAsync(string label, CancellationToken cancellationToken = default) =>
        WaitAsync(new GetLabel(label), token => _labels.TakeBackAsync(label, token), cancellationToken);

    /// <inheritdoc/>
    public async Task<ImmutableArray<ChannelStatus>> GetChannelsAsync(Audience to, CancellationToken cancellationToken = default)
    {
        var read = new GetChannels(to);
        var list = await ReadAsync(read, token => Node.ReadAsync<ChannelList>(read, token), cancellationToken).ConfigureAwait(false);
        return list.Channels;
    }

    /// <inheritdoc/>
    public Task<FeedPage> ReadFeedAsync(FeedQuery query, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(query);
        return WaitAsync(query, token => FeedReader.ReadAsync(Node, query, token), cancellationToken);
    }

    Task<string?> IReadiness.WhyUnreadyAsync(CancellationToken cancellationToken) =>
        Readiness.WhyUnreadyAsync(this, cancellationToken);

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => new(_disposed.Value);

    /// <inheritdoc/>
    public void Dispose() => _disposed.Value.GetAwaiter().GetResult();

    internal static EmbersEngine Start(EmbersOptions options, CancellationToken cancellationToken = default)
    {
        var config = SettingsReader.Parse(options.Settings);
        ClusterSetup? cluster = null;
        if (options.Cluster is not null)
        {
            if (options.Postgres is null)
            {
                throw new EmbersException(
                    "A cluster needs its log in PostgreSQL: an SQLite file has one writer, on one machine.");
            }

            config = config.WithFallback(ClusterSetup.Defaults);
            cluster = ClusterSetup.OfNode(options.Cluster, config);
        }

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
    internal async Task<Reply> SendOnceAsync(Command command, CancellationToken cancellationToken = default) =>
        (await _sender.SendAsync([command], cancellationToken).ConfigureAwait(false))[0];

    /// <summary>One attempt at some commands to one audience. It gives the replies to the first of them: one or more.</summary>
    internal Task<IReadOnlyList<Reply>> SendBatchOnceAsync(
        IReadOnlyList<Command> commands, CancellationToken cancellationToken = default) =>
        _sender.SendAsync(commands, cancellationToken);

    /// <summary>Attaches a viewer that came with a token. Its caller must make it leave.</summary>
    internal AttachedViewer AttachViewer(string player, bool isReady = true, LinkCheck? checkLink = null) =>
        Attach(player, ViewerKind.Remote, isReady, checkLink);

    private static EmbersEngine Start(
        EmbersOptions options,
        Config config,
        Func<ActorSystem> system,
        bool ownsSystem,
        ClusterSetup? cluster = null)
    {
        var settings = EngineSettings.From(config);
        var mode = cluster is null ? OpenMode.Write : OpenMode.WriteAsNode;
        var log = new EventLog(Database.Open(options.DataDirectory, options.Postgres, mode, options.Timers));
        try
        {
            var lastWritten = Task.Run(() => ClockRecord.LastInstantAsync(log.Database)).GetAwaiter().GetResult();
            return new EmbersEngine(system(), ownsSystem, settings, log, options.TimeProvider, cluster, lastWritten);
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

    private IActorRef StartLocalRegion()
    {
        _localAsks = new LocalAsks(Node);
        Node.Route = _localAsks.AskAsync;
        LostRequests.AnswerIn(System);
        return System.ActorOf(Props.Create<LocalRegion>(Node), "embers-audiences");
    }

    private void CheckWatched() => _hub.Tell(new WatchHub.CheckAll(), ActorRefs.NoSender);

    private void CheckRead(IRequest request)
    {
        ObjectDisposedException.ThrowIf(_drained.IsValueCreated && _drained.Value.IsCompleted, this);
        if (Node.Refusal(request) is { } refusal)
        {
            throw new RefusedException(refusal);
        }
    }

    private async Task<T> ReadAsync<T>(
        IRequest request, Func<CancellationToken, Task<T>> read, CancellationToken cancellationToken)
    {
        CheckRead(request);
        try
        {
            return await Task.Run(() => read(cancellationToken), cancellationToken).ConfigureAwait(false);
        }
        catch (Exception e) when (e is DbException or TimeoutException or EmbersException and not RefusedException)
        {
            throw new RefusedException(Refusals.Unavailable(e));
        }
    }

    /// <summary>A read that may wait long, and so is cut short when the engine stops.</summary>
    private async Task<T> WaitAsync<T>(
        IRequest request, Func<CancellationToken, Task<T>> read, CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, Node.Stopping);
        try
        {
            return await ReadAsync(request, read, stop.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new RefusedException(Refusals.ShuttingDown);
        }
    }

    private AttachedViewer Attach(string player, ViewerKind kind, bool isReady, LinkCheck? checkLink = null)
    {
        CheckRead(new GetScreen(player));
        return new AttachedViewer(_hub, player, kind, isReady, checkLink);
    }

    private async IAsyncEnumerable<Screen> ScreensAsync(
        string player, ViewerKind kind, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var viewer = Attach(player, kind, isReady: kind != ViewerKind.Follower);
        await foreach (var screen in viewer.Screens.ReadAllAsync(cancellationToken).ConfigureAwait(false))
        {
            yield return screen;
        }
    }

    private async Task DrainAsync()
    {
        using var patience = new TimeLimit(Node.Settings.Retries.AttemptTimeout, Node.Timers);
        try
        {
            await _draining.CancelAsync().ConfigureAwait(false);
            await _background.WaitAsync(patience.Token).ConfigureAwait(false);
            await WaitUntilAsync(() => _lanes.IsEmpty).ConfigureAwait(false);
            Node.IsClosing = true;
            await _hub.Ask<Done>(new WatchHub.Close(), patience.Token).ConfigureAwait(false);
            await WaitUntilAsync(() => _sender.IsIdle).ConfigureAwait(false);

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
                await Task.Delay(TimeSpan.FromMilliseconds(5), Node.Timers, patience.Token).ConfigureAwait(false);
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
        _draining.Cancel();
        _ = _snapshots.FinishAsync();
        _localAsks?.Dispose();
        Node.Metrics.Dispose();
        Log.Dispose();
    }
}
