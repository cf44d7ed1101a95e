using Embers.Text;

namespace Embers.Render.Tests;

public class FitTests
{
    private const string Box = "[anchor BOTTOM_CENTER][bg][width 280]";

    [Theory]
    [InlineData(2, 6)]
    [InlineData(1, 20)]
    public void Each_choice_is_on_the_screen_when_it_has_the_focus(float textScale, int count)
    {
        var stage =
            new Stage(viewer: new() { TextScale = textScale }).Send("d", Box + Stage.Speech + Stage.Choices(count)).Settle();
        HashSet<int> focused = [];
        for (var press = 0; press < 60; press++)
        {
            var focus = stage["d"].Waiting.Question.Focus.Index;
            Assert.True(stage.IsOnScreen(stage.BoxOfChoice("d", focus)));
            focused.Add(focus);
            stage.Input.Down();
            stage.After();
        }

        Assert.Equal(count, focused.Count);
    }

    [Fact]
    public void The_question_and_a_default_at_the_end_of_a_long_menu_are_both_drawn()
    {
        static string Menu(string question, string last) => new Stage(854, 480)
            .Send("d", $"{Box}{question}{Stage.Choices(23)}<br><choice id=last default>{last}</choice>").After().Fingerprint();

        Assert.Equal(3, new[] { Menu("Which?", "56"), Menu("Which?", "78"), Menu("Where?", "56") }.Distinct().Count());
    }

    [Theory]
    [InlineData("[scale 100]<choice id=a>I</choice>", "")]
    [InlineData("[speaker name={name}]Well?<br><choice id=a>Yes</choice>", "a\n")]
    [InlineData("[speaker name={name}]Well?<br><choice id=a>Yes</choice>", "a\v")]
    [InlineData("[speaker name={name}]Well?<br><choice id=a>Yes</choice>", "W")]
    public void No_scale_and_no_name_pushes_a_choice_off_the_screen(string markup, string repeated)
    {
        var stage = new Stage(1170, 2532, Stage.Phone);
        var name = string.Concat(Enumerable.Repeat(repeated, 120));
        stage.Messages.Add(new("d", Message.FromMarkup(markup, null, ("name", name)), Draw.Start));

        Assert.True(stage.Settle().IsOnScreen(stage["d"].ScreenBox));
    }

    [Fact]
    public void Confirm_turns_every_page_before_it_answers()
    {
        var stage = new Stage(viewer: new() { TextScale = 3 }).Send("d", $"{Box}{Stage.Speech}<prompt/>").Settle();
        HashSet<int> seen = [];
        var presses = 0;
        for (; !stage.Answers.Any(); presses++)
        {
            seen.UnionWith(stage.LinesInView("d"));
            stage.Input.Confirm();
            stage.After();
        }

        Assert.Equal(stage["d"].Layout.Lines.Length, seen.Count);
        Assert.InRange(presses, 2, 4);
    }

    [Fact]
    public void A_typewriter_follows_its_own_end_and_a_press_that_completes_it_skips_no_text()
    {
        var markup = $"{Box}<typewriter speed=10>{Stage.Speech} {Stage.Speech}<prompt/>";
        var stage = new Stage(viewer: new() { TextScale = 3 }).Send("d", markup);
        stage.After(4);
        var typing = stage["d"].Layout.Clusters[380].Line;
        var inView = stage.LinesInView("d").ToArray();
        Assert.Contains(typing, inView);
        Assert.DoesNotContain(0, inView);

        stage.Input.Confirm();
        stage.Messages[0] = stage.Messages[0] with { RevealCompletedAt = Draw.At(4) };
        var live = stage.After(5).Fingerprint();
        var replay = new Stage(viewer: stage.Frames.Viewer);
        replay.Messages.AddRange(stage.Messages);

        Assert.Equal(inView, stage.LinesInView("d"));
        Assert.Equal(live, replay.After(9).Fingerprint());
    }

    [Fact]
    public void A_long_message_that_does_not_wait_scrolls_through_its_duration_and_leaves_the_arrows_to_the_game()
    {
        var stage = new Stage(viewer: new() { TextScale = 3 }).Send("d", Box + Stage.Speech, seconds: 10);
        HashSet<int> seen = [];
        while (stage.Seconds < 9.5)
        {
            stage.After();
            seen.UnionWith(stage.LinesInView("d"));
        }

        Assert.Equal(stage["d"].Layout.Lines.Length, seen.Count);
        Assert.Equal((false, true), (stage.Input.Down(), stage.Input.PageUp()));
    }

    [Fact]
    public void A_HUD_makes_way_for_a_dialogue_and_comes_back_after_it()
    {
        var stage = new Stage(960, 720).SendHud().Settle();
        var before = stage["kill0"].ScreenBox;
        stage.Send("d", "[role dialogue]Well?" + Stage.Choices(2)).Settle();

        Assert.All(stage.Frames.Shown, shown => Assert.True(shown.IsVisible));
        Assert.True(stage["kill0"].ScreenBox.Max.Y < stage["d"].ScreenBox.Min.Y);
        Assert.True(stage["kill2"].ScreenBox.Max.Y <= stage["kill1"].ScreenBox.Min.Y);

        stage.Messages.RemoveAt(stage.Messages.Count - 1);
        stage.After();
        Assert.Equal(before, stage["kill0"].ScreenBox);
    }

    [Fact]
    public void A_toast_makes_way_for_a_status_bar_on_a_phone()
    {
        var stage = new Stage(1170, 2532, Stage.Phone).Send("toast", "[role toast]Quest added: The Crown", 9);
        stage.Send("bar", "[role status]Ashen King <bar value=7 width=110/>").Settle();

        Assert.True(stage["toast"].ScreenBox.Min.Y > stage["bar"].ScreenBox.Max.Y);
    }

    [Fact]
    public void A_row_that_waits_is_never_hidden_by_max()
    {
        var stage = new Stage().Send("invite", "[stack feed max=2]Join? <choice id=yes>Yes</choice>");
        stage.Send("a", "[stack feed max=2]A").Send("b", "[stack feed max=2]B").Send("c", "[stack feed max=2]C").Settle();

        Assert.Equal(["invite", "c"], stage.Frames.Shown.Where(shown => shown.IsVisible).Select(shown => shown.Message.Id));
    }

    [Fact]
    public void A_question_with_no_room_takes_no_input_until_it_shows()
    {
        var tall = Box + Stage.Speech + Stage.Choices(20);
        var stage = new Stage().Send("old", tall).Send("new", tall).Settle();
        Assert.False(stage["old"].IsVisible);

        stage.Messages.RemoveAt(1);
        stage.After(0.01);
        stage.Input.PointerPress(Stage.Middle(stage.BoxOfChoice("old", 0)).X, Stage.Middle(stage.BoxOfChoice("old", 0)).Y);

        Assert.True(stage["old"].IsVisible);
        Assert.Empty(stage.Sent);
    }

    [Theory]
    [InlineData("[role dialogue]")]
    [InlineData("[anchor BOTTOM_CENTER][bg][scale 0.7]")]
    public void On_a_phone_text_is_16_CSS_pixels_and_a_choice_44(string look)
    {
        var stage = new Stage(1170, 2532, Stage.Phone).Send("d", look + Stage.Speech + Stage.Choices(3)).Settle();

        Assert.True(stage["d"].Layout.PixelsPerUnit * TextMetrics.Em / 3 >= 16);
        Assert.All(stage["d"].Waiting.Question.Areas, area => Assert.True(area.Box.Size.Y / 3 >= 43.99));
    }

    [Fact]
    public void A_choice_is_picked_on_release_and_a_swipe_that_starts_on_it_scrolls()
    {
        var stage = new Stage(1170, 2532, Stage.Phone).Send("d", "[role dialogue]Where?" + Stage.Choices(20)).Settle();
        stage.Swipe(Stage.Middle(stage.BoxOfChoice("d", 5)), down: -600);
        Assert.DoesNotContain(stage["d"].Waiting.Question.Areas, area => area.Choice == 0);

        var at = Stage.Middle(stage.BoxOfChoice("d", 9));
        stage.Input.PointerDown(at.X, at.Y);
        stage.Input.PointerCancel();
        stage.Input.PointerUp(at.X, at.Y);
        stage.Input.PointerDown(at.X, at.Y);
        Assert.Empty(stage.Sent);

        stage.Input.PointerUp(at.X + 5, at.Y + 5);
        Assert.Equal("10", Assert.Single(stage.Answers).Choice);
    }

    [Fact]
    public void A_finger_that_went_down_on_one_question_does_not_answer_the_next()
    {
        var stage = new Stage().Send("first", "[role dialogue]One" + Stage.Choices(2)).Settle();
        var at = Stage.Middle(stage.BoxOfChoice("first", 0));
        stage.Input.PointerDown(at.X, at.Y);
        stage.Messages.Clear();
        stage.Send("second", "[role dialogue]Two" + Stage.Choices(2)).Settle();

        stage.Input.PointerUp(at.X, at.Y);

        Assert.Empty(stage.Sent);
    }
}
