using System.Globalization;
using System.Text;

namespace Embers.Render.Tests;

/// <summary>Unicode's own test files, from Debian's unicode-data, are the judge.</summary>
public class UnicodeTests
{
    private static readonly Dictionary<string, char> Examples = new()
    {
        ["L"] = 'a',
        ["R"] = 'א',
        ["AL"] = 'ب',
        ["EN"] = '1',
        ["ES"] = '+',
        ["ET"] = '$',
        ["AN"] = '٠',
        ["CS"] = ',',
        ["NSM"] = '\u0300',
        ["BN"] = '\u00AD',
        ["B"] = '\u2029',
        ["S"] = '\t',
        ["WS"] = ' ',
        ["ON"] = '!',
        ["LRE"] = '\u202A',
        ["RLE"] = '\u202B',
        ["PDF"] = '\u202C',
        ["LRO"] = '\u202D',
        ["RLO"] = '\u202E',
        ["LRI"] = '\u2066',
        ["RLI"] = '\u2067',
        ["FSI"] = '\u2068',
        ["PDI"] = '\u2069',
    };

    [Fact]
    public void Bidi_order_is_right_for_every_case_of_characters()
    {
        var cases = Lines("BidiCharacterTest.txt").Select(line => line.Split(';')).ToList();

        Assert.True(cases.Count > 90_000);
        Assert.Empty(
            cases
                .Where(each => !IsRight(Text(each[0]), each[1] == "2" ? null : Number(each[1]), each[3], each[4]))
                .Select(each => each[0])
                .Take(5));
    }

    [Fact]
    public void Bidi_order_is_right_for_every_case_of_classes()
    {
        var levels = "";
        var order = "";
        var count = 0;
        var wrong = new List<string>();
        foreach (var line in Lines("BidiTest.txt"))
        {
            levels = line.StartsWith("@Levels:", StringComparison.Ordinal) ? line[8..] : levels;
            order = line.StartsWith("@Reorder:", StringComparison.Ordinal) ? line[9..] : order;
            if (line.Split(';') is [var classes, var directions])
            {
                var text = string.Concat(Words(classes).Select(name => Examples[name]));
                foreach (var bit in Enumerable.Range(0, 3).Where(bit => (Number(directions) >> bit & 1) != 0))
                {
                    count++;
                    wrong.AddRange(IsRight(text, bit == 0 ? null : bit - 1, levels, order) ? [] : [line]);
                }
            }
        }

        Assert.True(count > 700_000);
        Assert.Empty(wrong.Take(5));
    }

    [Fact]
    public void Line_breaks_are_right_for_every_case()
    {
        var cases = Lines("auxiliary/LineBreakTest.txt").ToList();

        Assert.True(cases.Count > 7000);
        Assert.Empty(cases.Where(line =>
        {
            var text = new StringBuilder();
            var expected = new List<int>();
            foreach (var word in Words(line)[..^1])
            {
                expected.AddRange(word == "÷" && text.Length > 0 ? [text.Length] : []);
                text.Append(word is "÷" or "×" ? "" : Text(word));
            }

            var found = LineBreaks.Find(text.ToString());
            return !expected.SequenceEqual(Enumerable.Range(1, text.Length - 1).Where(i => found[i]));
        }).Take(5));
    }

    private static IEnumerable<string> Lines(string file) =>
        File.ReadLines($"/usr/share/unicode/{file}").Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0);

    private static string[] Words(string text) => text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static string Text(string codes) => string.Concat(Words(codes).Select(code => Convert.ToInt32(code, 16))
        .Select(code => code <= 0xFFFF ? $"{(char)code}" : char.ConvertFromUtf32(code)));

    private static bool IsRight(string text, int? direction, string expectedLevels, string expectedOrder)
    {
        var all = new BidiParagraph(text, direction).Levels;
        var expected = Words(expectedLevels);
        int[] starts = [.. Enumerable.Range(0, text.Length).Where(i => !char.IsLowSurrogate(text[i]))];
        int[] kept = [.. Enumerable.Range(0, expected.Length).Where(i => expected[i] != "x")];
        var levels = Array.ConvertAll(kept, i => all[starts[i]]);
        var order = new int[kept.Length];
        BidiParagraph.Reorder(levels, order);
        return levels.SequenceEqual(kept.Select(i => (byte)Number(expected[i])))
            && order.Select(i => kept[i]).SequenceEqual(Words(expectedOrder).Select(Number));
    }
}
