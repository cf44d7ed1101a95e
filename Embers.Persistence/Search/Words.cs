using System.Globalization;
using System.Text;

namespace Embers.Persistence;

/// <summary>
/// Cuts text into the words that the index holds. Both databases are given the result, so they find the same things, whatever
/// their locale. Case and accents are dropped. In a script that has no spaces, each character is a word, and so is each emoji.
/// </summary>
internal static class Words
{
    private const int LongestWord = 64;

    private enum Kind
    {
        Separator,
        PartOfWord,
        WholeWord,
    }

    /// <summary>The words of a text, with one space between them.</summary>
    public static string Of(string text)
    {
        var words = new StringBuilder(text.Length);
        var wordLength = 0;
        Span<char> units = stackalloc char[2];
        foreach (var rune in Fold(text).EnumerateRunes())
        {
            var kind = KindOf(rune);
            var startsWord = kind == Kind.WholeWord || (kind == Kind.PartOfWord && wordLength == 0);
            if (startsWord && words.Length > 0)
            {
                words.Append(' ');
            }

            wordLength = kind == Kind.PartOfWord ? wordLength + 1 : 0;
            if (kind != Kind.Separator && wordLength <= LongestWord)
            {
                words.Append(units[..rune.EncodeToUtf16(units)]);
            }
        }

        return words.ToString();
    }

    /// <summary>The text in lower case, without accents, and with plain quotes.</summary>
    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text.ToLowerInvariant();
        }

        // Normalizing refuses half a surrogate pair, and U+FFFE.
        var valid = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\uFFFE', '\uFFFD');
        var folded = new StringBuilder(text.Length);
        foreach (var unit in valid.Normalize(NormalizationForm.FormKD).ToLowerInvariant())
        {
            if (PlainFormOf(unit) is { } plain)
            {
                folded.Append(plain);
            }
            else
            {
                folded.Append(unit);
            }
        }

        return folded.ToString().Normalize(NormalizationForm.FormC);
    }

    /// <summary>Whether a character is left out of words, and is not a space.</summary>
    public static bool IsPunctuation(Rune rune) => KindOf(rune) == Kind.Separator && !Rune.IsWhiteSpace(rune);

    /// <summary>Whether more letters could follow this one in a word.</summary>
    public static bool CanGoOn(Rune rune) => KindOf(rune) == Kind.PartOfWord && !Rune.IsDigit(rune);

    private static string? PlainFormOf(char unit) => unit switch
    {
        // Accents, the vowel marks of Hebrew and Arabic, and characters that only steer how others are drawn.
        (>= '\u0300' and <= '\u036F') or (>= '\u05B0' and <= '\u05BD') or (>= '\u064B' and <= '\u0652') or '\u0640' => "",
        '\u00AD' or (>= '\u200B' and <= '\u200F') or (>= '\uFE00' and <= '\uFE0F') => "",
        'ß' => "ss",
        'æ' => "ae",
        'œ' => "oe",
        'ø' => "o",
        'ł' => "l",
        'đ' => "d",
        'ı' => "i",
        'ς' => "σ",
        '‘' or '’' => "'",
        '“' or '”' => "\"",
        _ => null,
    };

    private static Kind KindOf(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.OtherSymbol when rune.Value != '\uFFFC' => Kind.WholeWord,
        UnicodeCategory.PrivateUse => Kind.WholeWord,
        > UnicodeCategory.OtherNumber => Kind.Separator,
        _ => IsWrittenWithoutSpaces(rune.Value) ? Kind.WholeWord : Kind.PartOfWord,
    };

    // Thai and Lao, Myanmar, Khmer, Chinese and Japanese, and Korean, which joins particles to its words.
    private static bool IsWrittenWithoutSpaces(int value) => value
        is (>= 0x0E00 and <= 0x0EFF) or (>= 0x1000 and <= 0x109F) or (>= 0x1780 and <= 0x17FF)
        or (>= 0x2E80 and <= 0x9FFF) or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x3FFFF) or (>= 0xAC00 and <= 0xD7AF);
}
