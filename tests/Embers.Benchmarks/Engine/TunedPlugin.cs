using System.Collections.Concurrent;
using System.Data.Common;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Config;
using Embers.Persistence;
using LinqToDB;
using LinqToDB.Interceptors;
using Microsoft.Data.Sqlite;

namespace Embers.Benchmarks;

/// <summary>
/// Bare persistent actors on Akka.Persistence.Sql, which is made to batch and has the pragmas that Embers uses. They parse nothing
/// and keep no state.
/// </summary>
internal sealed class TunedPlugin : IAsyncDisposable
{
    private readonly ActorSystem _system;
    private readonly ConcurrentDictionary<int, IActorRef> _actors = new();

    public TunedPlugin(string file)
    {
        using (var connection = new SqliteConnection($"Data Source={file}"))
        {
            connection.Open();
            connection.Execute("PRAGMA journal_mode = WAL");
        }

        // The longer time-outs change no speed. They let a thousand actors wake at once without failing.
        var config = ConfigurationFactory.ParseString($$"""
            akka.loglevel = WARNING
            akka.persistence {
              journal.plugin = akka.persistence.journal.sql
              journal.sql {
                provider-name = SQLite.MS
                connection-string = "Data Source={{file}}"
                circuit-breaker.call-timeout = 5m
                recovery-event-timeout = 5m
                parallelism = 1
                batch-size = 1000
              }
              snapshot-store.plugin = akka.persistence.snapshot-store.sql
              snapshot-store.sql {
                provider-name = SQLite.MS
                connection-string = "Data Source={{file}}"
                circuit-breaker.call-timeout = 5m
              }
            }
            """);
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(config.WithFallback(SqlPersistence.DefaultConfiguration)));
        var tuned = new DataOptions().UseConnectionString("SQLite.MS", $"Data Source={file}").UseInterceptor(new Tuning());
        _system = ActorSystem.Create("tuned", setup.And(new DataOptionsSetup(tuned)));
    }

    public Task SendAsync(int player, byte[] bytes) =>
        _actors.GetOrAdd(player, id => _system.ActorOf(Props.Create<Bare>($"p{id}"))).Ask<bool>(bytes, TimeSpan.FromMinutes(5));

    public async ValueTask DisposeAsync() => await _system.Terminate();

    /// <summary>SQLite's driver never yields, so without this the plugin takes one event to a transaction.</summary>
    private sealed class Tuning : ConnectionInterceptor
    {
        public override async Task ConnectionOpeningAsync(
            ConnectionEventData data, DbConnection connection, CancellationToken token) =>
            await Task.Yield();

        public override Task ConnectionOpenedAsync(ConnectionEventData data, DbConnection connection, CancellationToken token)
        {
            connection.Execute($"PRAGMA synchronous = FULL; {SqliteAppender.Tuning}");
            return Task.CompletedTask;
        }
    }

    private sealed class Bare(string id) : UntypedPersistentActor
    {
        public override string PersistenceId => id;

        protected override void OnCommand(object message) => Persist(message, _ => Sender.Tell(true));

        protected override void OnRecover(object message)
        {
        }
    }
}
