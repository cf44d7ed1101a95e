using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql;
using Embers.Persistence;
using Microsoft.Data.Sqlite;

namespace Embers.Benchmarks;

/// <summary>Bare persistent actors on Akka.Persistence.Sql as it comes, with WAL. They parse nothing and keep no state.</summary>
internal sealed class StockPlugin : IAsyncDisposable
{
    private readonly ActorSystem _system;
    private readonly ConcurrentDictionary<int, IActorRef> _actors = new();

    public StockPlugin(string file)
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
              }
              snapshot-store.plugin = akka.persistence.snapshot-store.sql
              snapshot-store.sql {
                provider-name = SQLite.MS
                connection-string = "Data Source={{file}}"
                circuit-breaker.call-timeout = 5m
              }
            }
            """);
        _system = ActorSystem.Create("stock", config.WithFallback(SqlPersistence.DefaultConfiguration));
    }

    public Task SendAsync(int player, byte[] bytes) =>
        _actors.GetOrAdd(player, id => _system.ActorOf(Props.Create<Bare>($"p{id}"))).Ask<bool>(bytes, TimeSpan.FromMinutes(5));

    public async ValueTask DisposeAsync() => await _system.Terminate();

    private sealed class Bare(string id) : UntypedPersistentActor
    {
        public override string PersistenceId => id;

        protected override void OnCommand(object message) => Persist(message, _ => Sender.Tell(true));

        protected override void OnRecover(object message)
        {
        }
    }
}
