using System.Globalization;
using System.Text;

namespace Embers.Render;

/// <summary>
/// Gives punctuation the fallback font of the letters round it. The quotes and dots of a Latin font are too narrow and sit too
/// low beside Chinese, and too light or heavy beside most other scripts.
/// </summary>
internal static class PunctuationFonts
{
    /// <param name="clusters">The message's clusters.</param>
    /// <param name="families">The family of each cluster, which is changed for punctuation; null if it has no glyph.</param>
    /// <param name="wanted">The font that each cluster's span asks for.</param>
    /// <param name="arguments">Where the arguments lie. A name lends its font to nothing outside it.</param>
    public static void Match(Cluster[] clusters, FontFamily?[] families, FontStack[] wanted, List<(int Start, int End)> arguments)
    {
        if (!families.Where((family, i) => family is not null && !wanted[i].Has(family)).Any())
        {
            return;
        }

        var owners = Owners(clusters, arguments);
        var before = NearestLetters(clusters, owners, step: 1);
        var after = NearestLetters(clusters, owners, step: -1);
        Stack<FontFamily> openers = [];
        for (var i = 0; i < clusters.Length; i++)
        {
            var rune = new Rune(clusters[i].CodePoint);
            if (families[i] is not { Regular.IsPicture: false } own || !Rune.IsPunctuation(rune))
            {
                continue;
            }

            var category = Rune.GetUnicodeCategory(rune);
            var opens = category is UnicodeCategory.OpenPunctuation or UnicodeCategory.InitialQuotePunctuation;
            var closes = category is UnicodeCategory.ClosePunctuation or UnicodeCategory.FinalQuotePunctuation;
            var isApostrophe = i > 0 && before[i] == i - 1 && after[i] == i + 1 && rune.Value == '’';

            // The two halves of a pair match, whatever stands between them.
            var family = closes && !isApostrophe && openers.TryPop(out var opener) ? opener : Neighbour(i, opens);
            families[i] = family?.Regular.Covers(rune.Value) == true ? family : own;
            if (opens)
            {
                openers.Push(families[i]!);
            }
        }

        FontFamily? Neighbour(int i, bool opens)
        {
            var followsSpace = i > 0 && clusters[i - 1].IsBlank;
            if (opens)
            {
                return (followsSpace ? null : Lender(before[i], i)) ?? Lender(after[i], i);
            }

            return Lender(before[i] >= 0 ? before[i] : after[i], i);
        }

        FontFamily? Lender(int letter, int sign) =>
            letter >= 0 && wanted[letter] == wanted[sign] && !wanted[letter].Has(families[letter]) ? families[letter] : null;
    }

    /// <summary>For each cluster, the number of the argument that it is in, from 1; or 0.</summary>
    private static int[] Owners(Cluster[] clusters, List<(int Start, int End)> arguments)
    {
        var owners = new int[clusters.Length];
        var next = 0;
        for (var i = 0; i < clusters.Length; i++)
        {
            while (next < arguments.Count && arguments[next].End <= clusters[i].TextStart)
            {
                next++;
            }

            owners[i] = next < arguments.Count && arguments[next].Start <= clusters[i].TextStart ? next + 1 : 0;
        }

        return owners;
    }

    /// <summary>For each cluster, the last letter of the same paragraph and owner met on the way to it; or -1.</summary>
    private static int[] NearestLetters(Cluster[] clusters, int[] owners, int step)
    {
        var nearest = new int[clusters.Length];
        Dictionary<int, int> lastOfOwner = [];
        for (var i = step > 0 ? 0 : clusters.Length - 1; i >= 0 && i < clusters.Length; i += step)
        {
            nearest[i] = lastOfOwner.GetValueOrDefault(owners[i], -1);
            if (Rune.IsLetter(new Rune(clusters[i].CodePoint)))
            {
                lastOfOwner[owners[i]] = i;
            }
            else if (clusters[i].CodePoint == '\n' && lastOfOwner.Count > 0)
            {
                lastOfOwner = [];
            }
        }

        return nearest;
    }
}
