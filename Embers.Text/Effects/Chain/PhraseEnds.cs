using System.Globalization;
using System.Text;

namespace Embers.Text;

/// <summary>Finds where a typewriter pauses: after a phrase's punctuation, and its closing quotes and brackets.</summary>
internal static class PhraseEnds
{
    /// <summary>Unicode counts these as punctuation, and a reader does not stop at them.</summary>
    private const string NoStops = "\"'#%&*/@\\¡¿§¶†‡•·‰′″※٪٬٫׳״・･〃＂＃％＆＇＊／＠＼";

    private const int FirstFullWidth = 0x3000;

    public static bool[] Of(RestingGlyph[] glyphs)
    {
        var ends = new bool[glyphs.Length];
        for (var i = 0; i < glyphs.Length; i++)
        {
            if (IsStop(glyphs[i].CodePoint))
            {
                // Full-width punctuation needs no space after it. The point in 3.14 is no place to pause.
                var isFullWidth = glyphs[i].CodePoint >= FirstFullWidth;
                while (Closes(glyphs, i + 1, isFullWidth) || IsSpacedGuillemet(glyphs, i + 1))
                {
                    i++;
                }

                ends[i] = isFullWidth || glyphs.AsSpan(i + 1) is [{ IsBlank: true } or { CodePoint: >= FirstFullWidth }, ..];
            }
        }

        return ends;
    }

    private static bool IsStop(int codePoint) =>
        CategoryOf(codePoint) == UnicodeCategory.OtherPunctuation
        && !(codePoint <= char.MaxValue && NoStops.Contains((char)codePoint, StringComparison.Ordinal));

    // German closes with the quote that opens in English and Chinese.
    private static bool Closes(RestingGlyph[] glyphs, int at, bool isFullWidth) => at < glyphs.Length
        && CategoryOf(glyphs[at].CodePoint) switch
        {
            UnicodeCategory.ClosePunctuation or UnicodeCategory.FinalQuotePunctuation => true,
            UnicodeCategory.InitialQuotePunctuation => !isFullWidth,
            _ => glyphs[at].CodePoint is '"' or '\'' || IsStop(glyphs[at].CodePoint),
        };

    // French has a space before the one that closes. In German, the same sign opens the word after it.
    private static bool IsSpacedGuillemet(RestingGlyph[] glyphs, int at) => glyphs.AsSpan(at) switch
    {
        [{ IsBlank: true }, { CodePoint: '»' }] => true,
        [{ IsBlank: true }, { CodePoint: '»' }, var next, ..] => next.IsBlank || IsStop(next.CodePoint),
        _ => false,
    };

    private static UnicodeCategory? CategoryOf(int codePoint) =>
        Rune.IsValid(codePoint) ? Rune.GetUnicodeCategory(new Rune(codePoint)) : null;
}
