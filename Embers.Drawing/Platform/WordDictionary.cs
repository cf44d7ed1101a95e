using System.Buffers.Binary;
using System.Globalization;
using System.Reflection;
using ICU4N.Util;

namespace Embers.Render;

/// <summary>
/// Splits Thai, Lao, Khmer and Burmese into words, with ICU's word lists. ICU4N's own word breaker cannot start in a program that
/// has no culture data, which is how many games and containers run, so only the lists are taken from it.
/// </summary>
internal sealed class WordDictionary
{
    /// <summary>A word is taken if this many can be read from its start. ICU looks as far ahead, and so do browsers.</summary>
    private const int WordsAhead = 3;

    /// <summary>A word shorter than this may well be the start of an unknown one, such as a name.</summary>
    private const int ShortWord = 3;

    private static readonly Lazy<WordDictionary> Thai = new(() => new("thai"));
    private static readonly Lazy<WordDictionary> Lao = new(() => new("lao"));
    private static readonly Lazy<WordDictionary> Burmese = new(() => new("burmese"));
    private static readonly Lazy<WordDictionary> Khmer = new(() => new("khmer"));

    private readonly byte[] _file;
    private readonly int _trieStart;

    /// <summary>The trie holds each character as one byte: its distance from this one.</summary>
    private readonly int _firstCharacter;

    // The file starts with the length of its header. After that come eight numbers, in big-endian order.
    private WordDictionary(string language)
    {
        const int FirstCharacterAt = 5 * sizeof(int);
        var resources = Resources ?? typeof(BytesTrie).Assembly.GetSatelliteAssembly(CultureInfo.InvariantCulture);
        using var stream = resources.GetManifestResourceStream($"data.brkitr.{language}dict.dict")!;
        _file = new byte[stream.Length];
        stream.ReadExactly(_file);
        var numbers = BinaryPrimitives.ReadUInt16BigEndian(_file);
        _trieStart = numbers + BinaryPrimitives.ReadInt32BigEndian(_file.AsSpan(numbers));
        _firstCharacter = BinaryPrimitives.ReadInt32BigEndian(_file.AsSpan(numbers + FirstCharacterAt)) & 0x1FFFFF;
    }

    /// <summary>The assembly that holds the word lists, in a program that cannot load ICU4N's own.</summary>
    public static Assembly? Resources { get; set; }

    /// <summary>Where each word ends. A stretch in a script with no word list is one word.</summary>
    public static IEnumerable<int> WordEnds(string text)
    {
        for (var at = 0; at < text.Length;)
        {
            at = Of(text[at])?.EndOfWord(text, at) ?? at + 1;
            while (at < text.Length && !MayBreak(text, at))
            {
                at++;
            }

            yield return at;
        }
    }

    private static WordDictionary? Of(char character) => character switch
    {
        >= '\u0E00' and <= '\u0E7F' => Thai.Value,
        >= '\u0E80' and <= '\u0EFF' => Lao.Value,
        >= '\u1000' and <= '\u109F' => Burmese.Value,
        >= '\u1780' and <= '\u17FF' => Khmer.Value,
        _ => null,
    };

    // A line never starts with a mark, a vowel that follows its consonant, a sign of repetition or abbreviation, or a consonant
    // that is marked as the last of its syllable. It never ends with a vowel that comes before its consonant, or with a sign that
    // stacks the next consonant.
    private static bool MayBreak(string text, int at) =>
        Of(text[at]) is not null
        && char.GetUnicodeCategory(text[at]) is not (UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark)
        && !"ะาำๅๆฯະາຳໆៗ".Contains(text[at], StringComparison.Ordinal)
        && text.AsSpan(at) is not [_, '\u0E4C' or '\u103A' or '\u17CB', ..]
        && !"เแโใไເແໂໃໄ\u17D2\u1039".Contains(text[at - 1], StringComparison.Ordinal);

    private int EndOfWord(string text, int start)
    {
        var known = EndsOfWordsAt(text, start);
        var end = known.Count > 0 ? known.MaxBy(each => (WordsFrom(text, each, WordsAhead - 1), each)) : start;
        if (end - start >= ShortWord || WordsFrom(text, end, 1) > 0)
        {
            return Math.Max(end, start + 1);
        }

        // What no list has runs on to the next word that one has.
        do
        {
            end++;
        }
        while (end < text.Length && !(MayBreak(text, end) && (Of(text[end]) != this || WordsFrom(text, end, 1) > 0)));

        return end;
    }

    /// <summary>
    /// How many words in a row can be read from a place, up to a number. The end of the text counts as all of them.
    /// </summary>
    private int WordsFrom(string text, int start, int most) => start == text.Length || most == 0
        ? most
        : EndsOfWordsAt(text, start).Select(end => 1 + WordsFrom(text, end, most - 1)).DefaultIfEmpty().Max();

    private List<int> EndsOfWordsAt(string text, int start)
    {
        List<int> ends = [];
        var trie = new BytesTrie(_file, _trieStart);
        for (var at = start; at < text.Length && text[at] - _firstCharacter is >= 0 and < 0xFE and var unit; at++)
        {
            var result = trie.Next(unit);
            if (result is Result.IntermediateValue or Result.FinalValue)
            {
                ends.Add(at + 1);
            }

            if (result is Result.NoMatch or Result.FinalValue)
            {
                break;
            }
        }

        return ends;
    }
}
