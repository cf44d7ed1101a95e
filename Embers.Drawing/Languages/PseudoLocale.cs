using Embers.Text;

namespace Embers.Render;

/// <summary>
/// English with accents, brackets and two fifths more letters. It shows text that is not translated, is cut off, or has no room
/// to grow, before any translator has started. Arguments stay as they are.
/// </summary>
internal static class PseudoLocale
{
    public const string Name = "en_xa";

    private const string Letters = "abcdeghijklnorstuwyzACDEGHIJKLNORSTUWYZ";
    private const string Accents = "áƀçđéğĥîĵķłñöřšţüŵýžÅÇĐÉĞĤÎĴĶŁÑÖŘŠŢÜŴÝŽ";

    private static readonly Locale Locale = Locale.Parse(Name);

    /// <summary>Whether a reader gets a phrase changed. A pack may have a file of its own for this locale.</summary>
    public static bool Changes(Phrase phrase, Locale reader) => reader == Locale && phrase.Locale != Locale;

    public static IEnumerable<MessageSpan> Apply(IEnumerable<MessageSpan> spans) =>
        [new("["), .. spans.Select(span => span.Inline is null ? new(Stretched(span.Text), span.Style) : span), new("]")];

    // Two in five letters of English are vowels. Doubling them lengthens each word, as German and Finnish do.
    private static string Stretched(string text) => string.Concat(text.Select(letter => new string(
        Letters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var at ? Accents[at] : letter,
        "aeiouyAEIOUY".Contains(letter, StringComparison.Ordinal) ? 2 : 1)));
}
