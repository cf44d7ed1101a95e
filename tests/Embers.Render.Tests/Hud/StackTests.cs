using Embers.Text;

namespace Embers.Render.Tests;

public class StackTests
{
    [Theory]
    [InlineData("TOP_LEFT", 1)]
    [InlineData("MIDDLE", 1)]
    [InlineData("BOTTOM_RIGHT", -1)]
    public void Rows_go_away_from_their_anchor_in_the_order_of_opening(string anchor, int direction)
    {
        var rows = Panels([.. Enumerable.Range(0, 3).Select(i => Row(i, $"[anchor {anchor}][stack a gap=3]", 0))], 1);

        Assert.Equal([0, 1, 2], rows.Keys);
        Assert.All([0, 1], i => Assert.Equal(rows[i].Size.Y + 6, (rows[i + 1].Min.Y - rows[i].Min.Y) * direction));
    }

    [Theory]
    [InlineData("TOP_CENTER", 0.75f)]
    [InlineData("MIDDLE_LEFT", 1)]
    [InlineData("BOTTOM_RIGHT", 2)]
    public void Rows_slide_and_never_overlap_as_they_come_and_go(string anchor, float textScale)
    {
        string[] texts = ["Plain", "two<br>lines", "مرحبا أيها", "ผู้เล่นที่นี่", "<size 2>Big"];
        var frames = new FrameBuilder(new() { Viewer = new() { TextScale = textScale } });
        ScreenMessage[] rows = [.. Enumerable.Range(0, 10).Select(i =>
            Row(i, $"[anchor {anchor}][stack a max=3]", i * 0.4, (i * 0.4) + 0.7 + (i * 7 % 5 * 0.4), texts[i % 5]))];
        var before = new SortedDictionary<int, Bounds>();
        var slid = 0;
        for (var frame = 0; frame < 700; frame++)
        {
            var panels = Panels(rows, frame / 100.0, frames);
            foreach (var (row, box) in panels)
            {
                Assert.DoesNotContain(panels, other => other.Key != row && other.Value.Overlaps(box));
                var step = before.TryGetValue(row, out var earlier) ? Math.Abs(box.Min.Y - earlier.Min.Y) : 0;
                Assert.InRange(step, 0, 8 * textScale);
                slid += step > 0 ? 1 : 0;
            }

            before = panels;
        }

        Assert.InRange(slid, 100, int.MaxValue);
    }

    [Fact]
    public void Past_the_limit_the_oldest_are_hidden_and_come_back_when_there_is_room()
    {
        ScreenMessage[] rows = [Row(0, "[stack a max=2]", 0), Row(1, "[stack a max=2]", 0), Row(2, "[stack a max=2]", 1, 3)];

        Assert.Equal([1, 2], Panels(rows, 2).Keys);
        Assert.Equal([0, 1], Panels(rows, 3).Keys);
    }

    [Fact]
    public void Rows_that_do_not_fit_on_the_screen_are_hidden_oldest_first()
    {
        var panels = Panels([.. Enumerable.Range(0, 40).Select(i => Row(i, "[stack a]", 0))], 1);

        Assert.Equal(Enumerable.Range(28, 12), panels.Keys);
        Assert.InRange(panels[39].Max.Y, 0, Draw.Height);
    }

    [Fact]
    public void Other_stacks_and_other_messages_take_no_room()
    {
        var panels = Panels([Row(0, "[stack a]", 0), Row(1, "[stack b]", 0), Row(2, "", 0)], 1);

        Assert.Single(panels.Values.Distinct());
    }

    [Fact]
    public void With_reduced_motion_rows_do_not_slide()
    {
        var frames = new FrameBuilder(new() { Viewer = new() { ReducedMotion = true } });
        ScreenMessage[] rows = [Row(0, "[stack a]", 0, 2), Row(1, "[stack a]", 0)];

        Assert.Equal(Panels(rows, 1, frames), Panels(rows, 1.9, frames));
    }

    /// <summary>Its panel tells which row it is by its hue, which no fade changes.</summary>
    private static ScreenMessage Row(int number, string settings, double from, double? to = null, string text = "Row") => new(
        $"row{number}",
        Message.FromMarkup($"{settings}[bg color=FF{number * 6:X2}00]{text}"),
        Draw.At(from),
        to is { } end ? Draw.At(end) : null);

    private static SortedDictionary<int, Bounds> Panels(ScreenMessage[] rows, double seconds, FrameBuilder frames = null)
    {
        var list = (frames ?? new()).Build(new("p", Draw.Start, [.. rows]), Draw.At(seconds), Draw.Width, Draw.Height);
        var panels = list.Quads.ToArray().Where(quad => (byte)quad.BottomColor > 100);
        return new(panels.ToDictionary(
            quad => (int)Math.Round((byte)(quad.Color >> 8) * 255.0 / (byte)quad.Color / 6), quad => quad.Bounds));
    }
}
