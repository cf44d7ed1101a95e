using System.Globalization;
using System.Text;

namespace Embers.Text;

/// <summary>Finds where a typewriter pauses: after a phrase's punctuation, and its closing quotes and brackets.</summary>
internal static class PhraseEnds
{
    /// <summary>Unicode counts these as punctuation, and a reader does not stop at them.</summary>
    private const string NoStops = "\"'#%&*/@\\¡¿§¶†‡•·‰′″※٪٬٫׳״・･〃＂＃％＆＇＊／＠＼";

    private const int FirstFullWidth = 0x3000;

    /// <summary>
    /// Abbreviations that a name or a number follows, in English, French, German, Spanish, Portuguese and more.
    /// </summary>
    private static readonly string[] Titles =
    [
        "Mr", "Mrs", "Ms", "Mx", "Dr", "Prof", "St", "Mt", "Ft", "Sr", "Fr", "Rev", "Hon", "Gov", "Sen", "Pres", "Messrs",
        "Capt", "Cpt", "Cmdr", "Col", "Gen", "Lt", "Maj", "Sgt", "Cpl", "Pvt", "Adm", "Insp", "Det",
        "Mme", "Mlle", "Ste", "Hr", "Nr", "Sra", "Srta", "Dra", "Sig", "Dott", "Dhr", "Mevr", "vs", "cf", "e.g", "i.e", "z.B",
    ];

    public static bool[] Of(RestingGlyph[] glyphs)
    {
        var ends = new bool[glyphs.Length];
        for (var i = 0; i < glyphs.Length; i++)
        {
            if (IsStop(glyphs[i].CodePoint) && !EndsTitle(glyphs, i))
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

    private static bool EndsTitle(RestingGlyph[] glyphs, int at)
    {
        const int LongestTitle = 6;
        if (glyphs.AsSpan(at) is not [{ CodePoint: '.' }, { IsBlank: true }, ..])
        {
            return false;
        }

        var word = "";
        for (var i = at - 1; i >= 0 && word.Length <= LongestTitle && IsPartOfWord(glyphs[i].CodePoint); i--)
        {
            word = (char)glyphs[i].CodePoint + word;
        }

        return Titles.Contains(word);
    }

    private static bool IsPartOfWord(int codePoint) =>
        codePoint == '.' || (codePoint <= char.MaxValue && char.IsLetter((char)codePoint));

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
