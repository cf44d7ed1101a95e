using System.Text;

namespace Embers.Ops.Tests;

public class RegexJudgeTests : Files
{
    private static readonly string[] Atoms =
    [
        "a", "b", "A", "é", "1", " ", ".",
        @"\.",
        "_",
        "😀",
        @"\d",
        @"\D",
        @"\w",
        @"\W",
        @"\s",
        @"\S",
        @"\h",
        @"\t",
        @"\x41",
        @"\u00e9",
        @"\Qa.\E",
        "[ab]",
        "[^a]",
        "[a-z&&[^b]]",
        "[a[1]]",
        @"[\w.]",
        @"\p{Alpha}",
        @"\p{Digit}",
        @"\p{Punct}",
        @"\p{Upper}",
        @"\p{L}",
        @"\P{Lu}",
        @"\p{IsAlphabetic}",
    ];

    private static readonly string[] Written =
    [
        "a++a",
        "a*+b",
        "(?>a|ab)b",
        @"(a)\1",
        @"(?<n>a|b)\k<n>",
        "(?<=a)b",
        "(?<!a)b",
        "a(?=b)",
        "a(?!b)",
        @"\Aa",
        @"a\z",
        @"a\Z",
        @"a\Rb",
        "(?s)a.b",
        "(?m)^b$",
        "(?x) a b # c",
        "(?iu)É",
        @"(?U)\w",
        "(?i:a)b",
        @"\Qa",
        @"\b1",
        @"a\B",
        "a{2}", "a{1,}?", "]", "}", "", "(", "[a", "a{", "*a",
        @"\y",
        "a{2,1}",
        "[b-a]",
        @"\p{Nope}",
    ];

    [Fact]
    public async Task Patterns_mean_what_they_do_in_Java()
    {
        var random = new Random(7);
        string One(params string[] choices) => choices[random.Next(choices.Length)];
        string Term(int depth) =>
            depth > 0 && random.Next(4) == 0 ? $"({One("", "?:")}{Sequence(depth - 1)}|{Sequence(depth - 1)})" : One(Atoms);
        string Sequence(int depth) => string.Concat(Enumerable.Range(0, random.Next(1, 4)).Select(_ =>
            Term(depth) + One("", "", "", "*", "+", "?", "*+", "+?", "{1,2}")));
        string[] patterns =
        [
            .. Written,
            .. Enumerable.Range(0, 400).Select(_ => One("", "", "^", "(?i)", ".*") + Sequence(1) + One("", "", "$", ".*")),
        ];
        string[] pieces = ["a", "a", "b", "A", "B", "é", "É", "1", "٣", " ", ".", "_", "\n", "\r\n", "\t", "\u00A0", "😀"];
        string[] texts =
        [
            "",
            "ab",
            "aa",
            "a\nb",
            "a\n",
            .. Enumerable.Range(0, 80).Select(_ => string.Concat(random.GetItems(pieces, random.Next(1, 5)))),
        ];
        string Save(string name, string[] lines) =>
            Folder.Write(name, string.Concat(lines.Select(line => Convert.ToBase64String(Encoding.UTF8.GetBytes(line)) + "\n")));

        var java = await Java.RunAsync("RegexJudge", [], Save("patterns", patterns), Save("texts", texts));

        Assert.Equal(patterns.Length, java.Length);
        Assert.True(java.Count(line => line.Distinct().Count() == 3) > 100);
        var wrong = patterns
            .Zip(java, (pattern, theirs) => (pattern, theirs, ours: Verdicts(pattern, texts)))
            .Where(each => each.ours != each.theirs)
            .Select(each =>
                $"{each.pattern} on {Text.TerminalText.Safe(texts[each.ours.AsSpan().CommonPrefixLength(each.theirs)])}: "
                + $"{each.theirs[each.ours.AsSpan().CommonPrefixLength(each.theirs)]}")
            .ToList();
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    private string Verdicts(string pattern, string[] texts)
    {
        try
        {
            var whole = JavaPattern.Parse(pattern, whole: true, default, Report);
            var part = JavaPattern.Parse(pattern, whole: false, default, Report);
            return string.Concat(texts.Select(text => whole.IsMatch(text) ? 2 : part.IsMatch(text) ? 1 : 0));
        }
        catch (ProblemException)
        {
            return "invalid";
        }
    }
}
