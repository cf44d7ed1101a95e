using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>A value of a file, and where it was written.</summary>
internal readonly record struct PlacedText(string Text, Place Place);

/// <summary>Reads Java's <c>.properties</c> format. Of two equal keys the later wins.</summary>
internal static partial class JavaProperties
{
    public static Dictionary<string, PlacedText> Read(string text, string file)
    {
        Dictionary<string, PlacedText> keys = [];
        var lines = text.Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            var line = lines[i].TrimStart();
            if (line is "" or ['#' or '!', ..])
            {
                continue;
            }

            var place = new Place(file, i + 1);
            var joined = new StringBuilder();
            while (GoesOn(line))
            {
                joined.Append(line.AsSpan()[..^1]);
                i++;
                line = i < lines.Length ? lines[i].TrimStart() : "";
            }

            var match = KeyAndValue().Match(joined.Append(line).ToString());
            keys[Unescape(match.Groups[1].Value)] = new(Unescape(match.Groups[2].Value), place);
        }

        return keys;
    }

    private static bool GoesOn(string line) => int.IsOddInteger(line.Length - line.AsSpan().TrimEnd('\\').Length);

    public static string Unescape(string text) =>
        Escape().Replace(text, escape => escape.Value[1] switch
        {
            'u' when escape.Length == 6 =>
                $"{(char)int.Parse(escape.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}",
            'n' => "\n",
            't' => "\t",
            'r' => "\r",
            'f' => "\f",
            var other => $"{other}",
        });

    [GeneratedRegex(@"^((?>(?:\\.|[^\s=:\\])*))\s*[=:]?\s*(.*)$")]
    private static partial Regex KeyAndValue();

    [GeneratedRegex(@"\\(?:u[0-9A-Fa-f]{4}|.)")]
    private static partial Regex Escape();
}
