namespace Embers.Text.Tests;

public class PropertyTests
{
    private static readonly string[] Pieces =
    [
        "<", ">", "</", "/>", "[", "]", "{", "}", "=",
        "\"",
        "'", "\\", " ", ":", ",", "§", "&", "\n", "\r", "\0", "\uD83D", "🔥", "é", "س", "wave", "b", "color", "grad",
        "fade", "shadow", "item", "lang", "dur", "typewriter", "epic", "bg", "scale", "click", "obfuscate",
        "a", "id", "colors", "in", "1", "-1e99", "NaN", "red", "l", "{x}", "<wave>", "</wave>", "<br>", "<event id=", "<wait ",
    ];

    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_markup_parses_survives_NBT_and_animates(int seed)
    {
        var random = new Random(seed);
        for (var i = 0; i < 10_000; i++)
        {
            var markup = Any(random);
            var message = Message.FromMarkup(markup, null, new MarkupOptions { AmpersandCodes = true }, ("x", Any(random)));

            Assert.All(message.Warnings, warning => Assert.InRange(warning.Offset + warning.Length, 0, markup.Length));
            var again = Message.FromNbt(message.ToNbt());
            Assert.Equal(message.Spans.AsEnumerable(), again.Spans);
            Assert.Equal((message.Settings, message.Duration), (again.Settings, again.Duration));
            var glyphs = Frame.Of(message, random.NextDouble() * 3);
            Assert.All(Enum.GetValues<GlyphField>().SelectMany(field => glyphs[field].ToArray()), value =>
                Assert.True(float.IsFinite(value), markup));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_text_passed_as_an_argument_comes_out_as_typed(int seed)
    {
        var random = new Random(seed);
        for (var i = 0; i < 10_000; i++)
        {
            var text = Any(random);
            var message = Message.FromMarkup("<wave>{x}</wave><hover value={x}>{x}", null, ("x", text));

            Assert.Equal(text + text, message.PlainText);
            Assert.Equal(text.Length == 0 ? [] : [["wave"], []], message.Spans.Select(span => span.Style.Effects.ToArray()));
            Assert.Equal(text, message.Spans.LastOrDefault()?.Style.Hover.Value ?? "");
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_line_that_is_sent_again_with_other_arguments_is_what_the_parser_gives(int seed)
    {
        var random = new Random(seed);
        string[] pieces =
        [
            "{x}", "{x}", "{y}", "{z}", "\\{x}", " ", "\n", "a", "<b>", "</b>", "<wave a=2>", "<epic>", "§6", "<br>", "<dur:5>",
            "<item id=a/>", "<wait 1>", "<bar value={x} max=9/>", "[scale 2]", "<choice id=y>", "{#FF0000}",
            "[scale {y}]", "<size {y}>", "<dur:{y}>", "<wave a={y}>",
        ];
        var shared = 0;
        for (var i = 0; i < 5_000; i++)
        {
            var markup = string.Concat(random.GetItems(pieces, random.Next(8))) + (i % 4 == 0 ? Any(random) : "");
            List<Message> sent = [];
            for (var repeat = 0; repeat < 4; repeat++)
            {
                (string, string)[] args = [("x", Any(random)), (random.Next(8) == 0 ? "z" : "y", $"{repeat}")];
                Duration? duration = repeat % 2 == 0 ? null : repeat;
                sent.Add(Message.FromMarkup(markup, duration, args));

                Assert.Equal(new Message(MarkupParser.Parse(markup, duration, MarkupOptions.Default, args)), sent[^1]);
            }

            var isShared = sent[^1].Spans.Zip(sent[^2].Spans).Any(pair => ReferenceEquals(pair.First, pair.Second));
            shared += isShared ? 1 : 0;
        }

        Assert.True(shared > 250, $"Only {shared} lines were kept.");
    }

    [Fact]
    public void A_line_that_was_kept_sees_an_effect_that_is_registered_later()
    {
        var options = new MarkupOptions { Effects = new() };
        var before = Enumerable.Range(0, 3).Select(_ => Message.FromMarkup("<zzqq>Hi", null, options)).ToList();

        options.Effects.Register(new EffectDefinition("zzqq", "", [], RunEffect (_) => throw new NotSupportedException()));

        Assert.Equal("<zzqq>Hi", before[^1].PlainText);
        Assert.Equal("Hi", Message.FromMarkup("<zzqq>Hi", null, options).PlainText);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Escaped_text_is_only_text(int seed)
    {
        var random = new Random(seed);
        for (var i = 0; i < 10_000; i++)
        {
            var text = $"a{Any(random).Replace('\r', ' ')}z";
            Assert.Equal(text, SyntaxTests.Describe(Message.FromMarkup(MarkupText.Escape(text), null, ("x", "no"))));
        }
    }

    private static string Any(Random random) => string.Concat(random.GetItems(Pieces, random.Next(20)));
}
