using Embers.Persistence;
using Embers.Text;
using static Embers.Actors.Tests.Given;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class AudienceRuleTests
{
    private const string Question =
        "Go? <choice id=yes>Yes</choice><choice id=no default>No</choice><choice id=pay disabled>Pay</choice>";

    private readonly Given _player = Player();

    [Fact]
    public void An_open_gets_an_id_and_a_deadline_and_replaces_its_namesake()
    {
        Assert.Equal(
            [new MessageOpened("new1", Say("hi", 10), Tick(10)) { Origin = new(1000, "news") }],
            _player.When(new OpenMessage(Alice, Say("hi", 10)) { Label = "news" }));

        _player.When(new OpenMessage(Alice, Say("again"), "new1"));

        Assert.Equal("Replaced new1, Shown new1", _player.Turns);
        Assert.Equal("", _player.At(1000));
    }

    [Fact]
    public void An_update_with_no_duration_warns_once_that_the_message_no_longer_ends()
    {
        _player.When(new OpenMessage(Alice, Say("a", 10), "id"));

        var first = Assert.Single(_player.When(new UpdateMessage(Alice, "id", Say("b"))));
        var second = Assert.Single(_player.When(new UpdateMessage(Alice, "id", Say("c"))));

        Assert.Contains("until it is closed", Assert.Single(first.Warnings));
        Assert.Empty(second.Warnings);
        Assert.Null(_player.State.Find("id").OnScreen.ExpiresAt);
    }

    [Fact]
    public void Changing_arguments_logs_only_those_that_differ_and_restarts_nothing()
    {
        _player.When(new OpenMessage(Alice, Message.FromMarkup("{name} {hp}", 100, ("name", "Orc"), ("hp", "9")), "id"));
        var before = _player.State.Find("id").OnScreen;
        _player.At(5);

        var changed = _player.When(new ChangeArguments(Alice, "id", [("name", "Orc"), ("hp", "8")]));

        Assert.Equal([("hp", "8")], Assert.IsType<ArgumentsChanged>(Assert.Single(changed)).Arguments.ToArray());
        Assert.Equal("Orc 8", _player.State.Find("id").OnScreen.Text);
        Assert.Equal(before, _player.State.Find("id").OnScreen with { Message = before.Message });
        Assert.Empty(_player.When(new ChangeArguments(Alice, "id", [("hp", "8")])));
        Assert.Contains("'mana'", _player.Refuses(new ChangeArguments(Alice, "id", [("mana", "1")])).Detail);
    }

    [Theory]
    [InlineData("maybe")]
    [InlineData("pay")]
    [InlineData(null)]
    public void A_choice_that_is_not_on_offer_is_refused_with_those_that_are(string? choice)
    {
        _player.When(new OpenMessage(Alice, Say(Question), "q"));

        var refused = _player.Refuses(new AnswerMessage("alice", "q", choice));

        Assert.Equal(RefusalReason.Invalid, refused.Reason);
        Assert.Contains("'yes', 'no'.", refused.Detail);
    }

    [Fact]
    public void An_answer_closes_the_opening_that_it_names_and_no_other()
    {
        _player.When(new OpenMessage(Alice, Say(Question), "q"));
        var late = new AnswerMessage("alice", "q", "yes") { Opening = _player.State.Find("q").OnScreen.Opening };
        _player.When(new UpdateMessage(Alice, "q", Say($"Really? {Question}")));

        Assert.Equal(RefusalReason.NotFound, _player.Refuses(late).Reason);
        var answer = late with { Opening = _player.State.Find("q").OnScreen.Opening };
        Assert.Equal([new MessageAnswered("q", "yes", "alice")], _player.When(answer));
        Assert.Equal(RefusalReason.NotFound, _player.Refuses(answer).Reason);
    }

    [Fact]
    public void A_time_out_picks_the_default()
    {
        _player.When(new OpenMessage(Alice, Say(Question, 40), "q"));

        Assert.Equal("Expired q no", _player.At(40));
    }

    [Fact]
    public void A_close_all_names_its_channels_and_hides_what_groups_show()
    {
        var raid = new EntityState(new(Audience.Group("raid")))
            .Apply(new MessageOpened("pull", Say("Pull!"), null) { At = Start });
        _player.When(Steps(10, "a"));

        var closed = Assert.IsType<AllClosed>(Assert.Single(_player.When(new CloseAllMessages(Alice), raid)));

        Assert.Equal(["c"], closed.Channels.ToArray());
        Assert.Empty(Composition.Messages([_player.State, raid]));
        Assert.Null(InputRules.Find(_player.State, [raid], new AnswerMessage("alice", "pull")));
    }

    [Fact]
    public void A_channel_is_listed_once_and_only_an_idle_one_is_retired()
    {
        var paused = new EntityState(new(Alice, "c")).Apply(new ChannelPaused());

        Assert.Equal([new ChannelOpened("c")], _player.When(Steps(10, "a")));
        Assert.Empty(_player.When(Steps(10, "b")));
        Assert.Equal([new ChannelOpened("d")], _player.When(new PauseChannel(Alice, "d"), paused));
        Assert.Equal([new ChannelRetired("d"), new ChannelOpened("e")], _player.When(new PauseChannel(Alice, "e"), paused));
    }

    [Fact]
    public void An_operators_bounds_shorten_a_message_and_take_out_effects_with_a_warning_for_each()
    {
        var player = Player("embers.limits.message-duration = 100, embers.allowed-effects = [wave]");

        var opened = (MessageOpened)Assert.Single(player.When(new OpenMessage(Alice, Say("<wave><shake>Run"))));

        Assert.Equal(Tick(100), opened.ExpiresAt);
        Assert.Equal(["wave"], opened.Message.Spans.Single().Style.Effects.ToArray());
        Assert.Collection(opened.Warnings, each => Assert.Contains("'shake'", each), each => Assert.Contains("100 ticks", each));
        Assert.Empty(Assert.Single(player.When(new OpenMessage(Alice, Say("<wave>Walk", 100)))).Warnings);
    }

    [Fact]
    public void Every_kind_of_command_has_a_fingerprint_of_its_own_that_ignores_who_sent_it()
    {
        Command[] commands =
        [
            new OpenMessage(Alice, Say("a")), new OpenMessage(Alice, Say("b")), new OpenMessage(Alice, Say("a"), "a"),
            new UpdateMessage(Alice, "a", Say("a")), new CloseMessage(Alice, "a"), new CloseMessage(Alice, "b"),
            new ChangeArguments(Alice, "a", [("x", "1")]), new ChangeArguments(Alice, "a", [("x", "2")]),
            new CloseAllMessages(Alice), Steps(1, "a"), Steps(2, "a"), Steps(1, "a") with { Mode = QueueMode.Replace },
            new PauseChannel(Alice, "c"), new ResumeChannel(Alice, "c"), new ClearQueue(Alice), new ClearQueue(Alice, "c"),
            new StopQueue(Alice), new JoinGroup("alice", "g"), new LeaveGroup("alice", "g"), new ErasePlayer("alice"),
            new AnswerMessage("alice", "a", "yes"), new AnswerMessage("alice", "a", "no"), new CompleteReveal("alice", "a"),
            new AnswerMessage("alice", "a", "no") { Text = "x" }, new OpenMessage(Alice, Say("a")) { Label = "x" },
            Steps(1, "a") with { Checkpoint = "x" }, new DeleteCheckpoint(Alice, "c"),
        ];

        Assert.Equal(
            typeof(Command).Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Command)))
                .Select(type => type.Name)
                .Order(),
            commands.Select(command => command.GetType().Name).Distinct().Order());
        Assert.Distinct(commands.Select(Fingerprint.Of));
        Assert.Equal(
            commands.Select(Fingerprint.Of), commands.Select(each => Fingerprint.Of(each with { Source = "s", KeyName = "k" })));
    }
}
