using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Host;

/// <summary>The fade times that version 1 of Embers Text API takes in <c>send TARGET TICKS [IN [OUT]] "TEXT"</c>.</summary>
internal static partial class FadeTimes
{
    /// <summary>
    /// Reads the times that the rest of a line starts with, and gives their tag; or nothing. They count only before a quoted text
    /// or a text component, since "3 2 1 Go" and "10 seconds left" are text.
    /// </summary>
    /// <param name="line">What follows the duration.</param>
    /// <param name="warn">Told of numbers that are kept as text and may have been meant as times. Null for no warning.</param>
    public static string Take(ScriptLine line, Action<string>? warn)
    {
        if (Numbers().Match(line.Rest) is not { Success: true } numbers)
        {
            return "";
        }

        var hasBoth = numbers.Groups["out"].Success;
        var text = line.Rest[numbers.Length..];
        if (ScriptLine.Unquoted(text) == text && TextComponent.ToMarkup(text, _ => { }) is null)
        {
            if (hasBoth || text is ['<', ..])
            {
                warn?.Invoke($"'{numbers.Value.Trim()}' shows as text. To make it fade times, put the text after it in quotes.");
            }

            return "";
        }

        var fadeIn = line.Word();
        return hasBoth ? $"<fade in={fadeIn} out={line.Word()}>" : $"<fade in={fadeIn}>";
    }

    [GeneratedRegex(@"^[0-9]{1,6}\s+(?<out>[0-9]{1,6}\s+)?")]
    private static partial Regex Numbers();
}
