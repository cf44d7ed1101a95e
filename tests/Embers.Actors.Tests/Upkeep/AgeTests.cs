using Embers.Persistence;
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
        Assert.InRange(await rig.NumberAsync(Transactions), 10, 20);
    }

    [Fact]
    public async Task Readers_who_wait_at_one_place_share_a_read_until_the_next_commit()
    {
        var shared = new SharedReads(new Microsoft.Extensions.Time.Testing.FakeTimeProvider());
        var cursor = new TailCursor(1, 1, 1, 1);
        var reads = 0;
        Task<TailBatch> ReadAsync() => Task.FromResult(new TailBatch([], cursor.After(++reads), true, null));

        var batches = await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => shared.ReadAsync(Task.CompletedTask, cursor with { }, 10, ReadAsync)));
        await shared.ReadAsync(new TaskCompletionSource().Task, cursor, 10, ReadAsync);

        Assert.Equal((1, 2), (batches.Distinct().Count(), reads));
    }
}
