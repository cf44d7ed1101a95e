using Embers.Persistence;
using Embers.Testing;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

[Collection(SharedPostgres.Name)]
public sealed class DamageTests(PostgresServer postgres)
{
    private const string Settings = "embers.retries.give-up-after = 0s";
    private const string Row = "persistence_id = @p0 AND sequence_number";

    // Each player has: 1 opens "hud", 2 opens "note", 3 to 10 update "hud"; and a snapshot at 8.
    private static readonly Damage[] Damages =
    [
        new("gap", $"DELETE FROM embers_journal WHERE {Row} = 9", FaultKind.Gap, "hud10 note"),
        new("garbled", $"UPDATE embers_journal SET message = @p1 WHERE {Row} = 10", FaultKind.BadEvent, "hud9 note"),
        new("old", $"UPDATE embers_journal SET message = @p1 WHERE {Row} = 2", FaultKind.BadEvent, "hud10 note"),
        new(
            "headless",
            $"DELETE FROM embers_journal WHERE {Row} < 10; DELETE FROM embers_snapshot WHERE persistence_id = @p0",
            FaultKind.Gap,
            "hud10"),
        new("leap", $"UPDATE embers_journal SET sequence_number = 9000000000 WHERE {Row} = 10", FaultKind.Gap, "hud10 note"),
        new("short", $"DELETE FROM embers_journal WHERE {Row} > 6", FaultKind.BadSnapshot, "hud6 note"),
        new("rowless", $"DELETE FROM embers_journal WHERE {Row} > 0", FaultKind.BadSnapshot, ""),
        new("snapshot", $"UPDATE embers_snapshot SET snapshot = @p1 WHERE {Row} = 8", FaultKind.BadSnapshot, "hud10 note"),
        new(
            "stale",
            $"""
            UPDATE embers_journal SET message = (
              SELECT message FROM embers_journal WHERE {Row} = 7) WHERE {Row} = 8
            """,
            FaultKind.BadSnapshot,
            "hud10 note"),
        new(
            "startless",
            $"DELETE FROM embers_journal WHERE {Row} < 4; UPDATE embers_journal SET deleted = TRUE WHERE {Row} = 4",
            FaultKind.BadEvent,
            "hud10 note"),
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Verify_names_each_kind_of_damage_and_repair_mends_it_and_keeps_what_it_takes_out(bool onPostgres)
    {
        await using var rig = await DamagedAsync(onPostgres);
        await rig.SqlAsync("UPDATE embers_journal SET persistence_id = 'nonsense' WHERE persistence_id = 'player/misfiled'");

        var faults = await rig.VerifyAsync();

        Assert.Equal(
            Damages.Select(damage => ($"player/{damage.Player}", damage.Kind)).Append(("nonsense", FaultKind.BadId)).Order(),
            faults.DistinctBy(fault => fault.Log)
                .Where(fault => fault.Log != "player/misfiled")
                .Select(f => (f.Log, f.Kind))
                .Order());
        foreach (var log in faults.Select(fault => fault.Log).Distinct())
        {
            await new Repairer(rig.Database, rig.Clock.GetUtcNow()).MendAsync(log, default);
        }

        await rig.RestartAsync();
        Assert.Empty(await rig.VerifyAsync());
        foreach (var damage in Damages)
        {
            await Done(rig.Engine.Player(damage.Player).SendAsync(Say("next")));
            Assert.Equal((damage.Player, $"{damage.Mended} next".Trim()), (damage.Player, await rig.ShownAsync(damage.Player)));
        }

        Assert.Equal("hud10 note", await rig.ShownAsync("sound"));
        Assert.Equal(10, await rig.CountAsync("embers_salvage WHERE persistence_id = 'nonsense' AND kind <> 'snapshot'"));
        Assert.Equal(1, await rig.CountAsync("embers_salvage WHERE persistence_id = 'player/garbled' AND length(bytes) = 3"));
        await Done(rig.Engine.Player("garbled").EraseAsync());
        Assert.Equal(0, await rig.CountAsync("embers_salvage WHERE persistence_id = 'player/garbled'"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_damaged_log_stops_no_prune_and_can_be_erased(bool onPostgres)
    {
        await using var rig = await DamagedAsync(onPostgres);
        await rig.RestartAsync(downTicks: 72_000);
        List<string> told = [];

        await new Pruner(rig.Engine.Log, Tick(1000), Tick(1000)) { OnDamage = told.Add }.RunAsync(default);

        Assert.Contains("Event 9 of player/gap is missing from the log.", told);
        Assert.Equal(
            0, await rig.CountAsync("embers_journal WHERE persistence_id IN ('player/aa', 'player/sound') AND NOT deleted"));
        foreach (var damage in Damages)
        {
            await Done(rig.Engine.Player(damage.Player).EraseAsync());
            await Done(rig.Engine.Player(damage.Player).SendAsync(Say("anew")));
            Assert.Equal("anew", await rig.ShownAsync(damage.Player));
        }

        Assert.Empty(await rig.VerifyAsync());
    }

    [Fact]
    public async Task Events_in_the_future_are_found_and_moved_to_the_present()
    {
        await using var rig = new Rig();
        rig.Advance(72_000);
        await Done(rig.Alice.SendAsync(Say("early")));
        var present = new Microsoft.Extensions.Time.Testing.FakeTimeProvider(Start);

        Assert.Equal(FaultKind.Future, Assert.Single(await Backdoor.VerifyAsync(rig.Database, present)).Kind);
        await new Repairer(rig.Database, Start).MendAsync("player/alice", default);

        Assert.Empty(await Backdoor.VerifyAsync(rig.Database, present));
        Assert.Equal("early", await rig.ShownAsync(atTick: 0));
    }

    [Fact]
    public async Task An_index_that_has_lost_rows_is_found_and_made_anew()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync(Say("kept")));
        await rig.SqlAsync("DELETE FROM embers_index");

        Assert.Equal(FaultKind.BadIndex, Assert.Single(await rig.VerifyAsync()).Kind);
        await new Repairer(rig.Database, Start).RebuildIndexAsync();

        Assert.Empty(await rig.VerifyAsync());
        Assert.Equal("kept", await rig.ShownAsync());
    }

    private async Task<Rig> DamagedAsync(bool onPostgres)
    {
        var rig = new Rig(Settings, onPostgres ? postgres.NewDatabase() : null);
        await Task.WhenAll(Damages.Select(damage => damage.Player).Concat(["aa", "misfiled", "sound"]).Select(async name =>
        {
            var player = rig.Engine.Player(name);
            await Done(player.SendAsync("hud", Say("hud1")));
            await Done(player.SendAsync("note", Say("note")));
            for (var sequence = 3; sequence <= 10; sequence++)
            {
                await Done(player.UpdateAsync("hud", Say($"hud{sequence}")));
            }

            var id = EntityId.Parse($"player/{name}");
            var events = await rig.EventsAsync($"{id}");
            var eighth = events.Take(8).Aggregate(new EntityState(id), (state, happened) => state.Apply(happened));
            await SnapshotWriter.WriteAsync(rig.Database, [new(eighth)]);
        }));
        await rig.RestartAsync(downTicks: 1);
        Assert.Empty(await rig.VerifyAsync());
        foreach (var damage in Damages)
        {
            await rig.SqlAsync(damage.Sql, $"player/{damage.Player}", new byte[] { 255, 255, 255 });
        }

        return rig;
    }

    /// <summary>What is done to a player's log, the first fault that it shows as, and their screen after the repair.</summary>
    private sealed record Damage(string Player, string Sql, FaultKind Kind, string Mended);
}
