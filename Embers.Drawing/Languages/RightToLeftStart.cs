using Embers.Text;

namespace Embers.Render;

/// <summary>
/// A paragraph takes its direction from its first letter. An Arabic or Hebrew translation that starts with a Latin word, such as
/// "HP", would run from the left, so it gets a right-to-left mark before that word.
/// </summary>
internal static class RightToLeftStart
{
    private const string Mark = "\u200F";

    private static readonly string[] Scripts = ["arab", "hebr", "thaa", "syrc", "nkoo"];

    public static IEnumerable<MessageSpan> Apply(IReadOnlyList<MessageSpan> spans, Locale locale)
    {
        var isRightToLeft = Scripts.Contains(locale.Script) && spans.Any(span => span.Inline is null && span.Text.Any(RunsLeft));
        var hasLetter = false;
        return isRightToLeft
            ? spans.Select(span => span.Inline is null ? new(Marked(span.Text), span.Style) : span).ToList()
            : spans;

        string Marked(string text) => string.Concat(text.Select(character =>
        {
            var needsMark = !hasLetter && char.IsLetter(character) && !RunsLeft(character);
            hasLetter = character != '\n' && (hasLetter || char.IsLetter(character));
            return needsMark ? $"{Mark}{character}" : $"{character}";
        }));
    }

    // Unicode keeps these blocks for scripts that are written from the right.
    private static bool RunsLeft(char character) => character is (>= '\u0590' and <= '\u08FF') or (>= '\uFB1D' and <= '\uFEFC');
}
