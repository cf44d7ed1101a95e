using System.Globalization;
using System.Text.Json.Nodes;
using Embers.Testing;

namespace Embers.Text.Tests;

public class CaseTests
{
    private static readonly string[] Lines = File.ReadAllLines(Repo.File("tests/Embers.Text.Tests/Markup/cases.jsonl"));

    public static TheoryData<int> Numbers => [.. Enumerable.Range(1, Lines.Length)];

    [Theory]
    [MemberData(nameof(Numbers))]
    public void Each_case_gives_its_text_effects_and_warnings(int number)
    {
        var expected = JsonNode.Parse(Lines[number - 1])!;
        var message = Parse(expected);

        Assert.Equal((string)expected["text"], message.PlainText);
        Assert.Equal((bool?)expected["warns"] ?? !message.Warnings.IsEmpty, !message.Warnings.IsEmpty);
        var styles = message.Spans.SelectMany(span => span.Text.Select(_ => span.Style)).ToArray();
        foreach (var (piece, names) in expected["effectsOn"]?.AsObject() ?? [])
        {
            Assert.All(styles.Skip(message.PlainText.IndexOf(piece, StringComparison.Ordinal)).Take(piece.Length), style =>
                Assert.Equal(
                    names.AsArray().GetValues<string>().Order(),
                    style.Effects.Select(effect => effect.Split(' ')[0]).Order()));
        }
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("fr-CA")]
    public void Every_case_is_the_same_in_every_culture(string culture)
    {
        var cases = Lines.Append("""{"markup":"<ITALIC><WIGGLE a=-1.5e1>[scale 1.25]<ITEM ID=I x=-0.5/><wave a=1e9>"}""")
            .Select(line => JsonNode.Parse(line));
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            var invariant = cases.Select(each => Convert.ToHexString(Parse(each).ToNbt().Span)).ToList();
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.Equal(",", CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator);
            Assert.Equal(invariant, cases.Select(each => Convert.ToHexString(Parse(each).ToNbt().Span)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static Message Parse(JsonNode given) =>
        Message.FromMarkup(
            (string)given["markup"],
            null,
            [.. (given["args"]?.AsObject() ?? []).Select(arg => (arg.Key, (string)arg.Value))]);
}
