using Embers.Persistence;
using Embers.Testing;
using static Embers.Actors.Tests.Given;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>Steps whose time runs only while a viewer is attached and ready.</summary>
public sealed class WatchedStepTests
{
    private static readonly EnqueueSteps Tutorial = Steps(100, "one", "two", "three") with { WhileWatched = true };

    [Fact]
    public async Task Following_a_screen_starts_neither_a_step_nor_a_session()
    {
        await using var rig = new Rig();
        await Done(rig.Engine.ExecuteAsync(Tutorial));
        await using var follower = rig.Engine.FollowAsync("alice").GetAsyncEnumerator();

        Assert.True(await follower.MoveNextAsync());
        Assert.Empty(follower.Current.Messages);
        Assert.Empty((await rig.EventsAsync()).OfType<SessionStarted>());
        await using (var viewer = new Viewer(rig.Engine))
        {
            await Wait.Until(async () => await follower.MoveNextAsync() && Texts(follower.Current) == "one");
        }

        await Wait.Until(async () => await follower.MoveNextAsync() && Texts(follower.Current) == "");
        await Wait.Until(async () => (await rig.EventsAsync())[^1] is SessionEnded);
    }

    [Fact]
    public async Task A_step_keeps_its_place_through_a_clean_restart()
    {
        await using var rig = new Rig();
        await Done(rig.Engine.ExecuteAsync(Tutorial));
        await using var viewer = new Viewer(rig.Engine);
        await viewer.SeesAsync("one");
        rig.Advance(30);

        await rig.RestartAsync(downTicks: 1000);
        await using var back = new Viewer(rig.Engine);
        await back.SeesAsync("one");

        Assert.Equal(Tick(1100), back.Latest.Messages[0].ExpiresAt);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(1000)]
    public async Task After_a_crash_a_step_shows_again_from_its_start(int downTicks)
    {
        await using var rig = new Rig();
        await Done(rig.Engine.ExecuteAsync(Tutorial));
        await using var viewer = new Viewer(rig.Engine);
        await viewer.SeesAsync("one");
        await rig.SqlAsync("CREATE TRIGGER dead BEFORE INSERT ON embers_journal BEGIN SELECT RAISE(ABORT, 'killed'); END");
        rig.Advance(30);
        await rig.RestartAsync(downTicks);
        await rig.SqlAsync("DROP TRIGGER dead");

        await using var back = new Viewer(rig.Engine);
        await back.SeesAsync("one");

        Assert.Equal(Tick(30 + downTicks + 100), back.Latest.Messages[0].ExpiresAt);
        Assert.Equal("one", await rig.ShownAsync(atTick: 29));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_step_does_not_run_out_on_a_dead_link_and_ends_once(bool isBackBeforeItIsFoundDead)
    {
        await using var rig = new Rig();
        await Done(rig.Engine.ExecuteAsync(Tutorial));
        var checks = 0;
        var dead = rig.Engine.AttachViewer("alice", checkLink: () =>
            Task.FromResult<DateTimeOffset?>(Interlocked.Increment(ref checks) == 1 ? null : Tick(150)));
        await Wait.Until(async () => await rig.ShownAsync() == "one");
        rig.Advance(100);
        await Wait.Until(async () => await rig.ShownAsync() == "two");

        rig.Advance(300);
        await Wait.Until(async () => (await rig.EventsAsync("player/alice/c")).OfType<StepResumed>().Any());
        Assert.Equal(MessageState.Showing, (await rig.Alice.GetOutcomeAsync("two")).State);
        using var back = rig.Engine.AttachViewer("alice", isReady: isBackBeforeItIsFoundDead);
        dead.Leave(lastSeen: Tick(150));
        back.SetReady(true);
        await rig.SettleAsync("alice");

        Assert.Equal(("two", ""), (await rig.ShownAsync(), await rig.ShownAsync(atTick: 450)));
        rig.Advance(50);
        await Wait.Until(async () => await rig.ShownAsync() == "three");
        var expired = await rig.Engine.ReadFeedAsync(new() { Types = [FeedEventType.Expired] });
        Assert.Equal([("one", Tick(100)), ("two", Tick(450))], expired.Events.Select(each => (each.Id, each.At)));
    }

    [Fact]
    public async Task A_step_that_is_paused_while_its_viewer_is_silent_starts_again()
    {
        await using var rig = new Rig();
        await Done(rig.Engine.ExecuteAsync(Tutorial));
        using var silent = rig.Engine.AttachViewer("alice", checkLink: () => new TaskCompletionSource<DateTimeOffset?>().Task);
        await Wait.Until(async () => await rig.ShownAsync() == "one");

        rig.Advance(120);
        await Done(rig.Alice.Channel("c").PauseAsync());
        await Done(rig.Alice.Channel("c").ResumeAsync());

        Assert.Equal(Tick(220), Assert.Single((await rig.Alice.GetScreenAsync()).Messages).ExpiresAt);
    }

    [Fact]
    public async Task More_channels_than_the_limit_can_be_played_to_their_ends_one_after_another()
    {
        await using var rig = new Rig();
        await using var viewer = new Viewer(rig.Engine);
        await viewer.SeesAsync("");
        for (var i = 0; i < 70; i++)
        {
            await Done(rig.Engine.ExecuteAsync(Steps(1, $"line{i}") with { Channel = $"c{i}", WhileWatched = true }));
            await viewer.SeesAsync($"line{i}");
            rig.Advance(1);
        }

        Assert.Empty(await rig.Alice.GetChannelsAsync());
    }

    [Fact]
    public async Task A_dead_link_takes_nothing_back_that_another_viewer_saw()
    {
        await using var rig = new Rig();
        await Done(rig.Engine.ExecuteAsync(Tutorial));
        using AttachedViewer dead = rig.Engine.AttachViewer("alice"), alive = rig.Engine.AttachViewer("alice");
        await Wait.Until(async () => await rig.ShownAsync() == "one");
        await rig.SettleAsync("alice");
        rig.Advance(250);

        dead.Leave(lastSeen: Tick(50));
        await rig.SettleAsync("alice");

        Assert.Equal(Tick(300), Assert.Single((await rig.Alice.GetScreenAsync()).Messages).ExpiresAt);
    }

    [Fact]
    public async Task A_group_has_no_viewer_to_wait_for()
    {
        await using var rig = new Rig();

        var refused = rig.Engine.ExecuteAsync(Tutorial with { To = Text.Audience.Everyone });

        Assert.Contains("whileWatched", await RefusedAs(RefusalReason.Invalid, refused));
    }
}
