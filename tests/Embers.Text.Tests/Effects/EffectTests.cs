using System.Numerics;
using static Embers.Text.GlyphField;

namespace Embers.Text.Tests;

public class EffectTests
{
    [Theory]
    [InlineData("<wave a=2>", "Y", -2, 2)]
    [InlineData("<wave a=2>", "X", 0, 0)]
    [InlineData("<shake a=2>", "X", -1.2, 1.2)]
    [InlineData("<shake a=2>", "Y", -1.2, 1.2)]
    [InlineData("<bounce a=2>", "Y", -5, 0)]
    [InlineData("<circle radius=3>", "X", -3, 3)]
    [InlineData("<pend a=90>", "Rotation", -1.571, 1.571)]
    [InlineData("<pend a=90 r=7>", "Y", -10, 0)]
    [InlineData("<swing>", "Rotation", -0.5, 0.5)]
    [InlineData("<swing>", "X", 0, 0)]
    [InlineData("<fade a=0.2>", "Alpha", 0.2, 1)]
    [InlineData("<pulse base=0.5>", "Green", 0.5, 0.95)]
    [InlineData("<pulse base=0.5><color 0000FF>", "Red", 0, 0)]
    [InlineData("<rainbow>", "Red", 0.27, 1)]
    [InlineData("<color FFFFFF80><rainbow>", "Alpha", 0.502, 0.502)]
    [InlineData("<grad from=000000 to=FFFFFF f=1 sp=20>", "Blue", 0, 1)]
    [InlineData("<appear drop>", "Alpha", 0, 1)]
    public void An_effect_takes_a_field_over_this_range(string tag, string field, double least, double most)
    {
        var track = Frame.Track(tag + "x", Enum.Parse<GlyphField>(field));

        Assert.Equal(least, track.Min(), 0.06);
        Assert.Equal(most, track.Max(), 0.06);
    }

    [Fact]
    public void A_wave_is_a_sine_that_steps_from_glyph_to_glyph()
    {
        var y = Frame.Of("<wave a=3 f=2 w=1.5>" + new string('x', 37) + "</wave>plain", 0.4)[Y].ToArray();

        Assert.All(y[..37].Index(), each =>
            Assert.Equal(3 * Math.Sin(Math.Tau * ((0.8 / 1.4) - (each.Index * 0.1275))), each.Item, 0.002));
        Assert.Equal(new float[5], y[37..]);
    }

    [Fact]
    public void A_circle_keeps_its_radius() =>
        Assert.All(Frame.Track("<circle a=2>x", X).Zip(Frame.Track("<circle a=2>x", Y)), at =>
            Assert.Equal(2, new Vector2(at.First, at.Second).Length(), 0.01));

    [Fact]
    public void A_bounce_dies_away()
    {
        var y = Frame.Track("<bounce>x", Y)[..160];
        var peaks = Enumerable.Range(1, 158).Where(i => y[i] < y[i - 1] && y[i] <= y[i + 1]).Select(i => Math.Round(-y[i], 1));

        Assert.Equal([2.5, 0.7, 0.2], peaks, (a, b) => Math.Abs(a - b) < 0.11);
    }

    [Fact]
    public void A_wiggle_goes_the_way_of_its_code_point()
    {
        var glyphs = Frame.Of("<wiggle w=0>aab", 0.25);

        Assert.Equal((glyphs[X][0], glyphs[Y][0]), (glyphs[X][1], glyphs[Y][1]));
        Assert.NotEqual(glyphs[X][0], glyphs[X][2]);
        Assert.Equal(0.8, new Vector2(glyphs[X][2], glyphs[Y][2]).Length(), 0.01);
    }

    [Fact]
    public void Turbulence_is_smooth_and_a_shake_is_not()
    {
        var drift = Frame.Track("<turb a=2>x", Y);

        Assert.InRange(drift.Max() - drift.Min(), 2, 4);
        Assert.InRange(drift.LargestStep(), 0, 0.1);
        Assert.InRange(Frame.Track("<shake a=2>x", Y).LargestStep(), 1, 3);
    }

    [Fact]
    public void A_marquee_goes_left_and_comes_round_unseen()
    {
        var x = Frame.Track("<scroll>0123456789", X, 3);
        var alpha = Frame.Track("<scroll>0123456789", Alpha, 3);

        Assert.Equal((0, 1), (x[0], alpha[0]));
        Assert.All(Enumerable.Range(1, 599), i => Assert.True(x[i] < x[i - 1] || alpha[i] + alpha[i - 1] < 0.1));
        Assert.Contains(x, offset => offset > 30);
    }

    [Fact]
    public void A_gradient_is_one_ramp_under_nested_tags()
    {
        var glyphs = Frame.Of("<grad from=FF0000 to=0000FF><b>ab</b>cd</grad>");

        Assert.Equal(Frame.Of("<grad from=FF0000 to=0000FF>abcd")[Blue].ToArray(), glyphs[Blue].ToArray());
        Assert.Equal((Vector3.UnitX, Vector3.UnitZ), (glyphs.ColorOf(0), glyphs.ColorOf(3)));
        Assert.Equal(Vector3.UnitX, Frame.Of("<grad from=FF0000>a</grad>").ColorOf(0));
    }

    [Theory]
    [InlineData("from=000000 to=FF0000 sp=2", "0 1 0 1 0")]
    [InlineData("colors=000000,FF0000,FF0000 sp=3 uni", "0 1 1 0 1")]
    [InlineData("from=000000 via=FF0000 to=000000 sp=3", "0 1 0 1 0")]
    [InlineData("from=00FF00 to=0000FF hue sp=3", "0 0 0 0 0")]
    [InlineData("from=FF0000 to=00FF00 hue sp=3", "1 1 0 1 1")]
    public void A_gradient_has_these_reds(string values, string reds) =>
        Assert.Equal(reds, string.Join(' ', Frame.Of($"<grad {values}>abcde")[Red].ToArray().Select(red => MathF.Round(red, 2))));

    [Theory]
    [InlineData("<c FF0000>a<c 0000FF>b<c FF0000>c</c>d", "1 0 1 0")]
    [InlineData("<grad from=F00 to=F00>a<grad from=00F to=00F>b<grad from=F00 to=F00>c", "1 0 1")]
    public void The_innermost_paint_wins(string markup, string reds) =>
        Assert.Equal(reds, string.Join(' ', Frame.Of(markup)[Red].ToArray()));

    [Fact]
    public void A_halo_takes_the_colour_that_its_glyph_ends_with()
    {
        var glyphs = Frame.Of("<neon r=4 i=2><rainbow>a b", 0.7);

        Assert.Equal([0, 2], glyphs.Layers.ToArray().Select(entry => entry.Glyph));
        Assert.Equal(new GlyphLayer(new(glyphs.ColorOf(2), 2)) { Glow = 6, Falloff = 2 }, glyphs.Layers[1].Layer);
    }

    [Fact]
    public void An_outline_and_a_shadow_take_their_values()
    {
        var glyphs = Frame.Of("<outline width=2 color=FF0000 alpha=0.5>a</outline><shadow x=1 y=2 g=1 a=0.25>b");

        Assert.Equal((0, new GlyphLayer(new(1, 0, 0, 0.5f)) { Grow = 2 }), Assert.Single(glyphs.Layers.ToArray()));
        Assert.Equal([null, new ShadowStyle(new(1, 2), Vector3.UnitY, 0.25f)], glyphs.Shadows);
    }

    [Fact]
    public void A_glitch_tears_a_glyph_into_bands_that_cover_it()
    {
        var glyphs = Frame.Of("<glitch s=1 slices=3>a", 1);
        var bands = glyphs.Layers.ToArray().Select(entry => entry.Layer).ToArray();

        Assert.Equal((1, 3, 0, 0), (glyphs[Torn][0], bands.Length, bands[0].MaskTop, bands[2].MaskBottom));
        Assert.All([1, 2], i => Assert.Equal(1, bands[i].MaskTop + bands[i - 1].MaskBottom, 0.0001));
        Assert.All([1, 2], i => Assert.True(bands[i].X * bands[i - 1].X < 0));
        Assert.InRange(Frame.Track("<glitch s=0.3>a", Torn).Average(), 0.15, 0.45);
    }

    [Theory]
    [InlineData("<typewriter speed=100>abcd", 0.25, "abc_")]
    [InlineData("<typewriter speed=0>abcd", 0, "abcd")]
    [InlineData("<typewriter speed=100>one<br>two", 0.45, "one\nt__")]
    [InlineData("<type speed=100>ab</type> x <type speed=100>cd", 0.25, "ab x c_")]
    [InlineData("<type speed=100>a<type speed=1000>bc</type>de", 2.15, "abcd_")]
    [InlineData("<typewriter speed=100 pause=500>a, b", 0.65, "a,__")]
    [InlineData("<typewriter speed=1 pause=500>Ask Dr. Vale, e.g. now", 0.4, "Ask Dr. Vale,_________")]
    [InlineData("<typewriter speed=1 pause=500>Mrs. Li of St. Ives. Go", 0.4, "Mrs. Li of St. Ives.___")]
    [InlineData("<typewriter speed=1 pause=500>At last. Go", 0.4, "At last.___")]
    [InlineData("<typewriter speed=100 pause=500>3.14", 0.35, "3.14")]
    [InlineData("<typewriter speed=1 pause=500>“Go.” Now", 0.4, "“Go.”____")]
    [InlineData("<typewriter speed=1 pause=500>(Why?!) No", 0.4, "(Why?!)___")]
    [InlineData("<typewriter speed=1 pause=500>„Los!“ rief", 0.4, "„Los!“_____")]
    [InlineData("<typewriter speed=1 pause=500>« Va ! » dit", 0.4, "« Va ! »____")]
    [InlineData("<typewriter speed=1 pause=500>「行け。」次", 0.4, "「行け。」_")]
    [InlineData("<typewriter speed=1 pause=500>好。“走”", 0.4, "好。___")]
    [InlineData("<typewriter speed=1 pause=500>\"Hi\" & 5% dogs' ア・イ", 0.4, "\"Hi\" & 5% dogs' ア・イ")]
    [InlineData("<typewriter><wait ms=500/>a", 0.49, "_")]
    [InlineData("<typewriter speed=100 loop resetDelay=1>abc", 1.25, "abc")]
    [InlineData("<typewriter speed=100 loop resetDelay=1>abc", 1.45, "ab_")]
    [InlineData("<obfuscate>αβ γ", 9, "?? ?")]
    [InlineData("§kαβ§rγ", 9, "??γ")]
    [InlineData("<obfuscate mode=reveal speed=100>αβγδε", 0.25, "αβ???")]
    [InlineData("<obfuscate mode=hide speed=100 direction=right>αβγδε", 0.25, "αβγ??")]
    [InlineData("<obfuscate mode=reveal speed=100 direction=center>αβγδε", 0.35, "?βγδ?")]
    [InlineData("<obfuscate mode=reveal speed=100 direction=edges>αβγδε", 0.15, "α???ε")]
    [InlineData("<obfuscate mode=reveal direction=random>αβγδε", 1, "αβγδε")]
    [InlineData("<appear step=100>abc", 0.15, "ab_")]
    public void A_reveal_shows_this_much(string markup, double seconds, string visible) =>
        Assert.Equal(visible, Frame.Visible(markup, seconds));

    [Theory]
    [InlineData("drop", "Y", 0)]
    [InlineData("slide", "X", 0)]
    [InlineData("pop", "Scale", 1)]
    public void An_entrance_starts_when_its_glyph_is_typed_and_ends_at_rest(string style, string field, float rest)
    {
        var track = Frame.Track($"<typewriter speed=1000><appear {style} ms=500>ab", Enum.Parse<GlyphField>(field), glyph: 1);

        Assert.NotEqual(rest, track[105], 0.1);
        Assert.All(track[150..], value => Assert.Equal(rest, value));
    }

    [Fact]
    public void Waits_hold_events_apart() => Assert.Equal(
        [("x", 0.52), ("y", 1.02)],
        Frame.Chain(Message.FromMarkup("<typewriter><wait ms=500/>a<event id=x/><wait ms=500/><event id=y/>b")).Reveal.Events);
}
