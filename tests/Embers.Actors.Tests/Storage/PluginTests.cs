using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence.Query;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Query;
using Akka.Streams;
using Akka.Streams.Dsl;
using Embers.Persistence;
using Embers.Testing;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

[Collection(SharedPostgres.Name)]
public sealed class PluginTests(PostgresServer postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_plugins_own_read_journal_reads_the_log(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        await Done(rig.Alice.JoinAsync("raid"));
        await Done(rig.Alice.SendAsync(Say("hello")));
        await Done(rig.Engine.Group("raid").SendAsync(Say("to all")));
        var connection = $$"""
            provider-name = "{{rig.Database.Provider}}"
            connection-string = "{{rig.Database.ConnectionString}}"
            auto-initialize = false
            default.journal { table-name = embers_journal, use-writer-uuid-column = false }
            default.tag.table-name = embers_tags
            """;
        using var system = ActorSystem.Create("reader", ConfigurationFactory.ParseString($$"""
            akka.loglevel = OFF
            akka.actor.serializers.embers-event = "Embers.Persistence.EventSerializer, Embers.Persistence"
            akka.persistence.journal.sql { {{connection}} }
            akka.persistence.query.journal.sql { {{connection}} }
            akka.persistence.query.journal.sql.write-plugin = akka.persistence.journal.sql
            """).WithFallback(SqlPersistence.DefaultConfiguration));
        var journal = PersistenceQuery.Get(system).ReadJournalFor<SqlReadJournal>(SqlReadJournal.Identifier);

        var ids = await journal.CurrentPersistenceIds().RunWith(Sink.Seq<string>(), system.Materializer());
        var events = await journal.CurrentEventsByPersistenceId("player/alice", 0, long.MaxValue)
            .RunWith(Sink.Seq<EventEnvelope>(), system.Materializer());
        var all = await journal.CurrentAllEvents(Offset.NoOffset()).RunWith(Sink.Seq<EventEnvelope>(), system.Materializer());

        Assert.Equal(["group/raid", "player/alice"], ids.Order());
        Assert.Equal([1, 2], events.Select(each => each.SequenceNr));
        Assert.Equal("hello", Assert.IsType<MessageOpened>(events[1].Event).Message.PlainText);
        Assert.Equal(Start.UtcTicks, events[1].Timestamp);
        Assert.Equal(3, all.Count);
    }
}
