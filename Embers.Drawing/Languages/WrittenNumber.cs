using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Embers.Render;

/// <summary>A number as a sender wrote it in an argument, in the digits of any script.</summary>
/// <param name="IsNegative">Whether it has a minus sign.</param>
/// <param name="Whole">The ASCII digits before its decimal sign.</param>
/// <param name="Fraction">Those after it, trailing zeros included.</param>
/// <param name="Zero">The zero of its script.</param>
internal readonly partial record struct WrittenNumber(bool IsNegative, string Whole, string Fraction, Rune Zero)
{
    private const int LongestText = 128;
    private const int MostWholeDigits = 19;
    private const int MostFractionDigits = 9;

    private static readonly Rune ArabicZero = new('\u0660');
    private static readonly Rune PersianZero = new('\u06F0');

    public bool IsZero => !$"{Whole}{Fraction}".AsSpan().ContainsAnyExcept('0');

    /// <summary>Reads <c>21</c>, <c>-1.50</c>, <c>1,5</c>, <c>12 000</c> or <c>٢</c>. It gives null for any other text.</summary>
    /// <param name="text">The argument.</param>
    /// <param name="signs">They decide whether <c>1.000</c> and <c>1,000</c> are one or a thousand.</param>
    public static WrittenNumber? Read(string text, NumberSigns signs)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        var ascii = InAsciiDigits(text, out var zero);
        if (Syntax().Match(ascii) is not { Success: true } match)
        {
            return null;
        }

        var whole = match.Groups["whole"].Value;
        var fraction = match.Groups["fraction"].Value;
        var isLoneSign = !match.Groups["fraction"].Success && match.Groups["group"].Captures.Count == 1;
        if (isLoneSign && signs.IsDecimal(match.Groups["group"].Value[0]))
        {
            fraction = whole[^3..];
            whole = whole[..^4];
        }

        whole = string.Concat(whole.Where(char.IsAsciiDigit));
        return whole.Length > MostWholeDigits ? null : new(match.Groups["minus"].Success, whole, fraction, zero);
    }

    /// <summary>
    /// An argument as a placeholder such as <c>%02d</c> or <c>%,.1f</c> shows it. Text that is no number stays.
    /// </summary>
    /// <param name="text">The argument.</param>
    /// <param name="format">What follows the per cent sign.</param>
    /// <param name="signs">Those of the translation's language.</param>
    public static string Format(string text, string? format, NumberSigns signs)
    {
        if (format is null or "f" || Specifier().Match(format) is not { Success: true } specifier)
        {
            return text;
        }

        // A game gives a fraction as its programming language writes it, so there a point is never a group's sign.
        var isFraction = format[^1] == 'f';
        if (Read(text, isFraction ? signs with { Group = ',' } : signs) is not { } number)
        {
            return text;
        }

        if (isFraction && specifier.Groups["places"] is { Success: true } places)
        {
            number = number.Rounded(Math.Min(int.Parse(places.Value, CultureInfo.InvariantCulture), MostFractionDigits));
        }
        else if (!isFraction && number.Fraction.Length > 0 && !number.Fraction.AsSpan().ContainsAnyExcept('0'))
        {
            number = number with { Fraction = "" };
        }
        else if (format == "d")
        {
            return text;
        }

        var width = int.Parse($"0{specifier.Groups["width"].Value}", CultureInfo.InvariantCulture);
        return number.Write(specifier.Groups["flags"].Value, width, signs);
    }

    private static string InAsciiDigits(string text, out Rune zero)
    {
        zero = new Rune('0');
        var ascii = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (Rune.IsDigit(rune))
            {
                var digit = (int)Rune.GetNumericValue(rune);
                zero = new Rune(rune.Value - digit);
                ascii.Append((char)('0' + digit));
            }
            else if (Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
            {
                ascii.Append(rune.ToString());
            }
        }

        return ascii.ToString();
    }

    // U+066B and U+066C are the Arabic decimal and group signs. Indian languages group by twos before the last three digits.
    [GeneratedRegex(
        @"^\s*(?:\+|(?<minus>[-−]))?"
        + @"(?<whole>[1-9][0-9]{0,2}(?:(?<group>[.,'’\u066C \u00A0\u202F])(?:[0-9]{2,3}(?<group>\k<group>))*[0-9]{3})|[0-9]+)"
        + @"(?:(?!\k<group>)[.,\u066B](?<fraction>[0-9]+))?\s*$")]
    private static partial Regex Syntax();

    [GeneratedRegex(@"^(?<flags>[-+0,]*)(?<width>[0-9]{0,2}),?(?:\.(?<places>[0-9]{1,2}))?[df]$")]
    private static partial Regex Specifier();

    private WrittenNumber Rounded(int places)
    {
        var exact = decimal.Parse($"{Whole}.{Fraction}0", CultureInfo.InvariantCulture);
        var rounded = Math.Round(exact, places, MidpointRounding.AwayFromZero);
        var parts = rounded.ToString($"F{places}", CultureInfo.InvariantCulture).Split('.');
        return new(IsNegative && rounded != 0, parts[0], parts.ElementAtOrDefault(1) ?? "", Zero);
    }

    private string Write(string flags, int width, NumberSigns signs)
    {
        signs = Zero == ArabicZero || Zero == PersianZero ? new('\u066B', '\u066C') : signs;
        var digits = Whole;
        for (var at = digits.Length - 3; at > 0 && flags.Contains(','); at -= 3)
        {
            digits = digits.Insert(at, $"{signs.Group}");
        }

        digits = Fraction.Length > 0 ? $"{digits}{signs.Decimal}{Fraction}" : digits;
        var plus = flags.Contains('+') ? "+" : "";
        var sign = IsNegative ? "-" : plus;

        // A figure space is as wide as a digit.
        var padded = flags switch
        {
            _ when flags.Contains('-') => (sign + digits).PadRight(width, '\u2007'),
            _ when flags.Contains('0') => sign + digits.PadLeft(Math.Max(0, width - sign.Length), '0'),
            _ => (sign + digits).PadLeft(width, '\u2007'),
        };
        var zero = Zero.Value;
        return string.Concat(padded.Select(each => new Rune(char.IsAsciiDigit(each) ? zero + each - '0' : each)));
    }
}

/// <summary>The signs with which a language writes numbers.</summary>
internal readonly record struct NumberSigns(char Decimal, char Group)
{
    public static NumberSigns Of(Locale locale)
    {
        var table = LocaleTable.Instance.NumberSigns;
        var found = table.TryGetValue($"{locale.Language}_{locale.Region}", out var signs)
            || table.TryGetValue(locale.Language, out signs);
        return found ? signs : new('.', ',');
    }

    /// <summary>
    /// Whether a lone sign before three digits starts a fraction. A point does unless the language groups with it, since that is
    /// how programs write fractions.
    /// </summary>
    public bool IsDecimal(char sign) => sign == Decimal || (sign == '.' && Group != '.');
}
