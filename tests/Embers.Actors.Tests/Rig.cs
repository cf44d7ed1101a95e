using Akka.Actor;
using Akka.Cluster.Sharding;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Actors.Tests;

/// <summary>A real engine on a real database, with a clock that the test moves.</summary>
internal sealed class Rig : IAsyncDisposable
{
    public static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Scratch _scratch = new();
    private readonly string _settings;
    private readonly TimeProvider _timers;

    public Rig(string settings = null, string postgres = null, TimeProvider timers = null)
    {
        _timers = timers ?? TimeProvider.System;
        _settings = settings;
        Postgres = postgres;
        Engine = EmbersEngine.Start(Options);
    }

    public FakeTimeProvider Clock { get; private set; } = new(Start);

    /// <summary>How wrong the engine's clock is. Changing it is a jump: no time passes, and no timer fires.</summary>
    public TimeSpan Skew { get; set; }

    public WarningLog Warnings { get; } = new();

    public EmbersEngine Engine { get; private set; }

    public string Data => _scratch.Path;

    public string Postgres { get; }

    public PlayerHandle Alice => Engine.Player("alice");

    private EmbersOptions Options =>
        new()
        {
            DataDirectory = Data,
            Postgres = Postgres,
            TimeProvider = new SkewedClock(Clock, () => Skew),
            Timers = _timers,
            LoggerFactory = Warnings,
            Settings = _settings,
        };

    public static Message Say(string text, Duration? duration = null) => Message.FromMarkup(text, duration);

    public static async Task<Accepted> Done(Task<Reply> sent) => (await sent).EnsureAccepted();

    public static async Task<string> RefusedAs(RefusalReason reason, Task<Reply> sent)
    {
        var refused = Assert.IsType<Refused>(await sent);
        Assert.Equal(reason, refused.Reason);
        return refused.Detail;
    }

    public static DateTimeOffset Tick(double ticks) => Start.AddMilliseconds(ticks * 50);

    public void Advance(double ticks) => Clock.Advance(TimeSpan.FromMilliseconds(ticks * 50));

    public async Task RestartAsync(double downTicks = 0)
    {
        await Engine.DisposeAsync();
        Clock = new FakeTimeProvider(Clock.GetUtcNow().AddMilliseconds(downTicks * 50));
        Engine = EmbersEngine.Start(Options);
    }

    public async Task<string> ShownAsync(string player = "alice", double? atTick = null) =>
        Texts(await Engine.GetScreenAsync(player, atTick is { } tick ? Tick(tick) : null));

    public static string Texts(Screen screen) => string.Join(' ', screen.Messages.Select(message => message.Text));

    /// <summary>The events that a log still holds.</summary>
    public async Task<List<EntityEvent>> EventsAsync(string entity = "player/alice")
    {
        var start = await Engine.Log.StartingStateAsync(EntityId.Parse(entity), DateTimeOffset.UnixEpoch, default);
        return await Engine.Log.ReadAsync(start.Id, start.Sequence, default).Select(stored => stored.Event).ToListAsync();
    }

    /// <summary>The audiences that are in memory.</summary>
    public IActorRef[] Awake => [.. ((ActorRefWithCell)Engine.Node.Region).Children];

    /// <summary>Puts an entity to sleep by the road that it takes itself when it is idle.</summary>
    public void Passivate(IActorRef entity) => Engine.Node.Region.Tell(new Passivate(new Sleep()), entity);

    /// <summary>Makes the clock jump, and waits until the engine has warned of it.</summary>
    public async Task JumpToAsync(TimeSpan skew)
    {
        var warned = Warnings.Count("The clock has jumped");
        Skew = skew;
        await Wait.Until(() => Warnings.Count("The clock has jumped") > warned, "the engine notices the jump");
    }

    /// <summary>Returns once a player has heard of their viewers, and written what is due.</summary>
    public async Task SettleAsync(string player)
    {
        var hub = Engine.System.ActorSelection("/user/embers-viewers");
        hub.Tell(new WatchHub.CheckAll());
        await hub.ResolveOne(Wait.Limit);

        // The hub's messages go by way of the region, and this one must not overtake them.
        await Wait.Until(async () => await Engine.Node.AskRegionAsync(new Wake(Audience.Player(player)), default) is Woken);
    }

    public Task WakeAsync(EntityId log) =>
        Wait.Until(async () => await Engine.Node.AskAsync(new Wake(log.Audience, log.Channel)) is Woken);

    public async Task<int> SqlAsync(string sql)
    {
        await using var connection = await Engine.Log.Database.ConnectAsync(default);
        return connection.Execute(sql);
    }

    public async Task<long> NumberAsync(string sql)
    {
        await using var connection = await Engine.Log.Database.ConnectAsync(default);
        return connection.Scalar(sql) as long? ?? 0;
    }

    public async ValueTask DisposeAsync()
    {
        await Engine.DisposeAsync();
        _scratch.Dispose();
    }

    private sealed class SkewedClock(TimeProvider right, Func<TimeSpan> skew) : TimeProvider
    {
        public override long TimestampFrequency => right.TimestampFrequency;

        public override DateTimeOffset GetUtcNow() => right.GetUtcNow() + skew();

        public override long GetTimestamp() => right.GetTimestamp();

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
            right.CreateTimer(callback, state, dueTime, period);
    }
}

/// <summary>A viewer that keeps the newest screen.</summary>
internal sealed class Viewer : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _reading;

    public Viewer(IEmbers embers, string player = "alice") => _reading = ReadAsync(embers, player);

    public Screen Latest { get; private set; }

    public Task SeesAsync(string texts) =>
        Wait.Until(() => Latest is not null && Rig.Texts(Latest) == texts, $"the viewer sees '{texts}'");

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task ReadAsync(IEmbers embers, string player)
    {
        await foreach (var screen in embers.WatchAsync(player, _stop.Token))
        {
            Latest = screen;
        }
    }
}
