using Embers.Actors;

namespace Embers.Host.Tests;

public abstract partial class BehaviourSuite
{
    private AudienceHandle Raid => Sender.Group(Id("raid"));

    [Fact]
    public async Task Members_share_one_timeline_live_and_in_replay()
    {
        var bob = Sender.Player(Id("bob"));
        var late = Sender.Player(Id("late"));
        await using ScreenWatch alices = Watch("alice"), bobs = Watch("bob"), lates = Watch("late");
        await Do(Alice.JoinAsync(Id("raid")), bob.JoinAsync(Id("raid")));

        await Do(Raid.Channel("boss").EnqueueAsync([[new(Say("one", Hour), "one")], [Say("two", Hour)]]));
        var step = (await alices.SeesAsync("one")).Messages.Single();
        Assert.Equal(step, (await bobs.SeesAsync("one")).Messages.Single());
        var beforeJoining = await InstantAsync();

        await Do(late.JoinAsync(Id("raid")));
        Assert.Equal(step, (await lates.SeesAsync("one")).Messages.Single());
        var together = await InstantAsync();

        await Do(bob.LeaveAsync(Id("raid")));
        await bobs.SeesAsync("");
        await Do(Raid.CloseAsync("one"));
        Assert.Equal((await alices.SeesAsync("two")).Messages.Single(), (await lates.SeesAsync("two")).Messages.Single());
        var afterLeaving = await InstantAsync();

        await Do(bob.SendAsync(Say("alone")));
        await bobs.SeesAsync("alone");
        Assert.DoesNotContain(bobs.All, screen => ScreenWatch.Texts(screen).Contains("two"));

        async Task<string[]> ReplayAsync(string player) =>
            [await ShownAsync(beforeJoining, player), await ShownAsync(together, player), await ShownAsync(afterLeaving, player)];
        Assert.Equal(["one", "one", "two"], await ReplayAsync("alice"));
        Assert.Equal(["one", "one", ""], await ReplayAsync("bob"));
        Assert.Equal(["", "one", "two"], await ReplayAsync("late"));
    }

    [Fact]
    public async Task A_players_close_all_hides_what_their_group_shows_now_and_not_what_it_shows_later()
    {
        await Do(Alice.JoinAsync(Id("raid")), Sender.Player(Id("bob")).JoinAsync(Id("raid")), Raid.SendAsync(Say("old")));

        await Do(Alice.CloseAllAsync());
        await Do(Raid.SendAsync(Say("new")));

        Assert.Equal(("new", "old new"), (await ShownAsync(), await ShownAsync(player: "bob")));
    }

    [Fact]
    public async Task Everyone_is_in_the_group_all_and_cannot_leave_it()
    {
        await using var viewer = Watch("alice");
        try
        {
            await Do(Sender.Everyone.SendAsync(Say("news")));

            Assert.Equal("all", (await viewer.SeesAsync("news")).Messages.Single().Group);
            Assert.Equal("news", await ShownAsync(player: "stranger"));
            AssertRefused(RefusalReason.Invalid, "cannot leave", await Alice.LeaveAsync("all"));
        }
        finally
        {
            await Do(Sender.Everyone.CloseAllAsync());
        }
    }
}
