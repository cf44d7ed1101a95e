using System.Globalization;
using ICU4N.Text;

namespace Embers.Render;

/// <summary>
/// Finds the words of Thai, Lao, Khmer and Burmese, which are written without spaces, in ICU's dictionaries. ICU is slow to start
/// and its rules are those of an older Unicode, so it is asked about nothing else.
/// </summary>
internal static class DictionaryBreaks
{
    private static readonly Lazy<BreakIterator> Prototype = new(() =>
        BreakIterator.GetLineInstance(CultureInfo.InvariantCulture));

    public static void Add(string text, bool[] allowed)
    {
        BreakIterator? words = null;
        for (int start = 0, end = 0; start < text.Length; start = ++end)
        {
            while (end < text.Length
                && (ClassOf(text[end]) == BreakClass.SA || (end > start && ClassOf(text[end]) == BreakClass.CM)))
            {
                end++;
            }

            if (end - start > 2)
            {
                words ??= (BreakIterator)Prototype.Value.Clone();
                words.SetText(text[start..end]);
                for (int at; (at = words.Next()) != BreakIterator.Done && start + at < end;)
                {
                    allowed[start + at] = true;
                }
            }
        }
    }

    private static BreakClass ClassOf(char unit) => CharacterProperties.Of(unit).Break;
}
