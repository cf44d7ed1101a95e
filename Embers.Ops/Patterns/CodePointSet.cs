using System.Globalization;
using System.Text;

namespace Embers.Ops;

/// <summary>What one character class matches, as sorted ranges. Java's classes nest, intersect and reach past U+FFFF.</summary>
internal sealed class CodePointSet
{
    private const int Last = 0x10FFFF;

    private readonly List<(int From, int To)> _ranges = [];

    public CodePointSet(params IEnumerable<(int From, int To)> ranges)
    {
        foreach (var range in ranges.Order())
        {
            if (_ranges.Count > 0 && range.From <= _ranges[^1].To + 1)
            {
                _ranges[^1] = (_ranges[^1].From, Math.Max(_ranges[^1].To, range.To));
            }
            else
            {
                _ranges.Add(range);
            }
        }
    }

    public static CodePointSet All { get; } = new((0, Last));

    /// <summary>The one code point in the set, if it has just one.</summary>
    public int? Only => _ranges is [var (from, to)] && from == to ? from : null;

    /// <summary>Each pair of characters is a range.</summary>
    public static CodePointSet Pairs(string ends) => new(ends.Chunk(2).Select(pair => ((int)pair[0], (int)pair[1])));

    public static CodePointSet Where(Func<int, bool> test)
    {
        List<(int, int)> ranges = [];
        for (var point = 0; point <= Last; point++)
        {
            var from = point;
            while (point <= Last && test(point))
            {
                point++;
            }

            if (point > from)
            {
                ranges.Add((from, point - 1));
            }
        }

        return new(ranges);
    }

    public CodePointSet Or(CodePointSet other) => new(_ranges.Concat(other._ranges));

    public CodePointSet And(CodePointSet other) => Not().Or(other.Not()).Not();

    public CodePointSet Not() => new(_ranges.Select(range => range.To + 1).Prepend(0)
        .Zip(_ranges.Select(range => range.From - 1).Append(Last))
        .Where(gap => gap.First <= gap.Second));

    /// <summary>Adds the other letter case. Java folds ASCII alone, unless told otherwise.</summary>
    public CodePointSet InEitherCase(bool unicode)
    {
        var letters = _ranges.SelectMany(range => Enumerable.Range(range.From, range.To - range.From + 1))
            .TakeWhile(point => point <= (unicode ? 0x1FFFF : 0x7F)).Where(Rune.IsValid).Select(point => new Rune(point));
        return Or(new(letters.SelectMany(rune => new[] { Rune.ToUpperInvariant(rune), Rune.ToLowerInvariant(rune) })
            .Select(rune => (rune.Value, rune.Value))));
    }

    /// <summary>A .NET pattern that matches one whole code point of the set, and can take a quantifier.</summary>
    public string ToPattern()
    {
        var basic = string.Concat(And(new((0, 0xD7FF), (0xE000, 0xFFFF)))._ranges.Select(range => Range(range.From, range.To)));
        List<string> choices = basic.Length > 0 ? [$"[{basic}]"] : [];
        choices.AddRange(And(new((0x10000, Last)))._ranges.SelectMany(SurrogatePairs)
            .GroupBy(pair => pair.High, pair => pair.Low).Select(group => $"[{group.Key}][{string.Concat(group)}]"));
        return choices.Count == 0 ? @"[^\s\S]" : $"(?:{string.Join('|', choices)})";
    }

    private static IEnumerable<(string High, string Low)> SurrogatePairs((int From, int To) range)
    {
        var first = char.ConvertFromUtf32(range.From);
        var last = char.ConvertFromUtf32(range.To);
        yield return (Range(first[0], first[0]), Range(first[1], first[0] == last[0] ? last[1] : 0xDFFF));
        if (last[0] > first[0] + 1)
        {
            yield return (Range(first[0] + 1, last[0] - 1), Range(0xDC00, 0xDFFF));
        }

        if (last[0] > first[0])
        {
            yield return (Range(last[0], last[0]), Range(0xDC00, last[1]));
        }
    }

    private static string Range(int from, int to) => string.Create(CultureInfo.InvariantCulture, $@"\u{from:X4}-\u{to:X4}");
}
