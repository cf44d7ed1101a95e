using Akka.Actor;
using Akka.Persistence;
using Embers.Persistence;
using Embers.Testing;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

[Collection(SharedPostgres.Name)]
public sealed class FenceTests(PostgresServer postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_write_is_taken_only_if_it_follows_its_log_and_a_refusal_spares_the_rest_of_the_batch(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        string[] players = ["ahead", "behind", "overlapping", "pruned", "abreast"];
        await Task.WhenAll(players.Select(player => WriteAsync(rig, player, first: 1, count: player == "pruned" ? 1 : 2)));
        await rig.SqlAsync(
            "UPDATE embers_journal SET sequence_number = 7, deleted = TRUE WHERE persistence_id = 'player/pruned'");

        // The first write is under way while the others gather into one batch.
        var results = await Task.WhenAll(
            WriteAsync(rig, "first", 1, 1),
            WriteAsync(rig, "ahead", 4, 1),
            WriteAsync(rig, "behind", 2, 1),
            WriteAsync(rig, "overlapping", 2, 2),
            WriteAsync(rig, "pruned", 1, 1),
            WriteAsync(rig, "unknown", 2, 1),
            WriteAsync(rig, "abreast", 3, 2));

        Assert.Equal([true, false, false, false, false, false, true], results);
        Assert.Equal(12, await rig.CountAsync("embers_journal"));
        Assert.False(await WriteAsync(rig, "ahead", 4, 1));
        Assert.False(await WriteAsync(rig, "pruned", 1, 1));
        Assert.True(await WriteAsync(rig, "pruned", 8, 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_write_that_spans_logs_is_stored_in_none_if_the_fence_refuses_one(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        await Done(rig.Engine.ExecuteAsync(Given.Steps(100, "first")));
        await rig.Database.WriteAsync(async connection =>
        {
            await rig.Database.InsertAsync(connection, "player/alice/c", 3, EncodedEvent.Of(new QueueCleared { At = Start }));
            return true;
        });

        var batch = new CommandBatch([new OpenMessage(Given.Alice, Say("direct")), Given.Steps(100, "second")]);
        var refused = Assert.IsType<Refused>(await rig.Engine.Node.Route(batch, default));

        Assert.True(refused.MayRetryAtOnce);
        Assert.Equal(4, await rig.CountAsync("embers_journal"));
    }

    [Fact]
    public async Task A_command_that_the_fence_refuses_reaches_the_entity_s_successor_in_the_same_attempt()
    {
        await using var rig = new Rig();
        var alice = EntityId.Parse("player/alice");
        var joined = EncodedEvent.Of(new GroupJoined("raid") { At = Start });
        await Done(rig.Engine.Player("alice").SendAsync("line", Say("first")));

        for (var sequence = 2; sequence < 100; sequence += 2)
        {
            await rig.Database.WriteAsync(async connection =>
            {
                await rig.Database.InsertAsync(connection, $"{alice}", sequence, joined);
                return true;
            });

            Assert.IsType<Accepted>(await rig.Engine.Node.AskAsync(new OpenMessage(alice.Audience, Say("next"), "line")));
        }
    }

    [Fact]
    public async Task The_fence_reads_only_the_end_of_a_log_however_much_that_has_grown_since_its_plan_was_made()
    {
        const string RowsRead =
            "SELECT sum(pg_stat_get_xact_tuples_returned(indexrelid))::bigint FROM pg_index "
            + "WHERE indrelid = 'embers_journal'::regclass";
        await using var rig = new Rig(postgres: postgres.NewDatabase());
        var joined = EncodedEvent.Of(new GroupJoined("raid") { At = Start });

        var rowsRead = await rig.Database.WriteAsync(async connection =>
        {
            for (var sequence = 1; sequence <= 300; sequence++)
            {
                await rig.Database.InsertAsync(connection, "player/alice", sequence, joined);
            }

            var before = (long)connection.Scalar(RowsRead);
            await rig.Database.InsertAsync(connection, "player/alice", 301, joined);
            return (long)connection.Scalar(RowsRead) - before;
        });

        Assert.InRange(rowsRead, 1, 10);
    }

    [Fact]
    public async Task Rows_that_the_index_has_yet_to_take_are_read_fenced_and_kept_like_any_other()
    {
        using var folder = new Scratch();
        var alice = EntityId.Parse("player/p7");
        using var writer = SqliteDatabase.Open(folder.Path, OpenMode.Write);
        List<LogWrite> Round(int sequence) =>
        [
            .. Enumerable.Range(0, 500).Select(player => new LogWrite([new($"player/p{player}", sequence)])
            {
                Rows = [new($"player/p{player}", sequence, EncodedEvent.Of(new GroupJoined($"g{sequence}") { At = Start }))],
            }),
        ];
        for (var sequence = 1; sequence <= 50; sequence++)
        {
            writer.Appender.Append(Round(sequence));
        }

        var strays = Round(52);
        writer.Appender.Append(strays);

        using var reader = Database.OpenForReading(folder.Path);
        Assert.InRange(writer.Appender.Unindexed.Count, 1000, 24_000);
        Assert.All(strays, write => Assert.IsType<FencedException>(write.Failure));
        foreach (var database in new[] { writer, reader })
        {
            var log = new EventLog(database);
            Assert.Equal(50, await log.ReadAsync(alice, 0, default).CountAsync());
            Assert.Equal(50, await log.LastSequenceAsync($"{alice}", default));
        }

        await Eraser.DeleteAsync(writer, alice);
        var next = Round(51);
        writer.Appender.Append(next);
        Assert.Equal($"{alice}", Assert.Single(next, write => write.Failure is not null).Starts[0].Log);
    }

    [Fact]
    public async Task After_a_failover_only_what_the_standby_lacked_is_gone_and_viewers_and_cursors_go_on()
    {
        using var primary = new PostgresServer();
        var port = FreePort.Next();
        await using var rig = new Rig(
            postgres: primary.NewDatabase().Replace("Host=127.0.0.1", $"Host=127.0.0.1,127.0.0.1:{port}"));
        var everyone = rig.Engine.Group("all");
        var tail = new JournalTail(rig.Database);
        await using var viewer = new Viewer(rig.Engine);
        await viewer.SeesAsync("");
        await Done(everyone.SendAsync(Say("one")));
        using var standby = primary.StartStandby(port, streams: false);
        await Done(everyone.SendAsync(Say("two")));
        await Done(everyone.SendAsync(Say("three")));
        await viewer.SeesAsync("one two three");
        var cursor = await tail.NowAsync(default);

        primary.Stop();
        standby.Promote();

        await viewer.SeesAsync("one");
        await Done(everyone.SendAsync(Say("four")));
        await viewer.SeesAsync("one four");
        Assert.Equal("one four", await rig.ShownAsync("bob"));
        Assert.Empty(await rig.VerifyAsync());
        var rows = (await tail.ReadAsync(cursor, 10, default)).Rows.Where(row => row.Log.Audience.IsGroup);
        Assert.Equal("four", Assert.IsType<MessageOpened>(Assert.Single(rows).Decode()).Message.PlainText);
    }

    /// <summary>Writes as an entity does. False if the fence refuses it.</summary>
    private static async Task<bool> WriteAsync(Rig rig, string player, long first, int count)
    {
        var events = Enumerable.Range(0, count).Select(IPersistentRepresentation (i) =>
            new Persistent(new GroupJoined("raid") { At = Start }, first + i, $"player/{player}"));
        var write = new AtomicWrite(System.Collections.Immutable.ImmutableList.CreateRange(events));
        var journal = Akka.Persistence.Persistence.Instance.Apply(rig.Engine.System).JournalFor(LogExtension.JournalId);
        var answer = await journal.Ask<object>(asker => new WriteMessages([write], asker, 1), Wait.Limit, default);
        if (answer is WriteMessagesFailed failed)
        {
            Assert.IsType<FencedException>(failed.Cause);
        }

        return answer is WriteMessagesSuccessful;
    }
}
