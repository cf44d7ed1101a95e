using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Text encodings by the names that Java, Windows and the web give them.</summary>
internal static partial class Encodings
{
    /// <summary>The code page of Western Windows, which agrees with Latin-1 in every printable character.</summary>
    public static Encoding Western { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding? Find(string name)
    {
        name = name.Trim();
        try
        {
            if (CodePage().Match(name) is { Success: true } page)
            {
                var number = int.Parse(page.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
                return CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number);
            }

            var usual = Unpunctuated().Replace(name, "$1-$2").Replace("8859_", "8859-", StringComparison.Ordinal);
            return CodePagesEncodingProvider.Instance.GetEncoding(usual) ?? Encoding.GetEncoding(usual);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The same encoding, writing ? for a character that it lacks, as Java does, and not a look-alike.</summary>
    public static Encoding WithQuestionMarks(Encoding encoding)
    {
        var copy = (Encoding)encoding.Clone();
        copy.EncoderFallback = EncoderFallback.ReplacementFallback;
        return copy;
    }

    [GeneratedRegex("^(?:cp|ms|windows)?-?([1-9][0-9]{2,4})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CodePage();

    [GeneratedRegex("^(utf|iso)([0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unpunctuated();
}
