using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>Each runs on SQLite and on PostgreSQL.</summary>
[Collection(SharedPostgres.Name)]
public sealed class UpkeepTests(PostgresServer postgres)
{
    private const int Hour = 72_000;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_a_prune_later_screens_are_unchanged_earlier_ones_say_so_and_every_log_carries_on(bool onPostgres)
    {
        await using var rig = await SceneAsync(onPostgres);
        var before = await ScreensAsync(rig.Engine.Log, from: 100);
        var rows = await RowsAsync(rig);

        var removed = await PruneAsync(rig, before: 100) + await PruneAsync(rig, before: 50);

        Assert.InRange(removed, 30, rows);
        Assert.Equal(rows - removed, await RowsAsync(rig));
        Assert.Equal(before, await ScreensAsync(rig.Engine.Log, from: 100));
        Assert.Equal(
            RefusalReason.Pruned,
            (await Assert.ThrowsAsync<RefusedException>(() => rig.ShownAsync(atTick: 99.98))).Refusal.Reason);

        await rig.RestartAsync(Hour);
        await PruneAsync(rig, before: Hour);
        await Done(rig.Alice.UpdateAsync("hud", Say("healed")));
        await Done(rig.Alice.Channel("intro").EnqueueAsync([[Say("more", 5)]]));
        Assert.Equal("healed more", await rig.ShownAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_prune_up_to_now_drops_the_text_but_keeps_the_keys_that_still_count(bool onPostgres)
    {
        await using var rig = Open(onPostgres);
        Command[] commands =
        [
            new OpenMessage(Audience.Player("alice"), Say("secret", 1)) { Key = "a" },
            new EnqueueSteps(Audience.Player("alice"), "c", [[Say("secret", 1)]]) { Key = "b" },
        ];
        var first = await Task.WhenAll(commands.Select(command => rig.Engine.ExecuteAsync(command)));
        rig.Advance(1);
        await Wait.Until(async () => await RowsAsync(rig) == 6);
        await rig.RestartAsync(downTicks: 10);
        await PruneAsync(rig, before: 5);
        await PruneAsync(rig, before: 11);

        Assert.Equivalent(first, await Task.WhenAll(commands.Select(command => rig.Engine.ExecuteAsync(command))), strict: true);
        Assert.Equal(("", 0L), (await rig.ShownAsync(), await RowsAsync(rig)));
        Assert.False(await BackupHoldsAsync(rig, "secret"));
    }

    [Fact]
    public async Task A_reader_that_a_prune_overtakes_is_told_and_never_gets_an_old_state_as_the_newest()
    {
        await using var rig = await SceneAsync(onPostgres: false);
        await rig.RestartAsync(Hour);
        await PruneAsync(rig, before: Hour);

        await Assert.ThrowsAsync<PrunedException>(() =>
            rig.Engine.Log.ReadAsync(EntityId.Parse("player/alice"), 3, default).ToListAsync().AsTask());
    }

    [Fact]
    public async Task A_log_longer_than_one_transaction_is_pruned_whole()
    {
        await using var rig = new Rig("embers.limits.pending-per-audience = 20000, embers.retries.attempt-timeout = 2m");
        await Task.WhenAll(
            Enumerable
                .Range(0, 11_000)
                .Select(i => Done(rig.Engine.SendOnceAsync(new OpenMessage(Audience.Player("alice"), Say($"{i}"), "hud")))));
        await rig.RestartAsync(Hour);

        Assert.Equal(11_000, await PruneAsync(rig, before: Hour));
        Assert.Equal(("10999", 0L), (await rig.ShownAsync(), await RowsAsync(rig)));
    }

    [Fact]
    public async Task Retention_prunes_by_itself_and_is_off_by_default()
    {
        await using var keeping = new Rig();
        await using var rig = new Rig("embers.retention { keep = 1h, prune-every = 1m }");
        await Task.WhenAll(Done(keeping.Alice.SendAsync(Say("old", 5))), Done(rig.Alice.SendAsync(Say("old", 5))));

        await Wait.Until(async () =>
        {
            keeping.Advance(Hour / 4);
            rig.Advance(Hour / 4);
            return await RowsAsync(rig) == 0;
        });

        Assert.Equal("old", await keeping.ShownAsync(atTick: 0));
        Assert.InRange((await rig.Engine.Log.PrunedBeforeAsync(default)).Value, Start, rig.Clock.GetUtcNow().AddHours(-1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_an_erase_nothing_of_the_player_is_left_and_they_can_start_again(bool onPostgres)
    {
        await using var rig = await SceneAsync(onPostgres);
        await Done(rig.Engine.Player("alice2").Channel("intro").EnqueueAsync([[Say("neighbour", 50)]]));
        await PruneAsync(rig, before: 30);
        Assert.True(await BackupHoldsAsync(rig, "alice-line"));

        await Done(rig.Alice.EraseAsync());
        rig.Advance(20);

        foreach (var trace in new[] { "alice-line", "alice-hud", "player/alice/" })
        {
            Assert.False(await BackupHoldsAsync(rig, trace));
            Assert.DoesNotContain(Directory.GetFiles(rig.Data, "embers.db*"), file =>
                !file.EndsWith("shm", StringComparison.Ordinal) && Holds(file, trace));
        }

        Assert.Equal("neighbour", await rig.ShownAsync("alice2"));
        await Done(rig.Alice.Channel("intro").EnqueueAsync([[Say("anew", 5)]]));
        Assert.Equal("anew", await rig.ShownAsync());
    }

    [Fact]
    public async Task An_erase_in_the_midst_of_commands_and_a_viewer_removes_just_what_was_sent_before_it()
    {
        await using var rig = await SceneAsync(onPostgres: false);
        await using var viewer = new Viewer(rig.Engine);
        await Done(rig.Alice.SendAsync("hud", Say("before")));

        var erased = rig.Engine.SendOnceAsync(new ErasePlayer("alice"));
        await Done(rig.Alice.SendAsync(Say("after")));
        await Done(erased);

        await viewer.SeesAsync("after");
        Assert.Equal("after", Assert.Single((await rig.EventsAsync()).OfType<MessageOpened>()).Message.PlainText);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_backup_taken_under_load_restores_to_the_same_screens(bool onPostgres)
    {
        await using var rig = await SceneAsync(onPostgres);
        using var restored = new Scratch();
        await PruneAsync(rig, before: 20);
        var load = Task.WhenAll(
            Enumerable.Range(0, 300).Select(i => Done(rig.Engine.Player($"p{i % 30}").SendAsync(Say("busy")))));

        using var source = Database.OpenForReading(rig.Data, rig.Postgres);
        await Backup.WriteAsync(source, restored["embers.db"], null, default);
        await load;

        await using var engine = await EmbersEngine.StartAsync(new() { DataDirectory = restored.Path, TimeProvider = rig.Clock });
        Assert.Equal(await ScreensAsync(rig.Engine.Log, from: 20), await ScreensAsync(engine.Log, from: 20));
        Assert.Equal(Tick(20), await engine.Log.PrunedBeforeAsync(default));
        await Done(engine.Player("alice").UpdateAsync("hud", Say("restored")));
    }

    private static async Task<List<string>> ScreensAsync(EventLog log, int from)
    {
        List<string> screens = [];
        for (var tick = from; tick < 320; tick += 5)
        {
            screens.Add(string.Join(' ', (await log.ScreenAsync("alice", Tick(tick), default)).Messages));
        }

        return screens;
    }

    private static async Task<long> PruneAsync(Rig rig, double before)
    {
        using var log = new EventLog(Database.OpenForUpkeep(rig.Data, rig.Postgres));
        return await new Pruner(log, Tick(before), rig.Clock.GetUtcNow().AddMinutes(-5)).RunAsync(default);
    }

    private static async Task<long> RowsAsync(Rig rig)
    {
        await using var connection = await rig.Engine.Log.Database.ConnectAsync(default);
        return (long)connection.Scalar("SELECT count(*) FROM embers_journal WHERE NOT deleted");
    }

    private static async Task<bool> BackupHoldsAsync(Rig rig, string text)
    {
        using var scratch = new Scratch();
        await Backup.WriteAsync(rig.Engine.Log.Database, scratch["copy.db"], null, default);
        return Holds(scratch["copy.db"], text);
    }

    // In another process, since closing a file in this one would drop SQLite's locks on it.
    private static bool Holds(string file, string text)
    {
        using var grep = System.Diagnostics.Process.Start("grep", ["-qaF", text, file]);
        grep.WaitForExit();
        Assert.InRange(grep.ExitCode, 0, 1);
        return grep.ExitCode == 0;
    }

    private Rig Open(bool onPostgres) => new("embers.entities.snapshot-every = 4", onPostgres ? postgres.NewDatabase() : null);

    /// <summary>Plays until tick 200, with a queue that runs until 300, and leaves nothing due that is not written.</summary>
    private async Task<Rig> SceneAsync(bool onPostgres)
    {
        var rig = Open(onPostgres);
        await Done(rig.Alice.CloseAllAsync());
        await Done(rig.Alice.JoinAsync("raid"));
        await Done(rig.Alice.SendAsync("hud", Say("alice-hud")));
        await Done(
            rig.Alice.Channel("intro")
                .EnqueueAsync(Enumerable.Range(0, 30).Select(i => new QueuedMessage[] { Say($"alice-line{i}", 10) })));
        for (var i = 0; i < 20; i++)
        {
            await Done(rig.Engine.Group("raid").SendAsync(Say($"raid{i}", 10)));
            rig.Advance(10);
            await Done(rig.Alice.UpdateAsync("hud", Say($"alice-hud{i}")));
        }

        await Done(rig.Engine.Group("raid").CloseAllAsync());
        await Done(rig.Alice.Channel("intro").EnqueueAsync([[Say("alice-line-last", 5)]]));
        return rig;
    }
}
