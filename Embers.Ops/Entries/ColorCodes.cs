using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>The escape sequences with which a terminal is told of colours, and of erasing its prompt.</summary>
internal static partial class ColorCodes
{
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> text) =>
        text.Contains('\e') ? Sequence().Replace(text.ToString(), "") : text;

    [GeneratedRegex(@"\e(?:\[[0-?]*[ -/]*[@-~]|\][^\a\e]{0,256}(?:\a|\e\\)|[()][0-9A-Z]|[=>78])")]
    private static partial Regex Sequence();
}
