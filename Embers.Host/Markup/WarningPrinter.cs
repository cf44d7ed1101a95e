using System.Globalization;
using Embers.Text;

namespace Embers.Host;

/// <summary>Prints a warning, and under it the piece of markup that it is about.</summary>
internal static class WarningPrinter
{
    private const int Around = 36;

    public static void Underline(this RunContext run, string? markup, MessageWarning warning, string place = "")
    {
        run.Warn(place + warning.Message);
        if (markup is null || warning.Length == 0 || warning.Offset >= markup.Length)
        {
            return;
        }

        var lineStart = markup.AsSpan(0, warning.Offset).LastIndexOfAny('\r', '\n') + 1;
        var lineEnd = markup.AsSpan(warning.Offset).IndexOfAny('\r', '\n') is >= 0 and var ahead
            ? warning.Offset + ahead
            : markup.Length;
        var end = Math.Min(lineEnd, warning.Offset + Math.Min(warning.Length, 2 * Around));
        var from = Math.Max(lineStart, warning.Offset - Around);
        var to = Math.Min(lineEnd, end + Around);
        var before = TerminalText.Safe((from > lineStart ? "…" : "") + markup[from..warning.Offset]);
        var marked = TerminalText.Safe(markup[warning.Offset..end]);
        run.Error.WriteLine($"  {before}{marked}{TerminalText.Safe(markup[end..to])}{(to < lineEnd ? "…" : "")}");
        run.Error.WriteLine($"  {new string(' ', Columns(before))}{new string('^', Math.Max(1, Columns(marked)))}");
    }

    // A terminal gives two columns to East Asian characters and emoji.
    private static int Columns(string text)
    {
        var columns = 0;
        for (var rest = text.AsSpan(); !rest.IsEmpty; rest = rest[StringInfo.GetNextTextElementLength(rest)..])
        {
            columns += rest[0] is (>= '\u2E80' and <= '\uD8BF') or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF00' and <= '\uFF60')
                ? 2
                : 1;
        }

        return columns;
    }
}
