using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Hosting;
using Akka.Persistence;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class HostingTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly HostApplicationBuilder _builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_engine_starts_and_stops_with_the_host()
    {
        _builder.Services.AddEmbers(options => options.DataDirectory = _scratch.Path);
        using var host = _builder.Build();
        await host.StartAsync();
        await Done(host.Services.GetRequiredService<IEmbers>().Player("alice").SendAsync(Say("hi")));
        await host.StopAsync();

        await using var next = await EmbersEngine.StartAsync(new() { DataDirectory = _scratch.Path });
        Assert.Equal("hi", Texts(await next.GetScreenAsync("alice")));
    }

    [Fact]
    public async Task What_Akka_logs_arrives_under_the_name_of_its_class_with_its_text_alone()
    {
        var seen = new Entries("", []);
        using var loggers = LoggerFactory.Create(logging => logging.AddProvider(seen));
        await using var engine = await EmbersEngine.StartAsync(new() { DataDirectory = _scratch.Path, LoggerFactory = loggers });

        Akka.Event.Logging.GetLogger(engine.System, typeof(Akka.Cluster.Cluster))
            .Log(Akka.Event.LogLevel.WarningLevel, null, "{braces} stay");

        await Wait.Until(() => seen.Lines.Contains("Warning Akka.Cluster.Cluster: {braces} stay"));
        Assert.IsType<SilentLogger>(engine.System.Settings.StdoutLogger);
    }

    [Fact]
    public async Task A_games_own_actor_system_takes_plain_records_and_keeps_its_own_journal()
    {
        _builder.Services.AddAkka("game", akka => akka
            .AddHocon("embers.limits.messages-showing = 1, akka.loglevel = WARNING", HoconAddMode.Prepend)
            .WithEmbers(options => options.DataDirectory = _scratch.Path));
        using var host = _builder.Build();
        await host.StartAsync();
        var embers = await host.Services.GetRequiredService<IRequiredActor<EmbersGateway>>().GetAsync();
        var send = new OpenMessage(Audience.Player("alice"), Say("hi"));

        Assert.IsType<Accepted>(await embers.Ask<Reply>(send, Wait.Limit));
        await RefusedAs(RefusalReason.LimitReached, embers.Ask<Reply>(send, Wait.Limit));
        Assert.Equal("hi", Texts(await embers.Ask<Screen>(new GetScreen("alice"), Wait.Limit)));
        Assert.Equal(
            "gold",
            await host.Services.GetRequiredService<ActorSystem>().ActorOf<Chest>().Ask<string>("gold", Wait.Limit));
        await host.StopAsync();

        using var log = new EventLog(Database.OpenForWriting(_scratch.Path));
        Assert.Equal(0, await log.LastSequenceAsync("chest", default));
    }

    [Fact]
    public async Task No_actor_has_to_wait_for_Akkas_scheduler_to_start()
    {
        var settings = $"akka.scheduler.implementation = \"{typeof(WatchedScheduler).AssemblyQualifiedName}\"";
        await using var rig = new Rig(settings);
        await Done(rig.Alice.SendAsync(Say("hi")));

        var callers = ((WatchedScheduler)rig.Engine.System.Scheduler).Callers;
        Assert.Equal("no actor", callers.First());
        Assert.Contains(rig.Awake.Single().Path.Name, callers);
    }

    [Theory]
    [InlineData("embers.limits.chanels = 3", "The nearest is embers.limits.channels.")]
    [InlineData("embers.limits.channels = 0", "embers.limits.channels is '0'")]
    [InlineData("embers.limits.channels = many", "a whole number from 1")]
    [InlineData("embers.retries.key-window = soon", "a time such as")]
    [InlineData("embers.retention.keep = 1s", "embers.retention.keep is '1s'")]
    [InlineData("embers.limits = 3", "embers.limits")]
    [InlineData("embers.limts.channels = 2", "The nearest is embers.limits")]
    [InlineData("embers.limits.spans = ${nowhere}", "not valid HOCON")]
    public async Task A_wrong_setting_is_named_before_any_file_is_made(string settings, string cause)
    {
        var options = new EmbersOptions { DataDirectory = _scratch["data"], Settings = settings };

        Assert.Contains(cause, (await Assert.ThrowsAsync<EmbersException>(() => EmbersEngine.StartAsync(options))).Message);
        Assert.False(Path.Exists(_scratch["data"]));
    }

    private sealed class Chest : ReceivePersistentActor
    {
        public Chest() => Command<string>(item => Persist(item, Sender.Tell));

        public override string PersistenceId => "chest";
    }

    private sealed record Entries(string Name, ConcurrentQueue<string> Lines) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this with { Name = categoryName };

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable BeginScope<T>(T state) => null;

        public void Log<T>(
            LogLevel logLevel, EventId eventId, T state, Exception exception, Func<T, Exception, string> formatter) =>
            Lines.Enqueue($"{logLevel} {Name}: {formatter(state, exception)}");

        public void Dispose()
        {
        }
    }
}
