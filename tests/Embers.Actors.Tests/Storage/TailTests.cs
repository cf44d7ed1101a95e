using System.Data.Common;
using Embers.Persistence;
using Embers.Testing;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

[Collection(SharedPostgres.Name)]
public sealed class TailTests(PostgresServer postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_reader_beside_many_senders_gets_each_row_once_and_each_log_in_order(bool onPostgres)
    {
        await using var rig = Open(onPostgres);
        var tail = new JournalTail(rig.Engine.Log.Database);
        var cursor = await tail.StartAsync(withFormat1: false, default);
        var sending = Task.WhenAll(
            Enumerable.Range(0, 400).Select(i => Done(rig.Engine.Player($"p{i % 40}").SendAsync(Say("a")))));

        List<TailRow> rows = [];
        while (rows.Count < 400)
        {
            // It stops inside each batch, and keeps only the text of its cursor.
            var batch = await tail.ReadAsync(cursor, 23, Wait.Limit, default);
            var taken = Math.Min(17, batch.Rows.Count);
            rows.AddRange(batch.Rows.Take(taken));
            cursor = TailCursor.Parse(batch.CursorAfter(taken - 1).ToString());
        }

        await sending;
        Assert.All(
            rows.GroupBy(row => row.Log),
            log => Assert.Equal(Enumerable.Range(1, 10), log.Select(row => (int)row.Sequence)));
        Assert.Empty((await tail.ReadAsync(cursor, 10, default)).Rows);
    }

    [Fact]
    public async Task A_row_that_commits_late_is_read_then_and_holds_up_no_other()
    {
        await using var rig = Open(onPostgres: true);
        var database = rig.Engine.Log.Database;
        var tail = new JournalTail(database);
        await Done(rig.Alice.SendAsync(Say("first")));
        var cursor = await tail.NowAsync(default);
        var written = new TaskCompletionSource();
        var commit = new TaskCompletionSource();
        var late = database.WriteAsync(async connection =>
        {
            await database.InsertAsync(connection, "player/late", 1, EncodedEvent.Of(new GroupJoined("raid") { At = Start }));
            await connection.ExecuteAsync("SET LOCAL idle_in_transaction_session_timeout = 0");
            written.SetResult();
            await commit.Task;
            return true;
        });
        await await Task.WhenAny(written.Task, late);

        await Done(rig.Alice.SendAsync(Say("overtakes")));
        var early = await tail.ReadAsync(cursor, 10, default);
        var now = await tail.NowAsync(default);
        commit.SetResult();
        await late;

        Assert.Equal("player/alice 2", Names(early));
        var after = await tail.ReadAsync(early.Next, 10, default);
        Assert.Equal("player/late 1", Names(after));
        Assert.Equal("player/late 1", Names(await tail.ReadAsync(now, 10, default)));
        Assert.Equal("", Names(await tail.ReadAsync(after.Next, 10, default)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Only_a_cursor_that_a_prune_has_overtaken_says_so(bool onPostgres)
    {
        await using var rig = Open(onPostgres);
        var tail = new JournalTail(rig.Engine.Log.Database);
        var behind = await tail.NowAsync(default);
        await Done(rig.Alice.SendAsync(Say("old")));
        var abreast = (await tail.ReadAsync(behind, 10, default)).Next;
        rig.Advance(10);

        await new Pruner(rig.Engine.Log, Tick(5), Tick(5)).RunAsync(default);
        await Done(rig.Alice.SendAsync(Say("new")));

        await Assert.ThrowsAsync<CursorPrunedException>(() => tail.ReadAsync(behind, 10, default));
        Assert.Equal("player/alice 2", Names(await tail.ReadAsync(abreast, 10, default)));
        Assert.Equal("player/alice 2", Names(await tail.ReadAsync(await tail.StartAsync(true, default), 10, default)));
    }

    [Fact]
    public async Task A_cursor_from_after_a_backup_misses_nothing_once_that_backup_is_restored()
    {
        await using var rig = new Rig();
        using var restored = new Scratch();
        await Done(rig.Alice.SendAsync(Say("kept")));
        await Backup.WriteAsync(rig.Engine.Log.Database, restored["embers.db"], null, default);
        await Done(rig.Alice.SendAsync(Say("lost")));
        var cursor = await new JournalTail(rig.Engine.Log.Database).NowAsync(default);

        await using var engine = await EmbersEngine.StartAsync(new() { DataDirectory = restored.Path, TimeProvider = rig.Clock });
        await Done(engine.Player("bob").SendAsync(Say("takes the same position")));

        Assert.Equal("player/bob 1", Names(await new JournalTail(engine.Log.Database).ReadAsync(cursor, 10, default)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_follower_applies_each_row_once_and_none_that_was_erased_while_it_worked(bool onPostgres)
    {
        await using var rig = Open(onPostgres);
        var database = rig.Engine.Log.Database;
        await database.WriteAsync(connection => connection.ExecuteAsync("CREATE TABLE seen (name TEXT)"));
        await Done(rig.Alice.SendAsync(Say("secret")));
        await Done(rig.Engine.Player("bob").SendAsync(Say("plain")));
        var calls = 0;
        var follower = new Follower(database, "test", rows =>
        {
            if (Interlocked.Increment(ref calls) == 1)
            {
                var start = new EntityState(EntityId.Parse("player/alice")) { Sequence = 1 };
                Task.Run(() => Eraser.EraseAsync(database, start, new GroupLeft("marker") { At = Start })).GetAwaiter().GetResult();
            }

            return connection => InsertAsync(connection, rows);
        });

        await follower.CatchUpAsync(default);
        await Done(rig.Engine.Player("bob").SendAsync(Say("more")));
        await Task.WhenAll(Task.Run(() => follower.CatchUpAsync(default)), Task.Run(() => follower.CatchUpAsync(default)));

        await using var connection = await database.ConnectAsync(default);
        Assert.Equal(
            ["player/alice 2", "player/bob 1", "player/bob 2"],
            await connection.ListAsync(row => row.GetString(0), "SELECT name FROM seen ORDER BY 1"));

        static async Task InsertAsync(DbConnection connection, IReadOnlyList<TailRow> rows)
        {
            foreach (var row in rows)
            {
                await connection.ExecuteAsync("INSERT INTO seen VALUES (@p0)", $"{row.Log} {row.Sequence}");
            }
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("not a cursor")]
    [InlineData("BwkFBQ")]
    [InlineData("BwkFBQAA")]
    [InlineData("BwkAWgFk_____wc")]
    public void What_is_not_a_cursor_is_refused(string text) =>
        Assert.Contains("not a cursor", Assert.Throws<Text.EmbersException>(() => TailCursor.Parse(text)).Message);

    private static string Names(TailBatch batch) => string.Join(", ", batch.Rows.Select(row => $"{row.Log} {row.Sequence}"));

    private Rig Open(bool onPostgres) => new(postgres: onPostgres ? postgres.NewDatabase() : null);
}
