using Embers.Persistence;
using static Embers.Actors.Tests.Given;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class ChannelRuleTests
{
    private readonly Given _channel = Channel();

    [Fact]
    public void An_idle_channel_starts_at_once_and_each_step_starts_as_the_last_ends()
    {
        _channel.When(Steps(10, "a", "b"));

        Assert.Equal("Queued a, Queued b, Shown a", _channel.Turns);
        Assert.Equal("Expired a, Shown b", _channel.At(15));
        Assert.Equal(Tick(10), _channel.State.Find("b").OnScreen.OpenedAt);
    }

    [Fact]
    public void A_step_that_waits_for_the_player_has_no_deadline_and_an_update_leaves_it_so()
    {
        var queued = (StepsQueued)_channel.When(
            new EnqueueSteps(Alice, "c", [[new(Say("Well?<prompt/>"), "q")], [new(Say("b", 5), "b")]]))[0];
        _channel.When(new UpdateMessage(Alice, "q", Say("Well then?<prompt/>")));

        Assert.Empty(KeptResult.Of(queued).ToReply().Warnings);
        Assert.Equal("", _channel.At(1_000_000));
        _channel.When(new AnswerMessage("alice", "q"));
        Assert.Equal("Answered q, Shown b", _channel.Turns);
    }

    [Fact]
    public void An_update_with_no_duration_keeps_a_steps_deadline()
    {
        _channel.When(Steps(200, "a"));
        _channel.At(100);
        _channel.When(new UpdateMessage(Alice, "a", Say("new")));

        Assert.Equal(Tick(200), _channel.State.Find("a").OnScreen.ExpiresAt);
    }

    [Fact]
    public void A_paused_step_resumes_with_its_remaining_time_and_its_place_in_the_reveal()
    {
        _channel.When(Steps(10, "a"));
        _channel.At(4);
        _channel.When(new PauseChannel(Alice, "c"));

        Assert.Equal("", _channel.At(100));
        Assert.Equal(RefusalReason.NotFound, _channel.Refuses(new AnswerMessage("alice", "a")).Reason);
        _channel.When(new ResumeChannel(Alice, "c"));
        var shown = _channel.State.Find("a").OnScreen;
        Assert.Equal(
            (Tick(96), Tick(96), Tick(106), Tick(100)), (shown.OpenedAt, shown.RevealedFrom, shown.ExpiresAt, shown.ResumedAt));
    }

    [Fact]
    public void Interruptions_nest_and_each_step_resumes_in_its_turn()
    {
        _channel.When(Steps(10, "king", "queen"));
        _channel.At(3);
        _channel.When(Steps(10, "warning") with { Mode = QueueMode.Interrupt });
        Assert.Equal("Held king, Queued warning, Shown warning", _channel.Turns);
        _channel.At(5);
        _channel.When(Steps(10, "alarm") with { Mode = QueueMode.Interrupt });

        Assert.Equal("Expired alarm, Resumed warning", _channel.At(15));
        Assert.Equal("Expired warning, Resumed king", _channel.At(23));
        Assert.Equal("Expired king, Shown queen", _channel.At(30));
    }

    [Fact]
    public void A_clear_spares_a_held_step_and_a_replace_does_not()
    {
        _channel.When(Steps(10, "a", "b"));
        _channel.When(Steps(10, "warning") with { Mode = QueueMode.Interrupt });

        _channel.When(new ClearQueue(Alice, "c"));
        Assert.Equal("Dropped b", _channel.Turns);
        _channel.When(Steps(10, "x") with { Mode = QueueMode.Replace });
        Assert.Equal("Closed warning, Closed a, Queued x, Shown x", _channel.Turns);
    }

    [Fact]
    public void Steps_wait_for_their_first_instant_and_are_dropped_together_after_their_last()
    {
        _channel.When(Steps(10, "a", "b") with { NotBefore = Tick(20), NotAfter = Tick(20) });
        _channel.When(Steps(10, "c", "d") with { NotAfter = Tick(39) });
        _channel.When(Steps(10, "e") with { NotAfter = Tick(40) });

        Assert.Equal("", _channel.At(19));
        Assert.Equal("Shown a", _channel.At(20));
        Assert.Equal("Expired a, Shown b, Dropped c, Dropped d", _channel.At(39));
        Assert.Equal("Expired b, Shown e", _channel.At(40));
    }

    [Fact]
    public void An_interruption_cannot_be_put_off() =>
        Assert.Contains(
            "notBefore", _channel.Refuses(Steps(10, "a") with { Mode = QueueMode.Interrupt, NotBefore = Tick(1) }).Detail);

    [Fact]
    public void A_step_that_needs_a_viewer_starts_with_one_and_goes_back_to_its_start_if_no_one_can_vouch_for_it()
    {
        _channel.When(Steps(10, "a") with { WhileWatched = true });
        Assert.Equal("", _channel.At(100));
        _channel.WatchedSince = Tick(100);
        Assert.Equal("Shown a", _channel.At(104));

        _channel.WatchedSince = null;
        Assert.Equal("Held a", _channel.At(200));
        _channel.WatchedSince = Tick(200);
        Assert.Equal("Resumed a", _channel.At(200));
        Assert.Equal(Tick(210), _channel.State.Find("a").OnScreen.ExpiresAt);
    }

    [Fact]
    public void The_limit_on_waiting_steps_counts_the_one_that_an_interruption_holds()
    {
        var channel = Channel("embers.limits.waiting-steps = 1");
        channel.When(Steps(10, "a"));
        channel.When(Steps(10, "b") with { Mode = QueueMode.Interrupt });

        Assert.Equal(RefusalReason.LimitReached, channel.Refuses(Steps(10, "c") with { Mode = QueueMode.Interrupt }).Reason);
        channel.When(Steps(10, "d", "e") with { Mode = QueueMode.Replace });
        Assert.Equal("d", channel.Showing);
    }

    [Fact]
    public void Every_kind_of_event_can_be_folded_and_has_a_name_in_replay()
    {
        foreach (var happened in FormatSamples.Events.Concat(SecondFormatSamples.Events))
        {
            var before = new EntityState(new(Alice, "c"));
            var change = new Change(before, happened, before.Apply(happened), IsWritten: true);

            Assert.Equal(happened.GetType().Name, new ReplayEvent(change).Type.ToString());
        }
    }
}
