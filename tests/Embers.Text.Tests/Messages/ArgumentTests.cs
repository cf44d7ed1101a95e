using Embers.Testing;

namespace Embers.Text.Tests;

public class ArgumentTests
{
    private static readonly string[] Pieces =
    [
        "{a}", "{b}", " ", "x", "\n", "<b>", "</b>", "<color {a}>", "<wave a={b}>", "[scale {b}]", "<bar value={b}/>", "<epic>",
        "<item id={a}/>", "<lang key=k args='{a},{b}'>", "<hover {a}>", "<choice id=c>y", "</choice>", "\\{a}",
        "<nope>", "</nope>",
    ];

    private static readonly string[] Values = ["", "red", "2", "<b>", "{a}", "a,b", "\n", "1e99"];

    [Fact]
    public void Changing_arguments_gives_what_parsing_with_them_gives()
    {
        var random = new Random(1);
        for (var i = 0; i < 3000; i++)
        {
            var markup = string.Concat(random.GetItems(Pieces, random.Next(8)));
            var values = random.GetItems(Values, 3);
            var stored = Stored(Message.FromMarkup(markup, 40, ("a", values[0]), ("b", values[1])));
            var expected = Message.FromMarkup(markup, 40, ("a", values[2]), ("b", values[1]));

            var changed = stored.WithArguments(("a", values[2]));

            Assert.Equal(expected.Spans.AsEnumerable(), changed.Spans);
            Assert.Equal((expected.Settings, expected.Duration), (changed.Settings, changed.Duration));
            Assert.Equal(expected.Arguments.AsEnumerable(), changed.Arguments);
            Assert.Equal(expected.Warnings.ToHashSet(), changed.Warnings.ToHashSet());
        }
    }

    [Fact]
    public void A_change_needs_none_of_the_senders_presets_effects_or_options()
    {
        using var pack = new Scratch();
        pack.Write(
            "assets/a/presets/quest.json",
            """{"format_version":1,"effects":[{"type":"beat","params":{"restMs":3}}],"styles":{"color":"gold"}}""");
        var effects = new EffectRegistry();
        EffectParameter[] parameters =
        [
            EffectParameter.Number("rate r", 1, 0, 5, "") with { IsMain = true },
            EffectParameter.Number("restMs", 0, 0, 9, ""),
            EffectParameter.Choice("mode", ["soft", "hard"], ""),
        ];
        effects.Register(new("beat", "", [.. parameters], IGlyphEffect (_) => null) { Aliases = ["thump"] });
        var options = new MarkupOptions
        {
            Assets = new([pack.Path]),
            Effects = effects,
            AmpersandCodes = true,
            AllowedTags = ["quest", "thump", "c"],
        };
        Message Parse(string n) =>
            Message.FromMarkup("<quest>{n}</quest> &c<shake><thump {n} mode=HARD>go", null, options, ("n", n));

        Assert.Equal(Parse("8"), Stored(Stored(Parse("2")).WithArguments(("n", "3"))).WithArguments(("n", "8")));
        Assert.Equal(["beat rate=5 mode=hard"], Parse("8").Spans[^1].Style.Effects.ToArray());
    }

    [Fact]
    public void The_same_values_give_the_same_message_and_only_those_that_differ_count()
    {
        var message = Message.FromMarkup("{a}{b}", null, ("a", "1"), ("b", "2"));

        message.ChangeArguments([("b", "3"), ("a", "1")], out var changed, out _);

        Assert.Same(message, message.WithArguments(("a", "1")));
        Assert.Equal([("b", "3")], changed.ToArray());
    }

    [Theory]
    [InlineData("{hp}", "HP", "no argument 'HP'. It has 'hp'.")]
    [InlineData("<choice a>{hp}</choice>", "hp", "whether a message waits")]
    public void A_change_that_cannot_be_made_is_refused_by_name(string markup, string name, string problem)
    {
        var message = Message.FromMarkup(markup, null, ("hp", "1"));

        Assert.Contains(problem, Assert.Throws<EmbersException>(() => message.WithArguments((name, ""))).Message);
    }

    [Fact]
    public void Settings_that_were_given_beside_the_markup_stay()
    {
        var parsed = Message.FromMarkup("[scale {s}]x", null, ("s", "2")).Content;
        var message = Stored(new(parsed with { Settings = parsed.Settings with { Anchor = Anchor.Middle } }));

        Assert.Equal(new() { Anchor = Anchor.Middle, Scale = 3 }, message.WithArguments(("s", "3")).Settings);
    }

    [Theory]
    [InlineData("&cGold: {n}", "Gold: 70")]
    [InlineData("&c{n} of 5", null)]
    [InlineData("&c<wave a={n}>Gold", null)]
    public void A_message_stored_without_its_context_is_changed_only_where_that_is_certain(string markup, string? text)
    {
        var parsed = Message.FromMarkup(markup, null, new MarkupOptions { AmpersandCodes = true }, ("n", "5"));
        var stored = Stored(new(parsed.Content with { Context = null }));

        var changed = stored.ChangeArguments([("n", "70")], out _, out var problem);

        Assert.Equal((text ?? stored.PlainText, text is null), (changed.PlainText, problem is not null));
        Assert.Equal(stored.Spans[0].Style, changed.Spans[0].Style);
    }

    [Fact]
    public void A_damaged_context_is_a_refusal_and_no_fault()
    {
        using var context = new NbtWriter();
        context.BeginCompound("");
        context.Compounds("effects", ["wave", "9 9"], (nbt, names) => nbt.Text("names", names));
        context.End();
        var parsed = Message.FromMarkup("<wave a={n}>x", null, ("n", "5")).Content;

        Stored(new(parsed with { Context = context.ToArray() })).ChangeArguments([("n", "6")], out _, out var problem);

        Assert.Contains("send the whole message again", problem);
    }

    [Fact]
    public void A_bar_eases_on_from_where_it_is_and_other_changes_leave_it_alone()
    {
        var start = DateTimeOffset.UnixEpoch;
        var message = Message.FromMarkup("{name}<bar value={hp}/>", null, ("hp", "100"), ("name", "a"));
        static ScreenMessage Change(ScreenMessage shown, string name, string value, double seconds) =>
            shown.Changed(shown.Message.WithArguments((name, value)), DateTimeOffset.UnixEpoch.AddSeconds(seconds));

        var first = Change(new("boss", message, start), "hp", "20", 1);
        var renamed = Change(first, "name", "b", 1.1);
        var second = Change(renamed, "hp", "0", 1.2);

        Assert.Equal(new BarMotion(start.AddSeconds(1), [1]), renamed.Bars);
        Assert.Equal(0.3, Assert.Single(second.Bars.From), 0.001);
        Assert.Equal((start, start), (second.OpenedAt, second.RevealedFrom));
    }

    private static Message Stored(Message message) => Message.FromStored(message.ToNbt());
}
