using Embers.Persistence;
using Embers.Text;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class BehaviourTests : IDisposable
{
    private readonly Rig _rig = new();

    private PlayerHandle Alice => _rig.Alice;

    public void Dispose() => _rig.DisposeAsync().AsTask().GetAwaiter().GetResult();

    [Fact]
    public async Task A_message_shows_from_its_first_millisecond_until_just_before_its_last()
    {
        _rig.Advance(1);
        await Done(Alice.SendAsync(Say("hi", 10)));

        Assert.Equal(["", "hi", "hi", ""], await ShownAtAsync(0.98, 1, 10.98, 11));
    }

    [Fact]
    public async Task An_update_keeps_the_place_and_the_opening_and_restarts_a_reveal_only_for_new_text()
    {
        await Done(Alice.SendAsync("hud", Say("100", 10)));
        await Done(Alice.SendAsync(Say("other")));
        _rig.Advance(4);
        await Done(Alice.UpdateAsync("hud", Say("100", 10)));
        var same = (await Alice.GetScreenAsync()).Messages[0];
        _rig.Advance(4);
        await Done(Alice.UpdateAsync("hud", Say("90", 10)));
        var changed = (await Alice.GetScreenAsync()).Messages[0];

        Assert.Equal((Tick(0), Tick(0), Tick(14)), (same.OpenedAt, same.RevealedFrom, same.ExpiresAt));
        Assert.Equal((Tick(0), Tick(8), Tick(18)), (changed.OpenedAt, changed.RevealedFrom, changed.ExpiresAt));
        Assert.Equal("90 other", await _rig.ShownAsync());
    }

    [Fact]
    public async Task A_step_ends_with_its_longest_message_and_a_thousand_steps_do_not_drift()
    {
        await Done(
            Alice
                .Channel("intro")
                .EnqueueAsync([
                    [Say("a", 2), Say("b", 5)],
                    .. Enumerable.Range(0, 1000).Select(i => new QueuedMessage[] { Say($"{i}", 3) }),
                ]));
        await _rig.RestartAsync(downTicks: 1501.5);
        await Done(Alice.Channel("intro").EnqueueAsync([[Say("last", 1)]]));

        Assert.Equal(["a b", "b", "0", "998", "999", "last", ""], await ShownAtAsync(1.98, 4.98, 5, 3001.98, 3002, 3005, 3006));
    }

    [Fact]
    public async Task A_queued_message_without_a_duration_lasts_sixty_ticks_with_a_warning()
    {
        var reply = await Done(Alice.Channel("intro").EnqueueAsync([[Say("a")], [Say("b", Duration.Forever)]]));

        Assert.Contains("step 1", Assert.Single(reply.Warnings));
        Assert.Equal(["a", "b", "b"], await ShownAtAsync(59, 60, 1_000_000));
    }

    [Fact]
    public async Task A_players_close_all_hides_what_groups_show_from_that_player_alone_and_later_steps_show()
    {
        await Done(_rig.Engine.Everyone.Channel("news").EnqueueAsync([[Say("one", 10)], [Say("two", 10)]]));
        await Done(Alice.Channel("own").EnqueueAsync([[Say("x", 10)], [Say("y", 10)]]));
        await Done(Alice.CloseAllAsync());

        Assert.Equal(["", "two"], await ShownAtAsync(0, 10));
        Assert.Equal("one", await _rig.ShownAsync("bob"));
    }

    [Fact]
    public async Task A_broadcast_is_one_write_and_wakes_no_player()
    {
        await Done(Alice.JoinAsync("raid"));
        await _rig.RestartAsync();
        await Done(_rig.Engine.Group("raid").SendAsync(Say("pull")));

        Assert.Single(_rig.Awake);
        Assert.IsType<GroupJoined>(Assert.Single(await _rig.EventsAsync()));
        Assert.Equal("pull", await _rig.ShownAsync());
    }

    [Theory]
    [InlineData("")]
    [InlineData("..")]
    [InlineData("a/b")]
    [InlineData("a\nb")]
    public async Task A_malformed_id_is_refused_wherever_it_stands(string id)
    {
        await RefusedAs(RefusalReason.Invalid, _rig.Engine.Player(id).SendAsync(Say("x")));
        await RefusedAs(RefusalReason.Invalid, _rig.Engine.Group(id).SendAsync(Say("x")));
        await RefusedAs(RefusalReason.Invalid, Alice.SendAsync(id, Say("x")));
        await RefusedAs(RefusalReason.Invalid, Alice.Channel(id).EnqueueAsync([[Say("x")]]));
        await RefusedAs(RefusalReason.Invalid, Alice.JoinAsync(id));
        await Assert.ThrowsAsync<RefusedException>(() => _rig.Engine.GetScreenAsync(id));
        Assert.Empty(_rig.Awake);
    }

    [Theory]
    [InlineData("Zoë")]
    [InlineData("Sir Bob")]
    [InlineData("quest:1")]
    [InlineData("'); DROP TABLE embers_journal; --")]
    [InlineData("%_\\👨‍👩‍👧")]
    public async Task An_ordinary_id_survives_a_restart_and_keeps_its_case(string id)
    {
        await Done(_rig.Engine.Player(id).Channel(id).EnqueueAsync([[new QueuedMessage(Say("hi", 5), id)]]));
        await _rig.RestartAsync();
        await Done(_rig.Engine.Player(id).UpdateAsync(id, Say("again", 5)));

        var shown = Assert.Single((await _rig.Engine.GetScreenAsync(id)).Messages);
        Assert.Equal((id, id, "again"), (shown.Id, shown.Channel, shown.Text));
        Assert.Equal("", await _rig.ShownAsync(id.Any(char.IsLower) ? id.ToUpperInvariant() : $"{id} "));
    }

    [Fact]
    public async Task A_malformed_queue_is_refused_with_its_step_and_changes_nothing()
    {
        var intro = Alice.Channel("intro");

        await RefusedAs(RefusalReason.Invalid, intro.EnqueueAsync([]));
        Assert.Contains("Step 2", await RefusedAs(RefusalReason.Invalid, intro.EnqueueAsync([[Say("a")], []])));
        Assert.Contains(
            "'x'",
            await RefusedAs(
                RefusalReason.Invalid,
                intro.EnqueueAsync([
                    [new(Say("a"), "x"), new(Say("b"), "x")],
                ])));
        Assert.Contains("'nope'", await RefusedAs(RefusalReason.NotFound, Alice.CloseAsync("nope")));
        Assert.Empty(await _rig.EventsAsync());
    }

    private Task<string[]> ShownAtAsync(params double[] ticks) =>
        Task.WhenAll(ticks.Select(tick => _rig.ShownAsync(atTick: tick)));
}
