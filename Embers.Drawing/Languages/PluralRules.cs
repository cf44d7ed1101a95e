using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Render;

/// <summary>Picks the plural form of a number by CLDR's rules, whose syntax and operands are those of UTS #35, part 3.</summary>
internal static partial class PluralRules
{
    public const string Other = "other";

    /// <summary>Every form but <see cref="Other"/>.</summary>
    public static readonly string[] SpecialForms = ["zero", "one", "two", "few", "many"];

    /// <summary>
    /// The form, or null if the text is not a number such as <c>21</c>, <c>-1.50</c>, <c>1,5</c> or <c>12,000</c>.
    /// </summary>
    public static string? FormOf(string number, Locale locale)
    {
        if (Number().Match(number) is not { Success: true } match)
        {
            return null;
        }

        var operands = new Operands(
            string.Concat(match.Groups["whole"].Value.Where(char.IsAsciiDigit)), match.Groups["part"].Value);
        var table = LocaleTable.Instance.Plurals;
        var rules = table.GetValueOrDefault($"{locale.Language}_{locale.Region}") ?? table.GetValueOrDefault(locale.Language)
            ?? [];
        foreach (var (form, condition) in rules)
        {
            if (condition.Split(" or ").Any(all => all.Split(" and ").All(relation => Holds(relation, operands))))
            {
                return form;
            }
        }

        return Other;
    }

    // Such as "i % 100 != 12..14,20".
    private static bool Holds(string relation, Operands operands)
    {
        var words = relation.Split(' ');
        var value = operands[words[0]];
        if (words[1] == "%")
        {
            value %= Read(words[2]);
        }

        var isListed = decimal.IsInteger(value) && words[^1].Split(',').Select(range => range.Split(".."))
            .Any(ends => value >= Read(ends[0]) && value <= Read(ends[^1]));
        return isListed == (words[^2] == "=");
    }

    private static decimal Read(string digits) => decimal.Parse("0" + digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^\s*[-+−]?(?<whole>[1-9][0-9]{0,2}(?:[,' \u00A0\u202F][0-9]{3}){1,5}|[1-9][0-9]{0,2}(?:\.[0-9]{3}){2,5}|[0-9]{1,19})"
        + @"(?:[.,](?<part>[0-9]{1,9}))?\s*$")]
    private static partial Regex Number();

    private readonly record struct Operands(string Whole, string Fraction)
    {
        public decimal this[string name] => name switch
        {
            "n" => Read($"{Whole}.{Fraction}0"),
            "i" => Read(Whole),
            "v" => Fraction.Length,
            "w" => Fraction.TrimEnd('0').Length,
            "f" => Read(Fraction),
            "t" => Read(Fraction.TrimEnd('0')),

            // The exponent of a number such as "1.2M", which is not read.
            _ => 0,
        };
    }
}
