using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Npgsql;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

[Collection(SharedPostgres.Name)]
public sealed class PostgresTests(PostgresServer postgres)
{
    [Fact]
    public async Task A_second_server_is_refused_while_the_first_runs_and_starts_at_once_after_it()
    {
        await using var rig = new Rig(postgres: postgres.NewDatabase());
        var node = new EmbersOptions { Postgres = rig.Postgres, Cluster = new($"127.0.0.1:{FreePort.Next()}") };

        var refusals = await Task.WhenAll(
            Assert.ThrowsAnyAsync<EmbersException>(() => EmbersEngine.StartAsync(new() { Postgres = rig.Postgres })),
            Assert.ThrowsAnyAsync<EmbersException>(() => EmbersEngine.StartAsync(node)));

        Assert.All(refusals, refusal => Assert.Contains($"runs alone: process {Environment.ProcessId}", refusal.Message));
        await Done(rig.Alice.SendAsync(Say("unharmed")));
        await rig.RestartAsync();
        Assert.Equal(1, await rig.CountAsync("embers_members"));
    }

    [Fact]
    public async Task A_server_whose_place_was_taken_in_its_silence_writes_nothing_and_is_told()
    {
        await using var rig = new Rig("embers.retries.give-up-after = 0s", postgres.NewDatabase());
        await Done(rig.Alice.SendAsync(Say("before")));

        await rig.SqlAsync("UPDATE embers_members SET id = 'other', process = '1 elsewhere', seen = now() + interval '1 hour'");

        Assert.Contains("not a member", await RefusedAs(RefusalReason.Unavailable, rig.Alice.SendAsync(Say("after"))));
        Assert.Contains("process 1 on elsewhere", await rig.Database.Roster.Lost.WaitAsync(Wait.Limit));
        Assert.Equal("before", await rig.ShownAsync());
    }

    [Fact]
    public async Task Readers_that_stall_wait_in_a_small_pool_and_the_writer_does_not_wait_behind_them()
    {
        // A third of what PostgreSQL allows by default, as one of three nodes has.
        var connection = postgres.NewDatabase();
        var name = new NpgsqlConnectionStringBuilder(connection).Database;
        postgres.Execute("CREATE ROLE third LOGIN CONNECTION LIMIT 33", $"ALTER DATABASE {name} OWNER TO third");
        await using var rig = new Rig(
            "embers.retries.give-up-after = 0s", connection.Replace("Username=embers", "Username=third"));
        await Done(rig.Alice.SendAsync(Say("awake")));
        await using var stall = new NpgsqlConnection(connection);
        await stall.OpenAsync();
        await stall.ExecuteAsync("BEGIN; LOCK embers_snapshot");

        var first = Task.WhenAll(Enumerable.Range(0, 240).Select(i => Done(rig.Engine.Player($"p{i}").SendAsync(Say("first")))));
        await Wait.Until(async () => await stall.ScalarAsync("SELECT count(*) >= 10 FROM pg_locks WHERE NOT granted") is true);
        await Done(rig.Alice.SendAsync(Say("not held up")));
        await stall.ExecuteAsync("COMMIT");

        await first;
    }

    [Fact]
    public async Task A_role_that_may_not_make_tables_is_told_the_grant_and_that_grant_is_enough()
    {
        var connection = postgres.NewDatabase();
        postgres.Execute("CREATE ROLE guest LOGIN");
        var asGuest = connection.Replace("Username=embers", "Username=guest");

        var refusal = await Assert.ThrowsAsync<EmbersException>(() => EmbersEngine.StartAsync(new() { Postgres = asGuest }));

        await using var owner = new NpgsqlConnection(connection);
        await owner.OpenAsync();
        await owner.ExecuteAsync(refusal.Message[refusal.Message.IndexOf("GRANT", StringComparison.Ordinal)..]);
        await using var rig = new Rig(postgres: asGuest);
        await Done(rig.Alice.SendAsync(Say("allowed")));
    }

    [Fact]
    public async Task Everything_works_through_pgbouncer_in_transaction_mode()
    {
        var (port, process) = postgres.StartPooler();
        using var pooler = process;
        await using var rig = new Rig(postgres: postgres.NewDatabase().Replace($"Port={postgres.Port}", $"Port={port}"));
        var tail = new JournalTail(rig.Database);
        var cursor = await tail.NowAsync(default);

        await Task.WhenAll(Enumerable.Range(0, 60).Select(i => Done(rig.Engine.Player($"p{i % 20}").SendAsync(Say("hi")))));

        Assert.Equal(60, (await tail.ReadAsync(cursor, 100, default)).Rows.Count);
        await Done(rig.Engine.Player("p0").EraseAsync());
        rig.Advance(10);
        Assert.InRange(await new Pruner(rig.Engine.Log, Tick(5), Tick(5)).RunAsync(default), 57, 58);
        await rig.RestartAsync();
        await Done(rig.Engine.Player("p1").SendAsync(Say("more")));
        Assert.Equal("hi hi hi more", await rig.ShownAsync("p1"));
        Assert.Empty(await rig.VerifyAsync());
    }
}
