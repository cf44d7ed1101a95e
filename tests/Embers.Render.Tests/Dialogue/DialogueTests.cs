using System.Numerics;
using Embers.Text;

namespace Embers.Render.Tests;

public class DialogueTests
{
    [Fact]
    public void The_panel_stays_up_from_an_answer_until_the_next_line_and_goes_if_none_comes()
    {
        var stage = new Stage().Send("one", "[role dialogue]One<prompt/>").Settle();
        stage.Input.Confirm();
        stage.Messages.Clear();
        Assert.Contains(stage.After(0.1).Quads.ToArray(), IsOpaquePanel);
        Assert.False(stage.Input.IsWaiting);

        stage.After(0.1);
        stage.Send("two", "[role dialogue][fade in=10]Two<prompt/>");
        Assert.Contains(stage.After(0.01).Quads.ToArray(), IsOpaquePanel);
        Assert.Equal("two", Assert.Single(stage.Frames.Shown).Message.Id);

        stage.Input.Confirm();
        stage.Messages.Clear();
        stage.After(0.1);
        Assert.True(stage.After(0.5).Quads.IsEmpty);

        static bool IsOpaquePanel(Quad quad) => quad.Across.X > 800 && quad.Stroke == 0 && quad.Color >> 24 > 0xF0;
    }

    [Fact]
    public void A_bubble_follows_its_point_with_no_allocation_and_hides_off_the_screen()
    {
        var stage = new Stage().Send("b", "[attach npc:7]Over here!<prompt/>");
        var point = new Vector2(300, 400);
        stage.Frames.Locate = name => name == "npc:7" ? point : null;
        stage.Settle();

        Assert.Equal(0, AllocatedByFrames(stage, between: () => point.X += 3.3f));
        var tail = stage.After().Quads.ToArray().MaxBy(quad => quad.Bounds.Max.Y).Bounds;
        Assert.InRange(Vector2.Distance(point, new(Stage.Middle(tail).X, tail.Max.Y)), 0, 3);

        point = new(5, 5);
        stage.After();
        Assert.True(stage.IsOnScreen(stage["b"].ScreenBox) && stage["b"].Tail.Value.IsAbove);

        point = new(-1, 400);
        Assert.True(stage.After().Quads.IsEmpty);
        Assert.False(stage.Input.Confirm());
    }

    [Fact]
    public void Where_no_game_gives_points_a_bubble_still_shows() =>
        Assert.False(new Stage().Send("b", "[attach npc:7]Over here!").After().Quads.IsEmpty);

    [Fact]
    public void A_steady_frame_of_every_kind_of_dialogue_allocates_nothing()
    {
        using var pack = new TestPack();
        pack.Image("a/textures/face.png", "rg");
        var stage = new Stage(1170, 2532, Stage.Phone, pack.Options()).SendHud().Send("toast", "[role toast]Saved", 99);
        stage.Send("vote", "[role toast][vote]Go?<br><choice id=a>Yes</choice>");
        stage.Send("d", $"[speaker name=Ada portrait=a:face]<typewriter speed=1>{Stage.Speech}<input/>{Stage.Choices(20)}")
            .Settle();
        stage.Input.Type("Bo");
        stage.After();

        Assert.Equal(0, AllocatedByFrames(stage, between: () => { }));
    }

    [Fact]
    public void A_field_draws_and_sends_what_fits_of_what_is_typed()
    {
        var stage = new Stage().Send("d", "[role dialogue]Name? <input max=4/>").Settle();
        var empty = stage.After().Fingerprint();
        stage.Input.Confirm();
        Assert.False(stage.Input.PointerPress(5, 5));
        Assert.Empty(stage.Sent);

        stage.Input.Type(" Zoe\u0308\n👨‍👩‍👧 and more");
        Assert.Equal("Zoe\u0308👨‍👩‍👧", stage.Input.Text);
        stage.Input.Backspace();
        Assert.NotEqual(empty, stage.After().Fingerprint());
        stage.Input.Confirm();

        Assert.Equal(new AnswerInput("d", 1) { Text = "Zoe\u0308" }, Assert.Single(stage.Sent));
        Assert.False(stage.Input.Type("x"));
    }

    [Fact]
    public void A_field_under_right_to_left_text_is_at_the_right()
    {
        var layout = Draw.Layout("[role dialogue]ما اسمك؟<br><input max=4/>");

        Assert.Equal(layout.Width, layout.FieldBox.Right, tolerance: 0.01f);
    }

    [Fact]
    public void A_vote_draws_its_counts_and_takes_no_input_from_one_who_has_voted()
    {
        var stage = new Stage().Send("v", "[role notice][vote]Go?" + Stage.Choices(2)).Settle();
        string Tally(VoteTally votes)
        {
            stage.Messages[0] = stage.Messages[0] with { Votes = votes };
            return stage.After(5).Fingerprint();
        }

        Assert.NotEqual(Tally(new([1, 1])), Tally(new([2, 2])));
        Assert.True(stage.Input.IsWaiting);

        Tally(new([2, 3], "2"));
        Assert.Equal((false, 1), (stage.Input.Confirm(), stage["v"].Waiting.Question.Focus.Index));
        Assert.Empty(stage.Sent);
    }

    [Fact]
    public void The_game_hears_how_late_an_event_is_and_that_a_line_has_left_before_the_next_one_starts()
    {
        List<string> heard = [];
        var stage = new Stage(options: new()
        {
            OnTimedEvent = (_, id, late) => heard.Add($"{id} {late.TotalMilliseconds}"),
            OnLeave = message => heard.Add($"{message.Id} left"),
        });
        stage.Send("one", "<event id=vo_01/><wait ms=500/><event id=sigh/>One").After(2);
        stage.Messages.Clear();
        stage.Send("two", "<event id=vo_02/>Two", seconds: 1).After(0.125);
        stage.Messages[0] =
            stage.Messages[0] with { Message = Message.FromMarkup("<event id=vo_03/>"), RevealedFrom = Draw.At(2.125) };
        stage.After(0);
        stage.After(1);

        Assert.Equal(["vo_01 2000", "sigh 1500", "one left", "vo_02 125", "two left", "vo_03 0", "two left"], heard);
    }

    // A collection that another thread starts can add to this thread's count, so the least of a few runs counts.
    private static long AllocatedByFrames(Stage stage, Action between) => Enumerable.Range(0, 5).Min(run =>
    {
        var screen = stage.Screen;
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var frame = 0; frame < 20; frame++)
        {
            between();
            stage.Frames.Build(screen, Draw.At(stage.Seconds + (frame / 1000.0)), stage.Width, stage.Height);
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
