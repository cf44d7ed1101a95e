using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Java's <c>replaceAll</c>, with a time limit.</summary>
internal sealed partial class JavaReplacement(Regex regex, string replacement, Action onTimeout)
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(1);

    public static JavaReplacement Parse(string source, string replacement, Place place, Action<FileProblem> report)
    {
        // This refuses a broken pattern in the same words as everywhere else.
        JavaPattern.Parse(source, whole: true, place, report);
        var reader = new JavaPatternReader(source, onlyLineFeeds: false);
        var regex = new Regex(string.Concat(reader.Read().Select(piece => piece.Pattern)), RegexOptions.CultureInvariant, Limit);
        return new(
            regex,
            Token().Replace(replacement, token => Translate(token, reader, place)),
            () => report(place.Warning($"The pattern '{source}' took too long on a text, which was left out.")));
    }

    // What is replaced is often a secret, so a text that could not be searched is not let through.
    public string Apply(string text)
    {
        try
        {
            return regex.Replace(text, replacement);
        }
        catch (RegexMatchTimeoutException)
        {
            onTimeout();
            return $"[A replacement took too long on these {text.Length} characters.]";
        }
    }

    private static string Translate(Match token, JavaPatternReader reader, Place place)
    {
        if (token.Groups["escaped"] is { Success: true } escaped)
        {
            return escaped.Value == "$" ? "$$" : escaped.Value;
        }

        if (token.Groups["name"].Success && reader.GroupNamed(token.Groups["name"].Value) is { } named)
        {
            return $"${{{named}}}";
        }

        // Java takes as many digits as still name a group.
        var digits = token.Groups["digits"].Value;
        for (var length = digits.Length; length > 0; length--)
        {
            var number = int.Parse(digits.AsSpan(0, length), CultureInfo.InvariantCulture);
            if (number <= reader.Groups)
            {
                return $"${{{number}}}{digits[length..]}";
            }
        }

        throw place.Failure($@"'{token}' in a replacement names no group. Write \$ for the sign itself.");
    }

    [GeneratedRegex(@"\\(?<escaped>.)|\$(?:(?<digits>[0-9]{1,4})|\{(?<name>\w+)\})?", RegexOptions.Singleline)]
    private static partial Regex Token();
}
