using Embers.Persistence;
using Embers.Testing;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

[Collection(SharedPostgres.Name)]
public sealed class RemovalTests(PostgresServer postgres)
{
    private const int Hour = 72_000;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_finished_log_goes_altogether_and_an_entity_that_is_still_awake_starts_it_again(bool onPostgres)
    {
        await using var rig = new Rig("embers.entities.sleep-after = 10h", onPostgres ? postgres.NewDatabase() : null);
        await Task.WhenAll(Enumerable.Range(0, 120).Select(i =>
            Done(rig.Engine.Player($"p{i % 4}").Channel($"c{i}").EnqueueAsync([[Say("once", 5)]]))));
        await Done(rig.Engine.Player("member").JoinAsync("raid"));
        rig.Advance(Hour);
        await Wait.Until(async () => await rig.CountAsync("embers_journal WHERE manifest = 'expired'") == 120);

        await PruneAsync(rig, before: rig.Clock.GetUtcNow());

        Assert.Equal((1, 1), (await rig.CountAsync("embers_journal"), await rig.CountAsync("embers_snapshot")));
        await Done(rig.Engine.Player("p0").Channel("c0").EnqueueAsync([[Say("again", 5)]]));
        await Done(rig.Engine.Player("p1").SendAsync(Say("direct")));
        Assert.Equal(("again", "direct"), (await rig.ShownAsync("p0"), await rig.ShownAsync("p1")));
        Assert.Empty(await rig.VerifyAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_a_prune_under_a_fast_clock_what_is_sent_later_can_be_read(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        await Done(rig.Alice.SendAsync("hud", Say("lasting")));
        rig.Advance(10);
        await PruneAsync(rig, before: Start.AddYears(1), now: Start.AddYears(1));

        await Done(rig.Alice.SendAsync(Say("later")));

        Assert.Equal("lasting later", await rig.ShownAsync(atTick: 10));
        Assert.Equal(
            RefusalReason.Pruned,
            (await Assert.ThrowsAsync<RefusedException>(() => rig.ShownAsync(atTick: 9))).Refusal.Reason);
    }

    [Fact]
    public async Task An_erase_beside_a_long_reader_succeeds_rewrites_nothing_and_the_text_goes_once_the_reader_has()
    {
        await using var rig = new Rig("embers.retries.give-up-after = 0s");
        var bulk = Say(new string('x', 50_000));
        await Task.WhenAll(Enumerable.Range(0, 120).Select(i => Done(rig.Engine.Player($"p{i}").SendAsync(bulk))));
        await Done(rig.Alice.SendAsync(Say("alice-secret")));
        await rig.RestartAsync();
        using var backup = Database.OpenForReading(rig.Data);
        await using (var connection = await backup.ConnectAsync(default))
        {
            await using var reading = await backup.BeginReadingAsync(connection, default);
            connection.Scalar("SELECT count(*) FROM embers_journal");

            await Done(rig.Alice.EraseAsync());
            await Done(rig.Engine.Player("bob").SendAsync(Say("not held up")));

            Assert.InRange(new FileInfo(Path.Combine(rig.Data, "embers.db-wal")).Length, 1, 4 << 20);
            Assert.True(Backdoor.FilesHold(rig.Data, "alice-secret"));
        }

        await Wait.Until(() => !Backdoor.FilesHold(rig.Data, "alice-secret"));
    }

    [Fact]
    public async Task No_start_of_an_erased_word_stays_in_the_directory_of_the_text_index()
    {
        const string Hers = "embers_words_idx WHERE CAST(term AS TEXT) LIKE '%z'";
        await using var rig = new Rig();
        var index = new SearchIndex(rig.Database);
        foreach (var numbers in Enumerable.Range(10_000, 10_000).Chunk(1000))
        {
            await Done(rig.Engine.Player("bob").SendAsync(Say(string.Join(' ', numbers.Select(number => $"w{number}")))));
            await Done(rig.Alice.SendAsync(Say(string.Join(' ', numbers.Select(number => $"w{number}zebra")))));
        }

        await index.CatchUpAsync(Wait.Limit, default);
        await Done(rig.Alice.EraseAsync());
        Assert.NotEqual(0, await rig.CountAsync(Hers));

        using var stop = new CancellationTokenSource();
        var indexing = index.RunAsync(failure => Assert.Fail(failure.Message), stop.Token);
        await Wait.Until(async () => await rig.CountAsync("embers_meta WHERE name = 'search-erasures-scrubbed'") == 1);
        await stop.CancelAsync();
        await indexing;

        Assert.Equal(0, await rig.CountAsync(Hers));
        Assert.Equal((1, 10), (await rig.CountAsync("embers_words('w15000')"), await rig.CountAsync("embers_words")));
    }

    private static async Task PruneAsync(Rig rig, DateTimeOffset before, DateTimeOffset? now = null)
    {
        using var log = new EventLog(Database.OpenForUpkeep(rig.Data, rig.Postgres));
        await new Pruner(log, before, (now ?? rig.Clock.GetUtcNow()).AddMinutes(-5)).RunAsync(default);
    }
}
