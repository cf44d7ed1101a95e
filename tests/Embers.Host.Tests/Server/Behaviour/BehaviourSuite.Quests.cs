using Embers.Actors;
using Embers.Render;
using Embers.Testing;
using Embers.Text;
using QuestServer;

namespace Embers.Host.Tests;

/// <summary>The scenes of examples/QuestServer. The game talks to one way in, and the player to the other.</summary>
public abstract partial class BehaviourSuite
{
    private PlayerHandle AliceHerself => Watcher.Player(Id("alice"));

    [Theory]
    [InlineData("yes", "purse")]
    [InlineData("no", "off with you")]
    public async Task The_smith_waits_can_be_hurried_and_branches_on_a_choice(string choice, string farewell)
    {
        var talk = Scenes.SmithAsync(Alice, "t");

        var hello = await ShowingAsync("t:hello");
        Assert.Equal("t:hello", (await ScreenAsync(hello.OpenedAt.AddDays(1))).Messages.Single().Id);
        await Do(AliceHerself.CompleteRevealAsync("t:hello"));
        Assert.NotNull((await ShowingAsync("t:hello")).RevealCompletedAt);
        await Do(AliceHerself.AnswerAsync("t:hello"));
        await ShowingAsync("t:help");
        AssertRefused(RefusalReason.Invalid, "maybe", await AliceHerself.AnswerAsync("t:help", "maybe"));
        await Do(AliceHerself.AnswerAsync("t:help", choice));
        Assert.Contains(farewell, (await ShowingAsync("t:bye")).Text);
        await Do(AliceHerself.AnswerAsync("t:bye"));

        Assert.Equal(choice == "yes", await talk.WaitAsync(Wait.Limit));
        Assert.Equal(choice == "yes", await Scenes.SmithAsync(Alice, "t").WaitAsync(Wait.Limit));
        Assert.Equal("", await ShownAsync());
    }

    [Fact]
    public async Task A_reward_for_a_player_who_is_offline_shows_at_their_next_login()
    {
        var id = (await Scenes.RewardAsync(Alice, "a crown")).EnsureAccepted().Ids[0][0];
        var sent = await InstantAsync();
        Assert.Equal(MessageState.Waiting, (await AliceHerself.GetOutcomeAsync(id)).State);

        await using var viewer = Watch("alice");

        var shown = (await viewer.SeesAsync("While you were away: a crown")).Messages.Single();
        Assert.True(shown.OpenedAt > sent);
        Assert.Equal(shown.OpenedAt.AddSeconds(5), shown.ExpiresAt);
    }

    [Fact]
    public async Task A_tutorial_stands_still_through_a_loading_screen_and_a_disconnect()
    {
        var id = (await Scenes.TutorialAsync(Alice, Hour)).EnsureAccepted().Ids[0][0];
        var (viewer, setReady) = ViewerWithLoadingScreen("alice");
        var ends = new List<DateTimeOffset?>();
        await using (viewer)
        {
            ends.Add((await viewer.SeesAsync("Move with WASD.")).Messages[0].ExpiresAt);
            setReady(false);
            await HeldAsync();
            setReady(true);
            ends.Add((await ShowingAsync(id)).ExpiresAt);
        }

        await HeldAsync();
        await using var returned = Watch("alice");
        ends.Add((await returned.SeesAsync("Move with WASD.")).Messages[0].ExpiresAt);

        Assert.True(ends[0] < ends[1] && ends[1] < ends[2]);

        async Task HeldAsync()
        {
            await Wait.Until(async () => (await AliceHerself.GetOutcomeAsync(id)).State == MessageState.Paused);
            Assert.Equal("", await ShownAsync(await InstantAsync()));
        }
    }

    [Fact]
    public async Task A_warning_interrupts_the_smith_who_resumes_in_mid_sentence()
    {
        var talk = Scenes.SmithAsync(Alice, "t");
        var before = await ShowingAsync("t:hello");
        await InstantAsync();

        var warning = (await Scenes.WarnAsync(Alice, Hour)).EnsureAccepted().Ids[0][0];

        var dragon = Assert.Single((await ScreenAsync()).Messages);
        var status = await AliceHerself.Channel("dialogue").GetStatusAsync();
        Assert.Equal((ChannelState.Playing, warning, "t:hello"), (status.State, status.Showing[0].Id, status.Waiting[0][0].Id));
        var resumed = (await ScreenAsync(dragon.ExpiresAt)).Messages.Single();
        Assert.Equal(dragon.OpenedAt - before.RevealedFrom, dragon.ExpiresAt - resumed.RevealedFrom);
        Assert.False(talk.IsCompleted);

        // A line that is closed is said again.
        await Do(Alice.CloseAsync(warning), Alice.CloseAsync("t:hello"));
        foreach (var (id, choice) in new[] { ("t:hello", null), ("t:help", "no"), ("t:bye", null) })
        {
            await Do(Alice.AnswerAsync(id, choice, (await ShowingAsync(id)).Opening));
        }

        Assert.False(await talk.WaitAsync(Wait.Limit));
    }

    [Fact]
    public async Task The_door_opens_when_the_cutscene_finishes_and_not_if_it_is_stopped()
    {
        var raid = Sender.Group(Id("raid"));
        var start = (await Watcher.ReadFeedAsync(new FeedQuery { After = FeedQuery.Now })).Next;

        Assert.True(await Scenes.CutsceneAsync(raid, ticksEach: 1).WaitAsync(Wait.Limit));
        var second = Scenes.CutsceneAsync(raid, Hour);
        await Do(raid.Channel("cutscene").StopAsync());
        Assert.False(await second.WaitAsync(Wait.Limit));

        var ends = Watcher.Group(Id("raid")).SubscribeAsync(start).Where(each => each.Type == FeedEventType.ChannelEnded);
        var heard = await ends.Take(2).ToListAsync().AsTask().WaitAsync(Wait.Limit);
        Assert.Equal([true, false], heard.Select(each => each.Finished));
    }

    private async Task<ScreenMessage> ShowingAsync(string id)
    {
        ScreenMessage shown = null;
        await Wait.Until(async () =>
        {
            shown = (await ScreenAsync()).Messages.FirstOrDefault(message => message.Id == id);
            return shown is not null;
        });
        return shown;
    }

    private (ScreenWatch Viewer, Action<bool> SetReady) ViewerWithLoadingScreen(string player)
    {
        if (Watcher is HttpEmbers http)
        {
            var connection = new ViewerConnection(http.Server, http.TokensFor(Id(player)));
            return (new ScreenWatch(RunAsync), isReady => connection.IsReady = isReady);

            async Task RunAsync(Action<Screen> show, CancellationToken stop)
            {
                using (connection)
                {
                    await connection.RunAsync(show, stop);
                }
            }
        }

        var attached = ((EmbersEngine)Watcher).AttachViewer(Id(player));
        return (new ScreenWatch(ReadAsync), attached.SetReady);

        async Task ReadAsync(Action<Screen> show, CancellationToken stop)
        {
            using (attached)
            {
                await foreach (var screen in attached.Screens.ReadAllAsync(stop))
                {
                    show(screen);
                }
            }
        }
    }
}
