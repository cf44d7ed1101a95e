using Embers.Text;

namespace Embers.Render.Tests;

public class FrameTests
{
    internal static readonly string Everything =
        "[bg bordercolor=gold][rock][breathe][vibrate][fade in=5 out=5]<u><s>lines</s></u> 🔥<item id=a:b count=2/> "
        + string.Concat(new EffectRegistry().All.Select(effect => $"<{effect.Name}>{effect.Name}</{effect.Name}> "));

    [Fact]
    public void A_steady_frame_allocates_nothing_and_takes_few_draw_calls()
    {
        var frames = new FrameBuilder(new() { OnEvent = (_, _) => { }, OnSound = (_, _) => { }, OnText = (_, _) => { } });
        var screen = Draw.Screen(Everything);
        for (var frame = 0; frame < 1000; frame++)
        {
            frames.Build(screen, Draw.At(frame / 60.0), 1280, 720);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var batches = 0;
        for (var frame = 1000; frame < 1300; frame++)
        {
            batches = Math.Max(batches, frames.Build(screen, Draw.At(frame / 60.0), 1280, 720).Batches.Length);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.InRange(batches, 1, 12);
    }

    [Fact]
    public void A_frame_does_not_depend_on_the_frames_before_it()
    {
        var used = new FrameBuilder();
        var screen = Draw.Screen(Everything);
        used.Build(Draw.Screen("[scale 5]<neon>other glyphs 你好"), Draw.At(3), 800, 600);
        used.Build(screen, Draw.At(9), 320, 240);

        var fingerprint = used.Build(screen, Draw.At(1.234), 1280, 720).Fingerprint();

        Assert.Equal(new FrameBuilder().Build(screen, Draw.At(1.234), 1280, 720).Fingerprint(), fingerprint);
        Assert.NotEqual(used.Build(screen, Draw.At(1.3), 1280, 720).Fingerprint(), fingerprint);
    }

    [Fact]
    public void Underline_shadow_and_icon_appear_in_their_turn()
    {
        int Quads(double seconds) =>
            Draw.Quads("<typewriter speed=100><wait ms=100/><u>ab</u><item id=x:y/>c</typewriter>", seconds).Length;

        Assert.Equal([0, 4, 8, 10, 12], new[] { 0.05, 0.15, 0.25, 0.35, 0.45 }.Select(Quads));
    }

    [Fact]
    public void A_hidden_glyph_has_no_layers() =>
        Assert.Empty(Draw.Quads("<neon><outline><glitch s=1 c=1><typewriter><wait ms=500/>ab"));

    [Fact]
    public void Each_message_has_its_own_clock()
    {
        var typed = Message.FromMarkup("[shadow false]<typewriter speed=500>abcdef");
        var screen = new Screen("p", Draw.Start, [new("one", typed, Draw.At(0)), new("two", typed, Draw.At(1))]);

        Assert.Equal(3 + 1, new FrameBuilder().Build(screen, Draw.At(1.2), 640, 480).Quads.Length);
    }

    [Fact]
    public void A_fade_keeps_its_alpha_under_paint_is_continuous_and_ends_at_zero()
    {
        var frames = new FrameBuilder();
        var screen = Draw.Screen("[shadow false]<fade in=20 out=20><rainbow>x</rainbow></fade>", 60);
        var alpha = Enumerable
            .Range(0, 301)
            .Select(i => frames.Build(screen, Draw.At(i / 100.0), 640, 480).Quads is [var only] ? (int)(only.Color >> 24) : 0)
            .ToArray();

        Assert.Equal([0, 128, 255, 255, 128, 0], new[] { 0, 50, 100, 200, 250, 300 }.Select(i => alpha[i]));
        Assert.All(alpha.Zip(alpha.Skip(1)), pair => Assert.InRange(pair.First - pair.Second, -3, 3));
    }

    [Fact]
    public void A_span_has_its_own_fade_and_background()
    {
        var message = new MessageBuilder()
            .Append("a")
            .Open(style => style with { Fade = new(20, 0), Background = Background.Solid(new(255, 0, 0)) })
            .Append("b")
            .Build(settings: new() { Shadow = false });

        Assert.Equal(
            [0x80000080, 0xFFFFFFFF, 0x80808080],
            new FrameBuilder().Build(Draw.Screen(message), Draw.At(0.5), 640, 480).Quads.ToArray().Select(quad => quad.Color));
    }

    [Theory]
    [InlineData("rock")]
    [InlineData("breathe")]
    [InlineData("vibrate")]
    public void A_motion_moves_the_whole_message_unless_the_viewer_objects(string name)
    {
        Quad Panel(string markup, ViewerSettings viewer) => Draw.Quads(markup, 0.6, options: new() { Viewer = viewer })[0];
        var rest = Panel("[bg]Some words", new());

        Assert.NotEqual(rest, Panel($"[bg][{name}]Some words", new()));
        Assert.Equal(rest, Panel($"[bg][{name}]Some words", new() { ReducedMotion = true }));
        Assert.Equal(rest, Panel($"[bg][{name}]Some words", new() { DisabledEffects = [name] }));
    }

    [Fact]
    public void Settings_change_while_a_message_shows()
    {
        var frames = new FrameBuilder();
        var screen = Draw.Screen("<wave a=3>word");
        frames.Build(screen, Draw.At(0.3), 640, 480);

        frames.Viewer = new() { TextScale = 2, DisabledEffects = ["wave"] };

        Assert.Equal(
            new FrameBuilder().Build(Draw.Screen("[scale 2]word"), Draw.At(0.3), 640, 480).Fingerprint(),
            frames.Build(screen, Draw.At(0.3), 640, 480).Fingerprint());
    }

    [Fact]
    public void A_message_at_every_limit_draws_within_the_budget()
    {
        string[] names = ["neon r=8 i=", "outline width=", "wave a=", "glitch s=1 c="];
        var tags = string.Concat(Enumerable.Range(0, 256).Select(i => $"<{names[i % 4]}1.{i:000}>"));
        var message = Message.FromMarkup($"[scale 100]{tags}{new string('W', 65_536)}");
        var frames = new FrameBuilder(new() { GlyphBudget = 4096 });

        var list = frames.Build(Draw.Screen(message), Draw.At(1), 1280, 720);

        Assert.Equal(256, message.Spans[0].Style.Effects.Length);
        Assert.True(list.IsOverBudget);
        Assert.InRange(list.Quads.Length, 1, 4096);
        Assert.InRange(
            list.Quads.ToArray()
                .Sum(quad => quad.Bounds.Intersect(new(default, new(1280, 720))).Size is var size ? size.X * size.Y : 0),
            1,
            32 * 1280 * 720);
    }

    [Fact]
    public void A_huge_message_does_not_starve_a_small_one()
    {
        var screen = new Screen("p", Draw.Start,
            [
                new("big", Message.FromMarkup("[scale 0.1]" + new string('W', 60_000)), Draw.Start),
                new("small", Message.FromMarkup("<c 00FF00>ok"), Draw.Start),
            ]);

        Assert.Equal(
            2,
            new FrameBuilder().Build(screen, Draw.Start, 1280, 720).Quads.ToArray().Count(quad => quad.Color == 0xFF00FF00));
    }

    [Fact]
    public void Twenty_thousand_different_characters_pass_through_a_bounded_atlas()
    {
        var frames = new FrameBuilder();
        var drawn = 0;
        var pages = 0;
        for (var first = 0x4E00; first < 0x4E00 + 20_000; first += 500)
        {
            var text = string.Concat(Enumerable.Range(first, 500).Select(code => (char)code));
            drawn += frames.Build(Draw.Screen("[shadow false]" + text), Draw.Start, 1280, 720).Quads.Length;
            pages = Math.Max(pages, frames.Atlas.PageCount);
        }

        Assert.Equal(20_000, drawn);
        Assert.InRange(pages, 1, 32);
        Assert.True(frames.Atlas.Generation > 0, "The atlas never had to make room, so this proves nothing.");
    }
}
