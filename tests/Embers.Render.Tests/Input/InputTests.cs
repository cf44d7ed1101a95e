using Embers.Text;

namespace Embers.Render.Tests;

public class InputTests
{
    private const string Typed = "<typewriter speed=100><event id=a/>0123456789<event id=b/>0123456789<event id=c/>";
    private const string Choices =
        "<br><choice id=yes>Yes</choice><br><choice id=pay disabled>Pay</choice><br><choice id=no default>No</choice>";

    [Fact]
    public void One_press_completes_the_reveal_at_once_and_the_next_answers()
    {
        var player = new Player(Typed + "<prompt/>");
        var typing = player.See(0.5).Quads.Length;

        player.Input.Confirm();
        var completed = player.See(0.51).Quads.Length;
        player.Input.Confirm();
        player.Input.Confirm();

        Assert.Equal((2 * 6, 2 * 21, 2 * 20), (typing, completed, player.See(0.52).Quads.Length));
        Assert.Equal([new RevealInput("m", 7) { Channel = "c" }, new AnswerInput("m", 7) { Channel = "c" }], player.Sent);
        Assert.Equal(["a", "b", "c"], player.Events);
    }

    [Fact]
    public void Once_the_server_confirms_a_press_the_frames_are_those_of_a_replay()
    {
        var player = new Player(Typed + Choices);
        player.See(0.5);
        player.Input.Confirm();
        Assert.NotEqual(player.Replayed(0.55), player.See(0.55).Fingerprint());

        player.Messages = [player.Messages[0] with { RevealCompletedAt = Draw.At(0.56) }];

        Assert.All([0.56, 0.6, 1, 9], second => Assert.Equal(player.Replayed(second), player.See(second).Fingerprint()));
        Assert.Equal(["a", "b", "c"], player.Events);
    }

    [Fact]
    public void Events_still_fire_when_the_answer_closes_the_message_before_the_next_frame()
    {
        var player = new Player(Typed + "<prompt/>");
        player.See(0.1);
        player.Input.Confirm();
        player.Messages = [];

        player.See(0.2);

        Assert.Equal(["a", "b", "c"], player.Events);
        Assert.False(player.Input.Confirm());
    }

    [Theory]
    [InlineData("<appear step=100>0123456789</appear><prompt/>")]
    [InlineData("<obfuscate reveal speed=100>0123456789</obfuscate><prompt/>")]
    [InlineData("<typewriter loop speed=100>0123456789</typewriter><prompt/>")]
    [InlineData("0123456789<wait ms=900/><prompt/>")]
    public void Every_kind_of_reveal_can_be_completed(string markup)
    {
        var player = new Player(markup);
        player.See(0.3);

        player.Input.Confirm();

        Assert.IsType<RevealInput>(Assert.Single(player.Sent));
        Assert.Equal(new Player("0123456789<prompt/>").See(0.4).Fingerprint(), player.See(0.4).Fingerprint());
    }

    [Theory]
    [InlineData("<typewriter speed=100>0123456789")]
    [InlineData("<typewriter speed=100>0123456789</typewriter>")]
    public void Choices_appear_whole_once_the_text_before_them_is_revealed(string text)
    {
        var player = new Player("[shadow false][bg]" + text + "<choice a>abcdefgh</choice>");

        Assert.Equal(1 + 10, player.See(0.99).Quads.Length);
        Assert.Equal(1 + 10 + 2 + 1 + 8, player.See(1.05).Quads.Length);
    }

    [Fact]
    public void Choices_ignore_input_for_a_fifth_of_a_second_after_they_are_first_drawn()
    {
        var player = new Player("Well?" + Choices);
        foreach (var second in new[] { 5, 5.19 })
        {
            player.See(second);
            Assert.True(player.Input.Up() && player.Input.Confirm());
        }

        Assert.Empty(player.Sent);
        player.See(5.2);
        player.Input.Confirm();

        Assert.Equal("no", Assert.IsType<AnswerInput>(Assert.Single(player.Sent)).Choice);
    }

    [Fact]
    public void The_focus_starts_on_the_default_skips_what_is_disabled_and_reaches_a_screen_reader()
    {
        var player = new Player("Well?" + Choices).Ready();

        player.Input.Up();
        player.Input.Up();
        player.Input.Down();

        Assert.Equal(["No (3/3)", "Yes (1/3)", "No (3/3)", "Yes (1/3)"], player.Said);
    }

    [Theory]
    [InlineData("", 0, "yes")]
    [InlineData("", 1, null)]
    [InlineData("[scale 2][anchor BOTTOM_RIGHT]", 2, "no")]
    public void The_pointer_picks_the_enabled_choice_under_it(string settings, int row, string? picked)
    {
        var markup = settings + "A long question" + Choices;
        var player = new Player(markup).Ready();
        var layout = Draw.Layout(markup);
        var box = layout.Choices[row].Boxes.Single();
        var pixel = layout.Origin + (new System.Numerics.Vector2(box.Right - 1, box.Y + 4) * layout.PixelsPerUnit);

        Assert.False(player.Input.PointerPress(0, 0));
        Assert.Equal(picked is not null, player.Input.PointerPress(pixel.X, pixel.Y));
        Assert.Equal(picked, player.Sent.Cast<AnswerInput>().SingleOrDefault()?.Choice);
    }

    [Fact]
    public void An_answer_shows_at_once_and_can_be_given_again_if_the_server_stays_silent()
    {
        var player = new Player("Well?" + Choices).Ready();

        player.Input.Confirm();
        Assert.NotEqual(player.Replayed(11), player.See(11).Fingerprint());
        player.Input.Confirm();
        Assert.Single(player.Sent);

        Assert.Equal(player.Replayed(14), player.See(14).Fingerprint());
        player.Input.Confirm();
        Assert.Equal(2, player.Sent.Count);
    }

    [Fact]
    public void The_newest_message_that_waits_takes_the_keys_and_a_new_opening_starts_afresh()
    {
        var player = new Player("One<prompt/>");
        player.Messages = [player.Messages[0], player.Messages[0] with { Id = "n", Opening = 8 }];
        player.Ready().Input.Confirm();

        player.Messages = [player.Messages[0], player.Messages[1] with { Opening = 9 }];
        player.Ready().Input.Confirm();

        Assert.Equal([("n", 8), ("n", 9)], player.Sent.Select(input => (input.Id, input.Opening)));
    }

    [Fact]
    public void The_focus_keeps_its_choice_through_a_change_and_leaves_one_that_is_disabled()
    {
        var player = new Player("");
        var message = Message.FromMarkup("{n}<choice a>A<choice id=b disabled={off}>B", null, ("n", "1"), ("off", "false"));
        player.Messages = [player.Messages[0] with { Message = message }];
        player.Ready().Input.Down();
        string FocusAfter(string name, string value)
        {
            player.Messages = [player.Messages[0].Changed(message.WithArguments((name, value)), Draw.At(11))];
            player.See(11);
            return player.Input.FocusText;
        }

        Assert.Equal(("B (2/2)", "A (1/2)"), (FocusAfter("n", "22"), FocusAfter("off", "true")));
    }

    [Theory]
    [InlineData(true, 0.5, "abc")]
    [InlineData(true, 1.05, "abc")]
    [InlineData(false, 0.5, "bc")]
    public void A_resumed_step_fires_no_event_twice(bool sawItBefore, double lastSeen, string fired)
    {
        var player = new Player(Typed);
        var step = player.Messages[0];
        player.Messages = sawItBefore ? [step] : [];
        player.See(lastSeen);
        player.Messages = [];
        player.See(3);

        // It was paused at 0.9 s, for 10 s.
        player.Messages = [step with { OpenedAt = Draw.At(10), RevealedFrom = Draw.At(10), ResumedAt = Draw.At(10.9) }];
        player.See(10.9);
        player.See(13);

        Assert.Equal(fired, string.Concat(player.Events));
    }

    [Fact]
    public void A_right_to_left_choice_has_its_pointer_on_the_right_and_wraps_under_its_text()
    {
        var layout = Draw.Layout("[width 70]<choice a>نعم سأساعدكم في هذه المهمة الطويلة");
        var pointer = layout.Clusters[0];

        Assert.Equal(70, pointer.X + pointer.Width, 0.01);
        Assert.Equal(pointer.X, layout.Lines[1].X + layout.Lines[1].Width, 0.01);
    }
}
