using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>PostgreSQL as people run it: moved, replicated, and with settings of their own.</summary>
[Collection(SharedPostgres.Name)]
public sealed class PostgresSetUpTests(PostgresServer postgres)
{
    [Fact]
    public async Task A_feed_reader_misses_nothing_when_the_database_is_moved_to_another_server_and_back()
    {
        using var other = new PostgresServer();
        var database = postgres.NewDatabase();
        string cursor = null;
        foreach (var (id, from, to) in new[] { ("first", postgres, other), ("away", other, postgres), ("back", postgres, other) })
        {
            await using (var rig = new Rig(postgres: database))
            {
                await Done(rig.Alice.SendAsync(id, Say(id)));
                var page = await rig.Engine.ReadFeedAsync(new() { After = cursor });
                Assert.Equal([id], page.Events.Select(each => each.Id));
                cursor = page.Next;
            }

            database = from.DumpTo(to, database);
        }
    }

    [Theory]
    [InlineData("DELETE FROM embers_commits WHERE positions[1] = 3")]
    [InlineData("UPDATE embers_commits SET era = 1 WHERE positions[1] = 3; INSERT INTO embers_eras VALUES (1, 0, NULL)")]
    public async Task Verify_finds_an_event_that_the_feed_misses_and_a_repair_brings_it_to_the_reader(string damage)
    {
        await using var rig = new Rig(postgres: postgres.NewDatabase());
        await Done(rig.Alice.SendAsync("first", Say("x")));
        await Done(rig.Alice.SendAsync("second", Say("x")));
        var cursor = (await rig.Engine.ReadFeedAsync(new())).Next;
        await Done(rig.Alice.SendAsync("missed", Say("x")));
        Assert.Empty(await rig.VerifyAsync());
        await rig.SqlAsync(damage);
        Assert.Empty((await rig.Engine.ReadFeedAsync(new() { After = cursor })).Events);

        Assert.Equal("The feed and the search miss 1 event.", Assert.Single(await rig.VerifyAsync()).Detail);
        await FeedReach.RelistAsync(rig.Database);
        await Done(rig.Alice.SendAsync("later", Say("x")));

        Assert.Empty(await rig.VerifyAsync());
        Assert.Equal(["missed", "later"], (await rig.Engine.ReadFeedAsync(new() { After = cursor })).Events.Select(each => each.Id));
    }

    [Fact]
    public async Task The_planner_keeps_no_sample_of_what_players_were_sent()
    {
        await using var rig = new Rig(postgres: postgres.NewDatabase());
        await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => Done(rig.Alice.SendAsync("hud", Say("xylophonist")))));
        await new SearchIndex(rig.Database).CatchUpAsync(Wait.Limit, default);

        await rig.SqlAsync("ANALYZE");

        Assert.NotEqual(0, await rig.CountAsync("pg_stats WHERE tablename = 'embers_words'"));
        var inHex = Convert.ToHexStringLower("xylophonist"u8);
        Assert.Equal(0, await rig.CountAsync($"pg_stats AS sample WHERE sample::text ~ 'xylophonist|{inHex}'"));
    }

    [Fact]
    public async Task A_published_database_can_be_erased_from_and_pruned_and_its_copy_needs_no_sequence()
    {
        await using var rig = new Rig(postgres: postgres.NewDatabase());
        await rig.SqlAsync("CREATE PUBLICATION everything FOR ALL TABLES");
        await Task.WhenAll(Done(rig.Alice.SendAsync(Say("kept"))), Done(rig.Engine.Player("bob").SendAsync(Say("erased"))));

        await Done(rig.Engine.Player("bob").EraseAsync());
        rig.Advance(10);
        Assert.Equal(2, await new Pruner(rig.Engine.Log, Tick(5), Tick(5)).RunAsync(default));

        // A subscriber has the rows, and a sequence that has never been used.
        await rig.SqlAsync("ALTER TABLE embers_journal ALTER ordering RESTART");
        var cursor = (await rig.Engine.ReadFeedAsync(new())).Next;
        await rig.RestartAsync();
        await Task.WhenAll(Enumerable.Range(0, 5).Select(i => Done(rig.Engine.Player($"p{i}").SendAsync(Say("more")))));
        Assert.Equal(5, (await rig.Engine.ReadFeedAsync(new() { After = cursor })).Events.Length);
        Assert.True(await rig.NumberAsync("SELECT min(ordering) FROM embers_journal WHERE NOT deleted") > 3);
    }

    [Fact]
    public async Task A_database_that_cannot_hold_every_text_is_refused_at_the_start()
    {
        postgres.Execute("CREATE DATABASE narrow ENCODING 'WIN1252' TEMPLATE template0");
        var narrow = $"Host=127.0.0.1;Port={postgres.Port};Username=embers;Database=narrow";

        var refusal = await Assert.ThrowsAsync<EmbersException>(() => EmbersEngine.StartAsync(new() { Postgres = narrow }));

        Assert.Matches("WIN1252.*ENCODING 'UTF8'", refusal.Message);
    }

    [Fact]
    public async Task A_send_after_the_server_has_ended_idle_sessions_works_at_its_first_attempt()
    {
        var database = postgres.NewDatabase();
        postgres.Execute($"ALTER DATABASE {PostgresServer.NameIn(database)} SET idle_session_timeout = '3s'");
        await using var rig = new Rig(postgres: database);
        await Done(rig.Alice.SendAsync(Say("before")));

        const string Writers =
            "pg_stat_activity WHERE datname = current_database() AND query LIKE 'COMMIT%' AND application_name LIKE '%writer%'";
        await Wait.Until(async () => await rig.CountAsync(Writers) == 0, "the journal's session has ended");

        await Done(rig.Engine.SendOnceAsync(new OpenMessage(Given.Alice, Say("after"))));
    }

    [Fact]
    public async Task A_follower_that_is_stuck_says_so_and_carries_on_once_the_cause_is_gone()
    {
        await using var rig = new Rig(postgres: postgres.NewDatabase());
        var isStuck = rig.Database.Activity.IsFollowerStuck;
        await rig.SqlAsync("ALTER TABLE embers_labelled ADD CONSTRAINT refuses CHECK (FALSE)");

        await Done(rig.Alice.WithLabel("l").SendAsync(Say("hi")));

        await Wait.Until(() => isStuck.GetValueOrDefault("ledger") && rig.Warnings.Count("The ledger is not being kept up") == 1);
        await rig.SqlAsync("ALTER TABLE embers_labelled DROP CONSTRAINT refuses");
        await Wait.Until(async () => !isStuck["ledger"] && await rig.CountAsync("embers_labelled") == 1);
    }
}
