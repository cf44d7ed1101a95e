using System.Globalization;
using System.Text;

namespace Embers.Text;

/// <summary>Keeps a player's text from acting on a terminal or forging a line of output.</summary>
internal static class TerminalText
{
    /// <summary>
    /// The text on one line, with escapes, line breaks and bidi overrides written out, as in <c>\n</c> and <c>\u001b</c>.
    /// </summary>
    public static string Safe(string? text)
    {
        if (text is null || !text.Any(IsUnsafe))
        {
            return text ?? "";
        }

        var safe = new StringBuilder(text.Length + 8);
        foreach (var c in text)
        {
            _ = c switch
            {
                '\n' => safe.Append(@"\n"),
                '\r' => safe.Append(@"\r"),
                '\t' => safe.Append(@"\t"),
                _ when IsUnsafe(c) => safe.Append(CultureInfo.InvariantCulture, $@"\u{(int)c:x4}"),
                _ => safe.Append(c),
            };
        }

        return safe.ToString();
    }

    private static bool IsUnsafe(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
