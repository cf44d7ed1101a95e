using System.Runtime.CompilerServices;
using Embers.Persistence;
using Embers.Text;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>Work that must not grow with the log, nor hold senders up. These count, and do not time.</summary>
public sealed class AgeTests
{
    private const string Transactions = "SELECT version FROM embers_followers WHERE name = 'counter'";

    [Fact]
    public async Task An_outcome_reads_nothing_of_the_history_that_the_ledger_has()
    {
        await using var rig = new Rig();
        await Task.WhenAll(Enumerable.Range(0, 500).Select(i => Done(rig.Alice.SendAsync(i < 2 ? "old" : "hud", Say($"{i}")))));
        await Done(rig.Alice.CloseAsync("old"));
        await Task.WhenAll(Enumerable.Range(0, 500).Select(i => Done(rig.Alice.SendAsync("hud", Say($"{i}")))));
        await Ledger.CatchUpAsync(rig.Database, default);

        // Reading any of these would fail.
        await rig.SqlAsync("UPDATE embers_journal SET message = x'ff' WHERE sequence_number < 900 AND manifest = 'opened'");

        Assert.Equal(Ending.Closed, (await rig.Alice.GetOutcomeAsync("old")).Ending);
        var unknown = await Assert.ThrowsAsync<RefusedException>(() => rig.Alice.GetOutcomeAsync("never"));
        Assert.Equal(RefusalReason.NotFound, unknown.Refusal.Reason);
    }

    [Fact]
    public async Task A_player_wakes_without_reading_the_key_window_and_a_repeat_from_it_is_still_known()
    {
        await using var rig = new Rig();
        var first = await Done(rig.Engine.ExecuteAsync(Keyed("first", "one")));
        await Done(rig.Engine.ExecuteAsync(new EnqueueSteps(rig.Alice.Audience, "talk", [[Say("queued", 1)]]) { Key = "queued" }));
        await Done(rig.Alice.CloseAllAsync());
        await RunHudAsync(rig, changes: 1000);
        await rig.RestartAsync(downTicks: 200);

        // Reading any of these would fail.
        await rig.SqlAsync("UPDATE embers_journal SET message = x'ff' WHERE sequence_number BETWEEN 129 AND 896");

        await Done(rig.Alice.SendAsync("hud", Say("new")));
        Assert.Equal(first.Sending, (await Done(rig.Engine.ExecuteAsync(Keyed("first", "one")))).Sending);
        await RefusedAs(RefusalReason.KeyReused, rig.Engine.ExecuteAsync(Keyed("first", "another")));
        await Done(rig.Engine.ExecuteAsync(new EnqueueSteps(rig.Alice.Audience, "talk", [[Say("queued", 1)]]) { Key = "queued" }));
        Assert.Equal("new", await rig.ShownAsync());
    }

    [Theory]
    [InlineData("a lost snapshot")]
    [InlineData("a prune")]
    [InlineData("an erase")]
    public async Task A_key_that_was_skipped_on_waking_outlives(string what)
    {
        await using var rig = new Rig();
        await RunHudAsync(rig, changes: 200);
        await Done(rig.Engine.ExecuteAsync(Keyed("early", "once")));
        await Done(rig.Alice.CloseAllAsync());
        await RunHudAsync(rig, changes: 400);
        await rig.RestartAsync(downTicks: 200);
        if (what == "a lost snapshot")
        {
            Assert.Equal(1, await rig.SqlAsync("DELETE FROM embers_snapshot WHERE sequence_number = 256"));
        }

        await Done(rig.Alice.CloseAsync("hud"));
        if (what == "a prune")
        {
            Assert.InRange(await new Pruner(rig.Engine.Log, rig.Clock.GetUtcNow().AddSeconds(-1), Tick(-1)).RunAsync(default), 600, 610);
        }
        else if (what == "an erase")
        {
            await Done(rig.Alice.EraseAsync());
        }

        await Done(rig.Engine.ExecuteAsync(Keyed("early", "once")));
        Assert.Equal("", await rig.ShownAsync());
    }

    [Fact]
    public async Task A_story_reads_neither_a_busy_group_nor_what_its_player_was_sent_since()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync("old", Say("the old one", 5)));
        rig.Advance(2000);
        await RunHudAsync(rig, changes: 1000);
        for (var round = 0; round < 10; round++)
        {
            await Task.WhenAll(Enumerable.Range(0, 100).Select(i => Done(rig.Engine.Group("all").SendAsync("news", Say($"{i}")))));
            rig.Advance(20);
        }

        await rig.RestartAsync();
        await Ledger.CatchUpAsync(rig.Database, default);
        using var source = new CountingSource(new DatabaseSource(rig.Engine.Log, ownsLog: false));
        var lives = new LifeReader(source, LogExtent.Whole, rig.Clock.GetUtcNow(), default);

        Assert.Equal("the old one", (await lives.LatestAsync(rig.Alice.Audience, "old", null, null)).Life.Message.PlainText);
        Assert.InRange(source.Events, 1, 1000);
    }

    [Fact]
    public async Task A_prune_with_nothing_old_takes_one_turn_at_the_database_and_a_long_erase_takes_many()
    {
        await using var rig = new Rig();
        await Task.WhenAll(Enumerable.Range(0, 3000).Select(i => Done(rig.Engine.Player($"p{i}").SendAsync(Say("new")))));
        await Task.WhenAll(Enumerable.Range(0, 3000).Select(i => Done(rig.Alice.SendAsync("hud", Say($"{i}")))));
        await Ledger.CatchUpAsync(rig.Database, default);
        await rig.SqlAsync("INSERT INTO embers_followers VALUES ('counter', NULL, 0, '', 0)");

        Assert.Equal(0, await new Pruner(rig.Engine.Log, Tick(-1), Tick(-1)).RunAsync(default));
        Assert.Equal(1, await rig.NumberAsync(Transactions));

        await Done(rig.Alice.EraseAsync());
        Assert.InRange(await rig.NumberAsync(Transactions), 30, 40);
    }

    [Fact]
    public async Task Readers_who_wait_at_one_place_share_a_read_until_the_next_commit()
    {
        var shared = new SharedReads(new Microsoft.Extensions.Time.Testing.FakeTimeProvider());
        var cursor = new TailCursor(1, 1, 1, 1);
        var reads = 0;
        Task<TailBatch> ReadAsync() => Task.FromResult(new TailBatch([], cursor.After(++reads), true, null));

        var batches = await Task.WhenAll(
            Enumerable.Range(0, 200).Select(_ => shared.ReadAsync(Task.CompletedTask, cursor with { }, 10, ReadAsync)));
        await shared.ReadAsync(new TaskCompletionSource().Task, cursor, 10, ReadAsync);

        Assert.Equal((1, 2), (batches.Distinct().Count(), reads));
    }

    private static OpenMessage Keyed(string key, string text) => new(Audience.Player("alice"), Say(text)) { Key = key };

    private static async Task RunHudAsync(Rig rig, int changes)
    {
        foreach (var some in Enumerable.Range(0, changes).Chunk(100))
        {
            await Task.WhenAll(some.Select(i => Done(rig.Alice.SendAsync("hud", Say($"{i}")))));
            rig.Advance(20);
        }
    }

    private sealed class CountingSource(IReplaySource inner) : IReplaySource
    {
        public IPackSource Packs => inner.Packs;

        public int Events { get; private set; }

        public async IAsyncEnumerable<StoredEvent> ReadAsync(
            EntityId entity, long after, [EnumeratorCancellation] CancellationToken cancellationToken)
        {
            await foreach (var stored in inner.ReadAsync(entity, after, cancellationToken))
            {
                Events++;
                yield return stored;
            }
        }

        public Task<EntityState> SnapshotAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken) =>
            inner.SnapshotAsync(entity, at, cancellationToken);

        public Task<LogExtent> ExtentAsync(CancellationToken cancellationToken) => inner.ExtentAsync(cancellationToken);

        public IAsyncEnumerable<StoredEvent> LandmarksAsync(EntityId entity, long after, CancellationToken cancellationToken) =>
            inner.LandmarksAsync(entity, after, cancellationToken);

        public Task<TimeRange?> SpanWithNoEndingAsync(EntityId entity, string id, CancellationToken cancellationToken) =>
            inner.SpanWithNoEndingAsync(entity, id, cancellationToken);

        public void Dispose() => inner.Dispose();
    }
}
