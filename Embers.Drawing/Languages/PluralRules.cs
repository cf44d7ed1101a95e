using System.Globalization;

namespace Embers.Render;

/// <summary>Picks the plural form of a number by CLDR's rules, whose syntax and operands are those of UTS #35, part 3.</summary>
internal static class PluralRules
{
    public const string Zero = "zero";
    public const string Other = "other";

    /// <summary>Every form but <see cref="Other"/>.</summary>
    public static readonly string[] SpecialForms = [Zero, "one", "two", "few", "many"];

    public static readonly string[] Forms = [.. SpecialForms, Other];

    /// <summary>The forms that a language has.</summary>
    public static IEnumerable<string> FormsOf(Locale locale) => RulesOf(locale).Select(rule => rule.Form).Append(Other);

    public static string FormOf(WrittenNumber number, Locale locale)
    {
        const int MostFractionDigits = 9;
        var operands = new Operands(number.Whole, number.Fraction[..Math.Min(number.Fraction.Length, MostFractionDigits)]);
        foreach (var (form, condition) in RulesOf(locale))
        {
            if (condition.Split(" or ").Any(all => all.Split(" and ").All(relation => Holds(relation, operands))))
            {
                return form;
            }
        }

        return Other;
    }

    private static List<(string Form, string Condition)> RulesOf(Locale locale)
    {
        var table = LocaleTable.Instance.Plurals;
        return table.GetValueOrDefault($"{locale.Language}_{locale.Region}") ?? table.GetValueOrDefault(locale.Language) ?? [];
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
