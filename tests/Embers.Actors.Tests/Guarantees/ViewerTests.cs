using Embers.Persistence;
using Embers.Testing;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class ViewerTests
{
    [Fact]
    public async Task A_session_runs_from_the_first_viewer_to_the_last()
    {
        await using var rig = new Rig();
        var one = new Viewer(rig.Engine);
        var two = new Viewer(rig.Engine);
        await Task.WhenAll(one.SeesAsync(""), two.SeesAsync(""));
        await one.DisposeAsync();
        rig.Advance(10);
        await Done(rig.Alice.SendAsync(Say("hi")));
        await two.SeesAsync("hi");
        await two.DisposeAsync();
        await rig.RestartAsync();

        Assert.Equal(
            [new SessionStarted(1) { At = Tick(0), SeenAgo = TimeSpan.Zero }, new SessionEnded(1) { At = Tick(10) }],
            (await rig.EventsAsync()).Where(e => e is not MessageOpened));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Stopping_waits_for_the_end_of_each_session_whose_viewer_has_just_left(int visits)
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync(Say("hi")));
        var turn = rig.Engine.Log.Database.WriteTurn;
        await turn.WaitAsync();
        for (var i = 0; i < visits; i++)
        {
            await new Viewer(rig.Engine).DisposeAsync();
        }

        // The pause only gives an engine that does not wait the time to stop.
        var stopped = rig.Engine.DisposeAsync().AsTask();
        await Task.WhenAny(stopped, Task.Delay(500));
        Assert.False(stopped.IsCompleted);
        turn.Release();
        await rig.RestartAsync();

        Assert.Equal(
            Enumerable.Range(1, visits).SelectMany(number =>
                new EntityEvent[]
                {
                    new SessionStarted(number) { At = Tick(0), SeenAgo = number == 1 ? TimeSpan.Zero : null },
                    new SessionEnded(number) { At = Tick(0) },
                }),
            (await rig.EventsAsync()).Where(e => e is not MessageOpened));
    }

    [Fact]
    public async Task A_session_that_a_crash_left_open_ends_with_when_the_player_was_last_seen()
    {
        await using var rig = new Rig();
        await using (var viewer = new Viewer(rig.Engine))
        {
            await viewer.SeesAsync("");
        }

        await rig.RestartAsync(downTicks: 100);
        await using var connection = await rig.Engine.Log.Database.ConnectAsync(default);
        Assert.Equal(1, connection.Execute("DELETE FROM embers_journal WHERE manifest = 'session_ended'"));
        await using var back = new Viewer(rig.Engine);
        await back.SeesAsync("");

        Assert.Equal(
            [
                new SessionStarted(1) { At = Tick(0), SeenAgo = TimeSpan.Zero },
                new SessionEnded(1, Tick(0)) { At = Tick(100) },
                new SessionStarted(2) { At = Tick(100), SeenAgo = TimeSpan.Zero },
            ],
            await rig.EventsAsync());
    }

    [Fact]
    public async Task A_watched_channel_stays_awake_and_its_steps_reach_the_viewer()
    {
        await using var rig = new Rig("embers.entities.sleep-after = 1s");
        await using var viewer = new Viewer(rig.Engine);
        await Done(rig.Engine.Everyone.Channel("news").EnqueueAsync([[Say("one", 1000)], [Say("two", 1000)]]));
        await viewer.SeesAsync("one");
        var watched = rig.Awake.ToHashSet();
        await Done(rig.Engine.Player("unwatched").SendAsync(Say("hi")));

        rig.Advance(1000);
        await viewer.SeesAsync("two");
        await Wait.Until(() => rig.Awake.Length <= watched.Count, "the unwatched player sleeps");
        rig.Advance(1000);
        await viewer.SeesAsync("");

        Assert.Equal(watched, rig.Awake.ToHashSet());
    }

    [Fact]
    public async Task A_viewer_that_does_not_read_skips_to_the_newest_screen()
    {
        await using var rig = new Rig();
        await using var quick = new Viewer(rig.Engine);
        await using var slow = rig.Alice.WatchAsync().GetAsyncEnumerator();
        Assert.True(await slow.MoveNextAsync());
        for (var i = 1; i <= 50; i++)
        {
            await Done(rig.Alice.SendAsync("hud", Say($"{i}")));
        }

        await quick.SeesAsync("50");
        var reads = 0;
        await Wait.Until(async () => await slow.MoveNextAsync() && ++reads > 0 && Texts(slow.Current) == "50");
        Assert.InRange(reads, 1, 2);
    }
}
