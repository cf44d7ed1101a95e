using HarfBuzzSharp;

namespace Embers.AspNetCore;

/// <summary>
/// The characters that the shaper may look for in a font while it shapes some others. The subsetter follows the font's own
/// substitutions, but before those the shaper composes, decomposes and mirrors characters, by what the font has.
/// </summary>
internal static class ShapingClosure
{
    private const int DottedCircle = 0x25CC;

    /// <summary>
    /// Replacements that Unicode's decompositions do not give: any character of a range may need those beside it.
    /// </summary>
    private static readonly (int First, int Last, int[] Needed)[] Special =
    [
        (0x2011, 0x2011, [0x2010]),
        (0x0E33, 0x0E33, [0x0E32, 0x0E4D]),
        (0x0EB3, 0x0EB3, [0x0EB2, 0x0ECD]),
        (0x09BC, 0x09BC, [0x09DF]),
        (0x17BE, 0x17C5, [0x17C1]),

        // If a piece has no rule for placing Hebrew points, the shaper takes it for an old font, and composes and places them
        // itself.
        (0x0591, 0x05C7, [.. Enumerable.Range(0x05B0, 0x3B), .. Enumerable.Range(0xFB1D, 0x33)]),

        // The shaper tries each Indic letter with the virama, to learn which conjuncts a font has.
        .. Enumerable.Range(0, 9).Select(script => 0x0900 + (script * 0x80)).Select(at => (at, at + 0x7F, new[] { at + 0x4D })),
    ];

    /// <param name="characters">Those of the text.</param>
    /// <param name="hasSubstitutions">Whether the font has a GSUB table. With none, Arabic is drawn with presentation
    /// forms.</param>
    public static HashSet<int> Of(IEnumerable<int> characters, bool hasSubstitutions)
    {
        var unicode = UnicodeFunctions.Default;
        HashSet<int> all = [' '];
        foreach (var character in characters)
        {
            AddWithParts(character);
            all.Add(unicode.GetMirroring(character));
            var ranges = Special.Where(range => character >= range.First && character <= range.Last);
            all.UnionWith(ranges.SelectMany(range => range.Needed));
        }

        if (!hasSubstitutions && all.Any(character => character is >= 0x0600 and <= 0x06FF))
        {
            all.UnionWith([.. Enumerable.Range(0xFB50, 0xB0), .. Enumerable.Range(0xFE70, 0x90)]);
        }

        // Only marks and Hangul letters that stand in the text by themselves can make a character that is not there yet.
        int[] combining = [.. characters.Where(IsCombining)];
        if (combining.Length > 0)
        {
            all.Add(DottedCircle);
            AddComposed([.. all.Where(character => IsCombining(character) && !IsJamo(character)).Union(combining)]);
        }

        return all;

        void AddWithParts(int character)
        {
            all.Add(character);
            if (!IsHangulSyllable(character) && unicode.TryDecompose(character, out var first, out var second))
            {
                AddWithParts(first);
                AddWithParts(second == 0 ? first : second);
            }
        }

        void AddComposed(int[] marks)
        {
            for (var bases = new Queue<int>(all); bases.TryDequeue(out var first);)
            {
                foreach (var mark in marks)
                {
                    if (unicode.TryCompose(first, mark, out var composed) && all.Add(composed))
                    {
                        bases.Enqueue(composed);
                    }
                }
            }
        }

        bool IsCombining(int character) => IsJamo(character) || unicode.GetGeneralCategory(character)
            is UnicodeGeneralCategory.NonSpacingMark or UnicodeGeneralCategory.SpacingMark
            or UnicodeGeneralCategory.EnclosingMark;
    }

    private static bool IsJamo(int character) => character is >= 0x1160 and <= 0x11FF;

    private static bool IsHangulSyllable(int character) => character is >= 0xAC00 and <= 0xD7A3;
}
