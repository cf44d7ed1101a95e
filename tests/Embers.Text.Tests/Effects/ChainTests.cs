using static Embers.Text.GlyphField;

namespace Embers.Text.Tests;

public class ChainTests
{
    private static readonly ChainOptions Usual = new(EffectRegistry.Shared);

    public static TheoryData<string> Names => [.. new EffectRegistry().All.Select(effect => effect.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_effect_leaves_its_neighbours_alone_and_remembers_no_frame(string name)
    {
        var message = Message.FromMarkup($"abc<{name}>defghijklmnop</{name}>qrstuvwxyz");
        var chain = Frame.Chain(message);
        var plain = Frame.Of(message.PlainText);
        foreach (var seconds in new[] { 0.1, 7, 0.03, 0.5 })
        {
            chain.Run(new(seconds, seconds));
            var fresh = Frame.Of(message, seconds);
            foreach (var field in Enum.GetValues<GlyphField>())
            {
                Assert.Equal(fresh[field], chain.Glyphs[field]);
                Assert.Equal(plain[field][..3], fresh[field][..3]);
                Assert.Equal(plain[field][16..], fresh[field][16..]);
            }
        }
    }

    [Theory]
    [InlineData("wave", "Y")]
    [InlineData("turb", "X")]
    [InlineData("rainbow", "Red")]
    public void After_thirty_days_it_is_as_smooth_as_at_first(string name, string field)
    {
        float Step(double from) => Frame.Track($"<{name}>x", Enum.Parse<GlyphField>(field), from: from).LargestStep();

        Assert.Equal(1, Step(30 * 86_400) / Step(0), 0.15);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(86_400.77)]
    public void The_vector_chain_gives_what_the_plain_formulas_do(double seconds)
    {
        var ours = Frame.Of(Testing.ObjectPerGlyph.Tags + new string('x', 10_001), seconds);
        var plain = new Testing.ObjectPerGlyph(10_001, "id");
        plain.Run(seconds);

        Assert.All(plain.Glyphs, glyph =>
        {
            Assert.Equal(
                0,
                new System.Numerics.Vector2(ours[X][glyph.Index] - glyph.X, ours[Y][glyph.Index] - glyph.Y).Length(),
                0.0001);
            Assert.Equal(
                0,
                (ours.ColorOf(glyph.Index) - new System.Numerics.Vector3(glyph.Red, glyph.Green, glyph.Blue)).Length(),
                0.0001);
        });
    }

    [Fact]
    public void The_seed_comes_from_the_id()
    {
        float[] Shaken(string id) => Frame.Of(Message.FromMarkup("<shake>abcdef"), 1, id: id)[X].ToArray();

        Assert.Equal(Shaken("one"), Shaken("one"));
        Assert.NotEqual(Shaken("one"), Shaken("two"));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void With_reduced_motion_nothing_moves(string name) =>
        Assert.All(new[] { X, Y, Rotation, Scale }, field =>
            Assert.Single(
                Frame
                    .Track($"<{name}{(name == "appear" ? " drop" : "")}>x", field, options: Usual with { ReducedMotion = true })
                    .Distinct()));

    [Theory]
    [InlineData("<pulse f=9>", "Red")]
    [InlineData("<fade f=9>", "Alpha")]
    [InlineData("<glitch b=0.5>", "Alpha")]
    [InlineData("<rainbow f=50>", "Red")]
    [InlineData("<obfuscate>", "CodePoint")]
    public void With_no_flashing_nothing_changes_quickly(string tag, string field)
    {
        float Step(bool calm) =>
            Frame.Track(tag + "x", Enum.Parse<GlyphField>(field), options: Usual with { NoFlashing = calm }).LargestStep();

        Assert.InRange(Step(calm: true), 0, 0.01);
        Assert.True(Step(calm: false) > 0.05);
    }

    [Fact]
    public void An_effect_is_switched_off_by_any_of_its_names()
    {
        var glyphs = Frame.Of("<turb><typewriter><color red>abc", 0, Usual with { Disabled = ["Turbulence", "type"] });

        Assert.Equal((0, 1, 0x55 / 255f), (glyphs[Y][2], glyphs[Alpha][2], glyphs[Green][2]));
    }

    [Fact]
    public void A_third_partys_effect_gets_its_values_and_changes_glyphs()
    {
        var registry = new EffectRegistry();
        registry.Register(
            new("lift", "", [EffectParameter.Number("by", 1, 0, 9, "")], given => new Lift(given.Number("by")))
            {
                Aliases = ["up"],
            });
        var message = Message.FromMarkup("a<UP by=30>bc</lift>d", null, new MarkupOptions { Effects = registry });
        var glyphs = Frame.Of(message, 0, new(registry));

        Assert.Equal(["lift by=9"], message.Spans[1].Style.Effects.AsEnumerable());
        Assert.Equal([0, -9, -18, 0], glyphs[Y].ToArray());
        Assert.Equal((0.5f, (float)'B', 2), (glyphs[MaskTop][1], glyphs[CodePoint][1], glyphs.Layers.Length));
    }

    [Fact]
    public void An_effect_that_is_missing_or_throws_is_reported_and_left_out()
    {
        var registry = new EffectRegistry();
        var warnings = new List<string>();
        registry.Register(new("broken", "", [], _ => new Lift(float.NaN)));
        var chain = Frame.Chain(
            Message.FromMarkup("<absent><broken><color red>x</broken></absent>"),
            new(registry) { Warn = warnings.Add });

        chain.Run(default);
        chain.Run(default);

        Assert.Equal(0x55 / 255f, chain.Glyphs[Green][0]);
        Assert.Collection(
            warnings,
            first => Assert.Contains("no effect 'absent'", first),
            then => Assert.Contains("'broken' failed", then));
    }

    [Theory]
    [InlineData("wave")]
    [InlineData("GLOW")]
    [InlineData("b")]
    [InlineData("epic")]
    [InlineData("two words")]
    [InlineData("eta-x")]
    public void Built_in_and_malformed_names_are_refused(string name) =>
        Assert.Throws<EmbersException>(() => new EffectRegistry().Register(new(name, "", [], _ => new Lift(1))));

    [Fact]
    public void Threads_may_register_at_once()
    {
        var registry = new EffectRegistry();
        Parallel.For(0, 100, i => registry.Register(new($"e{i}", "", [], _ => new Lift(1))));

        Assert.Equal(121, registry.All.Length);
    }

    private sealed class Lift(float by) : IGlyphEffect
    {
        public void Apply(ref Glyph glyph)
        {
            glyph.Y -= float.IsNaN(by) ? throw new InvalidOperationException("No.") : by * (glyph.Index + 1);
            glyph.MaskTop = 1f / glyph.Count;
            glyph.CodePoint -= 'a' - 'A';
            glyph.AddLayer(new(default));
        }
    }
}
