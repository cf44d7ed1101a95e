using System.Diagnostics.Metrics;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>A clock that jumps by an hour, and is then put right.</summary>
[Collection(SharedPostgres.Name)]
public sealed class ClockTests(PostgresServer postgres)
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task After_a_fast_clock_new_messages_show_at_once_and_last_as_long_as_they_say(bool withRestart, bool onPostgres)
    {
        await using var rig = new Rig("embers.entities.snapshot-every = 1", onPostgres ? postgres.NewDatabase() : null);
        var all = Audience.Everyone;
        await Done(rig.Engine.ExecuteAsync(new OpenMessage(all, Say("early", 10))));
        rig.Advance(20);
        await SetClockAsync(rig, Hour, withRestart);
        await Done(rig.Engine.ExecuteAsync(new OpenMessage(all, Say("fast", 10))));
        await Done(rig.Engine.ExecuteAsync(new EnqueueSteps(all, "news", [[Say("one", 10)], [Say("two", 10)]])));
        await SetClockAsync(rig, TimeSpan.Zero, withRestart);

        await Done(rig.Engine.SendOnceAsync(new OpenMessage(all, Say("right", 30))));

        Assert.Equal("fast right one", await rig.ShownAsync());
        string[] expected = ["early", "", "fast right one", "right two", "right", "", ""];
        double[] ticks = [0, 10, 20, 30, 49, 50, 72_025];
        Assert.Equal(expected, await Task.WhenAll(ticks.Select(tick => rig.ShownAsync(atTick: tick))));
        await Wait.Until(() => rig.Warnings.Count("The clock has jumped back by 3600 s") == 1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_a_slow_clock_the_past_replays_as_it_was(bool withRestart)
    {
        await using var rig = new Rig("embers.entities.snapshot-every = 1");
        await Done(rig.Alice.SendAsync(Say("first", 10)));
        rig.Advance(20);
        await Done(rig.Alice.SendAsync(Say("second", 10)));
        await SetClockAsync(rig, -Hour, withRestart);
        await Wait.Until(async () => await ClockRecord.ReadSetbackAsync(rig.Engine.Log.Database) is not null);
        rig.Advance(20);

        await Done(rig.Alice.SendAsync(Say("slow", 5)));
        Assert.Contains("slow", await rig.ShownAsync());
        rig.Advance(10);
        await Done(rig.Alice.JoinAsync("raid"));
        await SetClockAsync(rig, TimeSpan.Zero, withRestart);
        rig.Advance(10);
        await Done(rig.Alice.SendAsync(Say("right", 10)));

        await Wait.Until(async () => await rig.ShownAsync(atTick: 0) == "first");
        string[] expected = ["", "first", "", "second", "", "slow", "right", ""];
        double[] ticks = [-71_960, 9, 10, 29, 30, 40, 60, 70];
        Assert.Equal(expected, await Task.WhenAll(ticks.Select(tick => rig.ShownAsync(atTick: tick))));
    }

    [Fact]
    public async Task When_the_clock_goes_back_a_watched_step_is_not_played_again_and_the_next_starts_at_once()
    {
        await using var rig = new Rig();
        var watched = new StepOptions { WhileWatched = true };
        await using (var first = new Viewer(rig.Engine))
        {
            await Done(rig.Alice.Channel("c").EnqueueAsync([[Say("seen", 5)]], watched));
            await first.SeesAsync("seen");
            rig.Advance(10);
            await first.SeesAsync("");
        }

        await using var second = new Viewer(rig.Engine);
        await second.SeesAsync("");
        await rig.JumpToAsync(TimeSpan.FromHours(-1));
        await rig.SettleAsync("alice");
        await Done(rig.Alice.Channel("c").EnqueueAsync([[Say("next", 5)]], watched));

        await second.SeesAsync("next");
    }

    [Fact]
    public async Task A_question_keeps_its_opening_and_its_hurried_text_when_a_fast_clock_is_put_right()
    {
        await using var rig = new Rig();
        await rig.JumpToAsync(Hour);
        await Done(rig.Alice.SendAsync("q", Say("<typewriter>Sure? <choice id=yes>Yes</choice>")));
        await Done(rig.Alice.CompleteRevealAsync("q"));
        var seen = (await rig.Alice.GetScreenAsync()).Messages[0];

        await rig.JumpToAsync(TimeSpan.Zero);

        Assert.NotNull((await rig.Alice.GetScreenAsync()).Messages[0].RevealCompletedAt);
        await Done(rig.Alice.AnswerAsync("q", "yes", seen.Opening));
    }

    [Fact]
    public async Task A_viewer_who_left_before_the_clock_went_back_has_not_watched_what_comes_after()
    {
        await using var rig = new Rig();
        var viewer = rig.Engine.AttachViewer("alice");
        await viewer.Screens.ReadAsync();
        viewer.Leave();
        await rig.SettleAsync("alice");
        await rig.JumpToAsync(-Hour);

        await Done(rig.Alice.SendAsync("unseen", Say("x", 10)));
        rig.Advance(20);

        Assert.False((await rig.Alice.GetOutcomeAsync("unseen")).Watched);
    }

    [Fact]
    public async Task A_jump_either_way_is_counted_and_a_watched_message_still_ends_on_time()
    {
        await using var rig = new Rig();
        List<object> directions = [];
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<long>((_, _, tags, _) => directions.Add(tags[0].Value));
        listener.EnableMeasurementEvents(rig.Engine.Node.Metrics.ClockJumps);
        await using var viewer = new Viewer(rig.Engine);
        await viewer.SeesAsync("");

        foreach (var skew in new[] { Hour, TimeSpan.Zero })
        {
            await rig.JumpToAsync(skew);
            await Done(rig.Alice.SendAsync(Say("brief", 10)));
            await viewer.SeesAsync("brief");
            rig.Advance(10);
            await viewer.SeesAsync("");
        }

        await Wait.Until(() => directions is ["forward", "back"]);
    }

    private static async Task SetClockAsync(Rig rig, TimeSpan skew, bool withRestart)
    {
        if (withRestart)
        {
            await rig.Engine.DisposeAsync();
            rig.Skew = skew;
            await rig.RestartAsync();
        }
        else
        {
            await rig.JumpToAsync(skew);
        }
    }
}
