using Embers.Actors;
using Embers.Testing;

namespace Embers.Host.Tests;

public abstract partial class BehaviourSuite
{
    private const string Question = "Well?<choice id=yes>Yes</choice><choice id=no default>No</choice>";

    [Fact]
    public async Task In_a_group_the_first_answer_counts_and_the_feed_says_whose_it_was()
    {
        var party = Sender.Group(Id("party"));
        await Do(Alice.JoinAsync(Id("party")), Sender.Player(Id("bob")).JoinAsync(Id("party")));
        var start = (await Watcher.ReadFeedAsync(new FeedQuery { After = FeedQuery.Now })).Next;
        var asking = party.AskAsync(Say(Question), "q");
        await ShowingAsync("q");

        await Do(Watcher.Player(Id("bob")).AnswerAsync("q", "yes"));

        AssertRefused(RefusalReason.NotFound, "'q'", await Alice.AnswerAsync("q", "no"));
        var outcome = await asking.WaitAsync(Wait.Limit);
        Assert.Equal((Ending.Answered, "yes", Id("bob")), (outcome.Ending, outcome.Choice, outcome.By));
        var query = new FeedQuery { After = start, Types = [FeedEventType.Answered], Group = Id("party") };
        var heard = await Watcher.SubscribeAsync(query).FirstAsync().AsTask().WaitAsync(Wait.Limit);
        Assert.Equal(("q", "yes", Id("bob"), outcome.At), (heard.Id, heard.Choice, heard.By, heard.At));
        Assert.Empty((await Watcher.ReadFeedAsync(query with { After = heard.Cursor })).Events);
    }

    [Fact]
    public async Task A_question_that_times_out_picks_its_default_and_its_key_asks_it_once()
    {
        var first = await Alice.AskAsync(Say(Question, 1), key: "k").WaitAsync(Wait.Limit);

        Assert.Equal((Ending.Expired, "no", null), (first.Ending, first.Choice, first.By));
        Assert.Equal(first, await Alice.AskAsync(Say(Question, 1), key: "k"));
        var reused = await Assert.ThrowsAsync<RefusedException>(() => Alice.AskAsync(Say("Another"), key: "k"));
        Assert.Equal(RefusalReason.KeyReused, reused.Refusal.Reason);
        var unknown = await Assert.ThrowsAsync<RefusedException>(() => Alice.WhenEndedAsync("ghost"));
        Assert.Equal(RefusalReason.NotFound, unknown.Refusal.Reason);
    }

    [Fact]
    public async Task A_channel_is_paused_resumed_replaced_and_held_to_its_instants()
    {
        var channel = Alice.Channel("c");
        var tomorrow = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()).AddDays(1);

        await Do(channel.EnqueueAsync([[Say("one", Hour)]]), channel.PauseAsync());
        Assert.Equal(("", ChannelState.Paused), (await ShownAsync(), (await channel.GetStatusAsync()).State));
        await Do(channel.ResumeAsync(), channel.ReplaceAsync([[Say("two", Hour)]]));
        Assert.Equal("two", await ShownAsync());
        await Do(
            channel.EnqueueAsync([[Say("late", Hour)]], new StepOptions { NotAfter = tomorrow.AddMinutes(-1430) }),
            channel.EnqueueAsync([[Say("three", Hour)]], new StepOptions { NotBefore = tomorrow.ToOffset(new(2, 0, 0)) }));

        Assert.Equal("", await ShownAsync(tomorrow.AddMinutes(-1350)));
        Assert.Equal(tomorrow, (await ScreenAsync(tomorrow)).Messages.Single().OpenedAt);
    }

    [Fact]
    public async Task A_follower_sees_arguments_change_and_is_no_viewer()
    {
        var bar = Text.Message.FromMarkup("{who} has {hp}", Hour, ("who", "King"), ("hp", "9"));
        await Do(Alice.SendAsync("bar", bar), QuestServer.Scenes.RewardAsync(Alice, "unread"));
        await using var follower = new ScreenWatch(async (show, stop) =>
        {
            await foreach (var screen in AliceHerself.FollowAsync(stop))
            {
                show(screen);
            }
        });
        var before = (await follower.SeesAsync("King has 9")).Messages[0];

        await Do(Alice.ChangeArgumentsAsync("bar", [("hp", "1"), ("hp", "<b>8")]));

        Assert.Equal(before.ExpiresAt, (await follower.SeesAsync("King has <b>8")).Messages[0].ExpiresAt);
        Assert.Equal(ChannelState.Waiting, (await Alice.Channel("mail").GetStatusAsync()).State);
    }
}
