using Embers.Actors;

namespace Embers.Host.Tests;

public abstract partial class BehaviourSuite
{
    [Fact]
    public async Task A_step_starts_at_the_instant_that_the_last_message_of_the_one_before_ends()
    {
        var reply = await Alice
            .Channel("intro")
            .EnqueueAsync([
                [new(Say("a", Hour), "title"), Say("b", 2 * Hour)],
                [Say("c", Hour)],
            ]);

        var ids = reply.EnsureAccepted().Ids;
        var first = (await ScreenAsync()).Messages;
        var start = first[0].OpenedAt;
        Assert.Equal([("title", "intro"), (ids[0][1], "intro")], first.Select(shown => (shown.Id, shown.Channel)));
        Assert.Equal("b", await ShownAsync(start.AddHours(1)));
        var second = Assert.Single((await ScreenAsync(start.AddHours(2))).Messages);
        Assert.Equal((ids[1].Single(), start.AddHours(2)), (second.Id, second.OpenedAt));
        Assert.Equal("", await ShownAsync(start.AddHours(3)));
    }

    [Fact]
    public async Task Closing_the_whole_of_a_step_starts_the_next()
    {
        await Do(Alice.Channel("c").EnqueueAsync([[new(Say("a", Hour), "a")], [Say("b", Hour)]]), Alice.CloseAsync("a"));

        Assert.Equal("b", await ShownAsync());
    }

    [Theory]
    [InlineData("clear one", "a1 b1", "b2")]
    [InlineData("clear all", "a1 b1", "")]
    [InlineData("stop one", "b1", "b2")]
    [InlineData("stop all", "", "")]
    public async Task Clearing_lets_the_current_step_play_out_and_stopping_does_not(string command, string now, string later)
    {
        await Do(
            Alice.Channel("a").EnqueueAsync([[Say("a1", Hour)], [Say("a2", Hour)]]),
            Alice.Channel("b").EnqueueAsync([[Say("b1", Hour)], [Say("b2", Hour)]]));

        await Do(command switch
        {
            "clear one" => Alice.Channel("a").ClearAsync(),
            "clear all" => Alice.ClearQueuesAsync(),
            "stop one" => Alice.Channel("a").StopAsync(),
            _ => Alice.StopQueuesAsync(),
        });

        Assert.Equal((now, later), (await ShownAsync(), await ShownAsync((await ScreenAsync()).At.AddHours(1))));
    }

    [Fact]
    public async Task A_queued_message_with_no_duration_is_warned_of()
    {
        var reply = await Alice.Channel("c").EnqueueAsync([[Say("<nonsense>a", Hour)], [Say("b")]]);

        Assert.Contains("step 2 has no duration", Assert.Single(reply.EnsureAccepted().Warnings));
    }

    [Fact]
    public async Task An_empty_queue_or_step_is_refused()
    {
        AssertRefused(RefusalReason.Invalid, "no steps", await Alice.Channel("c").EnqueueAsync([]));
        AssertRefused(RefusalReason.Invalid, "Step 2", await Alice.Channel("c").EnqueueAsync([[Say("a", Hour)], []]));
        Assert.Equal("", await ShownAsync());
    }
}
