using Embers.Testing;
using Embers.Text;

namespace Embers.Render.Tests;

public class ElementTests
{
    [Theory]
    [InlineData("<timer/>", 0, "20:00")]
    [InlineData("<timer/>", 0.99, "20:00")]
    [InlineData("<timer/>", 601, "9:59")]
    [InlineData("<timer/>", 1199.99, "0:01")]
    [InlineData("<timer up/>", 61.9, "1:01")]
    [InlineData("<timer format=h:mm:ss/>", 1, "0:19:59")]
    [InlineData("<timer format=s.f/>", 1190.25, "9.8")]
    [InlineData("<timer up format=mm:ss.fff/>", 5.125, "00:05.125")]
    [InlineData(@"<timer format='m\m s\s'/>", 55, "19m 5s")]
    public void A_timer_reads_as_its_format_says(string markup, double second, string text)
    {
        string said = null;
        var frames = new FrameBuilder(new() { OnText = (_, spoken) => said = spoken });

        frames.Build(Draw.Screen(markup, 20 * 1200), Draw.At(second), Draw.Width, Draw.Height);

        Assert.Equal(text, said);
    }

    [Fact]
    public void A_timers_digits_change_and_nothing_beside_them_moves()
    {
        var frames = new FrameBuilder();
        var screen = Draw.Screen("[shadow false][bg]<timer/> left", 20 * 200);
        var lists = Enumerable.Range(0, 100).Select(second =>
        {
            var list = frames.Build(screen, Draw.At(second), Draw.Width, Draw.Height);
            return (Panel: list.Quads[0], Last: list.Quads[^1], Hash: list.Fingerprint());
        }).ToArray();

        Assert.Single(lists.DistinctBy(list => (list.Panel, list.Last)));
        Assert.Equal(100, lists.DistinctBy(list => list.Hash).Count());
    }

    [Theory]
    [InlineData(599)]
    [InlineData(601)]
    public void A_timer_that_gains_or_loses_a_digit_draws_as_it_would_afresh(double second)
    {
        var screen = Draw.Screen("<timer/> <timer up/>", 20 * 1200);
        var frames = new FrameBuilder();
        frames.Build(screen, Draw.At(600), Draw.Width, Draw.Height);

        Assert.Equal(
            new FrameBuilder().Build(screen, Draw.At(second), Draw.Width, Draw.Height).Fingerprint(),
            frames.Build(screen, Draw.At(second), Draw.Width, Draw.Height).Fingerprint());
    }

    [Theory]
    [InlineData("<bar value=30 max=120/>", 0.25)]
    [InlineData("<bar value=500/>", 1)]
    [InlineData("<bar timer/>", 0.6)]
    public void A_bar_is_as_full_as_its_value_or_its_time(string markup, double share)
    {
        var quads = Draw.Quads(markup, 4, ticks: 200);

        Assert.Equal(share, quads[^1].Across.X / quads[1].Across.X, 0.001);
        Assert.Equal(quads[1].Origin, quads[^1].Origin);
    }

    [Theory]
    [InlineData(" ")]
    [InlineData("<br>")]
    public void A_bar_fills_from_the_right_in_right_to_left_text_and_is_never_wider_than_the_screen(string gap)
    {
        var quads = Draw.Quads($"الصحة{gap}<bar value=30 width=5000/>");

        Assert.Equal(quads[1].Bounds.Max.X, quads[2].Bounds.Max.X, 0.01);
        Assert.InRange(quads[0].Bounds.Size.X, Draw.Width - 20, Draw.Width);
    }

    [Fact]
    public void A_changed_argument_eases_the_bar_and_restarts_nothing()
    {
        var player = new Player("");
        var message = Message.FromMarkup("<bar value={hp}/><typewriter><event id=once/>{hp} left", null, ("hp", "20"));
        player.Messages = [player.Messages[0] with { Message = message }];
        var glyphs = player.See(5).Quads.Length;
        player.Messages = [player.Messages[0].Changed(message.WithArguments(("hp", "80")), Draw.At(5))];

        float[] shares = [.. new[] { 5, 5.1, 5.2, 5.4 }.Select(second => player.See(second).Quads.ToArray())
            .Select(quads => MathF.Round(quads[2].Across.X / quads[1].Across.X, 2))];

        Assert.Equal([0.2f, 0.55f, 0.72f, 0.8f], shares, (one, other) => Math.Abs(one - other) < 0.011);
        Assert.Equal(glyphs, player.See(5).Quads.Length);
        Assert.Equal(["once"], player.Events);
    }

    [Fact]
    public void Spans_of_all_sizes_share_a_baseline_and_a_line_is_as_tall_as_its_largest()
    {
        const string Markup = "[shadow false]H<size 2>H</size><br><size 0.5>H";
        var layout = Draw.Layout(Markup);
        var quads = Draw.Quads(Markup);

        Assert.Equal(18 + 4.5, layout.Height);
        Assert.Equal([1, 2, 0.5f], layout.Clusters.Where(c => !c.IsBlank).Select(c => c.Width / layout.Clusters[0].Width));
        Assert.Equal(quads[0].Bounds.Max.Y, quads[1].Bounds.Max.Y, 0.01);
    }

    [Theory]
    [InlineData("[width 100]a", 100, 1)]
    [InlineData("[width 100]some words that do not fit on one line", 100, 2)]
    [InlineData("[width 9000]a", 312, 1)]
    public void A_box_keeps_its_width_as_far_as_the_screen_allows(string markup, float width, int lines) =>
        Assert.Equal((width, lines), (Draw.Layout(markup).Width, Draw.Layout(markup).Lines.Length));

    [Fact]
    public void A_nine_slice_frame_keeps_its_edge_at_any_size()
    {
        using var pack = FramePack();
        var options = new RenderOptions { Assets = new([pack.Path]) };

        foreach (var width in new[] { 20, 250 })
        {
            var pixels = Draw.Pixels($"[bg texture=a:frame slice=2][width {width}]\u00A0", 0, options);
            var (left, top, right, bottom) = Draw.Ink(pixels);
            var across = pixels.AsSpan(((top + bottom) / 2 * Draw.Width) + left, right - left).ToArray();

            Assert.Equal(8, across.Count(pixel => pixel == 0xFF0000FF));
            Assert.Equal(across.Length - 8, across.Count(pixel => pixel == 0xFFFF0000));
        }
    }

    [Fact]
    public void A_steady_frame_with_every_element_allocates_nothing()
    {
        using var pack = FramePack();
        string[] markups =
        [
            "[stack top]<size 2>Boss</size> <bar value=40 notches=4/> <bar timer/> <timer/> <timer up format=mm:ss.ff/>",
            "[stack top max=2]<wave>Row",
            "[stack top max=2]Go on<prompt/>",
            "[anchor BOTTOM_LEFT][bg texture=a:frame slice=2][width 150]<type>Well?<br><choice a>A<br><choice id=b disabled>B",
            "[anchor MIDDLE]<choice a>A</choice> <choice b>B</choice>",
        ];
        var screen = new Screen("p", Draw.Start, [.. markups.Select((markup, i) =>
            new ScreenMessage($"m{i}", Message.FromMarkup(markup), Draw.Start, Draw.At(500)) { Bars = new(Draw.At(21), [1]) })]);
        screen = screen with { Messages = [.. screen.Messages.Skip(1), screen.Messages[0]] };
        var frames = new FrameBuilder(new() { Assets = new([pack.Path]), OnText = (_, _) => { }, OnEvent = (_, _) => { } });
        void Play(int first, int count)
        {
            for (var frame = first; frame < first + count; frame++)
            {
                frames.Input.PointerMove(frame, 0);
                frames.Build(screen, Draw.At(frame / 30.0), 1280, 720);
            }
        }

        Play(0, 600);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Play(600, 300);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>A pack with a blue texture of 8 by 8, whose outer two texels are red.</summary>
    private static Scratch FramePack()
    {
        var pack = new Scratch();
        using var bitmap = new SkiaSharp.SKBitmap(8, 8);
        bitmap.Erase(SkiaSharp.SKColors.Red);
        bitmap.Erase(SkiaSharp.SKColors.Blue, new(2, 2, 6, 6));
        using var png = bitmap.Encode(SkiaSharp.SKEncodedImageFormat.Png, 100);
        File.WriteAllBytes(pack.Write("assets/a/textures/frame.png", ""), png.ToArray());
        return pack;
    }
}
