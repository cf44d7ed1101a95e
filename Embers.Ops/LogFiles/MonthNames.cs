using System.Globalization;

namespace Embers.Ops;

/// <summary>Months as Java abbreviates them in the language of the machine that wrote a log.</summary>
internal static class MonthNames
{
    private const string Languages =
        "de fr es pt it nl pl ru uk tr sv da nb fi cs sk hu ro bg el hr sr sl lt lv et ca id ms he ar th hi fa be is";

    private static readonly string[] English = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames;
    private static readonly Lazy<ILookup<string, int>> Local = new(ReadLanguages);

    /// <summary>The months, from 1, that a name can mean. The likeliest is first.</summary>
    public static int[] Find(string name)
    {
        name = Bare(name);
        var english = Array.FindIndex(English, month => month.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (english is >= 0 and < 12)
        {
            return [english + 1];
        }

        // Chinese, Japanese, Korean and Vietnamese number their months.
        if (int.TryParse(string.Concat(name.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture, out var number))
        {
            return number is >= 1 and <= 12 ? [number] : [];
        }

        return name.Equals("Sept", StringComparison.OrdinalIgnoreCase) ? [9] : [.. Local.Value[name].Distinct()];
    }

    private static string Bare(string name) => name.Trim(' ', '.', '-', '/');

    private static ILookup<string, int> ReadLanguages()
    {
        var installed = CultureInfo.GetCultures(CultureTypes.NeutralCultures);
        var names =
            from language in Languages.Split(' ')
            from culture in installed
            where culture.Name == language && culture.Calendar is GregorianCalendar
            let format = culture.DateTimeFormat
            from months in new[] { format.AbbreviatedMonthGenitiveNames, format.AbbreviatedMonthNames, format.MonthGenitiveNames }
            from month in Enumerable.Range(1, 12)
            select (Name: Bare(months[month - 1]), Month: month);
        return names.ToLookup(each => each.Name, each => each.Month, StringComparer.OrdinalIgnoreCase);
    }
}
