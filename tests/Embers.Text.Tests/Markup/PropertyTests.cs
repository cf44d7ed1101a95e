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
