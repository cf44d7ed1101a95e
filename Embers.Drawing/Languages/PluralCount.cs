using System.Globalization;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Finds the argument that picks a phrase's plural form. Any argument may look like a number, as a player called 1337 does, so
/// where the file does not say, the forms themselves show which argument they agree with.
/// </summary>
internal static class PluralCount
{
    public const string UsualName = "count";

    /// <summary>The count as the translation shows it, or null if there is none.</summary>
    /// <param name="phrase">A phrase with plural forms.</param>
    /// <param name="places">How many arguments the translation has in order.</param>
    /// <param name="textOf">An argument's plain text by its name or its place, or null if there is no such argument.</param>
    public static WrittenNumber? Of(Phrase phrase, int places, Func<string, string?> textOf)
    {
        var signs = NumberSigns.Of(phrase.Locale);
        var general = phrase.TextFor(null) ?? phrase.Texts.Values.Last();
        var shown = PlaceholdersIn(general);
        if (phrase.Count is { } given)
        {
            return NumberOf(NameIn(given));
        }

        string[] numbers = [.. Enumerable.Range(1, places).Select(Placeholder.NameOfPlace).Where(IsNumber)];
        var count = textOf(UsualName);
        var isCountMeant = places == 0 || shown.Exists(each => each.Placeholder.Name == UsualName)
            || numbers.Any(place => textOf(place) == count);
        if (count is not null && isCountMeant)
        {
            return NumberOf(UsualName);
        }

        // A number that no form shows is there only to be counted.
        var inAnyForm = phrase.Texts.Values.SelectMany(PlaceholdersIn).Select(each => each.Placeholder.Name).ToHashSet();
        var name = Array.Find(numbers, place => !inAnyForm.Contains(place))
            ?? BeforeLastDifference(phrase, general, shown.FindAll(each => IsNumber(each.Placeholder.Name)))
            ?? numbers.FirstOrDefault();
        return NumberOf(name ?? UsualName);

        bool IsNumber(string name) => textOf(name) is { } text && WrittenNumber.Read(text, signs) is not null;

        WrittenNumber? NumberOf(string name)
        {
            var format = shown.Find(each => each.Placeholder.Name == name).Placeholder?.NumberFormat;
            return textOf(name) is { } text ? WrittenNumber.Read(WrittenNumber.Format(text, format, signs), signs) : null;
        }
    }

    /// <summary>The argument that a file's <c>count</c> names: <c>2</c>, <c>2.0</c>, <c>gems</c> or <c>{gems}</c>.</summary>
    public static string NameIn(string count) =>
        double.TryParse(count, CultureInfo.InvariantCulture, out var place) && double.IsInteger(place)
            ? Placeholder.NameOfPlace((int)Math.Clamp(place, 0, MessageLimits.MaxList))
            : count.Trim('{', '}', ' ');

    private static List<(Placeholder Placeholder, int At)> PlaceholdersIn(string text)
    {
        List<(Placeholder, int)> found = [];
        var unnumbered = 0;
        for (var at = 0; at < text.Length; at++)
        {
            if (text.AsSpan(at).StartsWith("%%"))
            {
                at++;
            }
            else if (text[at] is '%' or '{' && Placeholder.Read(text, at, ref unnumbered) is { } placeholder)
            {
                found.Add((placeholder, at));
                at += placeholder.Source.Length - 1;
            }
        }

        return found;
    }

    // In "%s found %s gem" and "%s found %s gems", the second number stands before the word that changes.
    private static string? BeforeLastDifference(Phrase phrase, string general, List<(Placeholder Placeholder, int At)> numbers)
    {
        var formatted = numbers.FindAll(each => each.Placeholder.NumberFormat is not null);
        var candidates = formatted.Count > 0 ? formatted : numbers;
        var special = PluralRules.SpecialForms.Where(form => form != PluralRules.Zero)
            .Select(phrase.Texts.GetValueOrDefault)
            .FirstOrDefault(text => text is not null && text != general);
        var sameAtEnd = Enumerable.Reverse(general).Zip(Enumerable.Reverse(special ?? general))
            .TakeWhile(pair => pair.First == pair.Second)
            .Count();
        var before = candidates.FindLast(each => each.At < general.Length - sameAtEnd);
        return (before.Placeholder ?? candidates.FirstOrDefault().Placeholder)?.Name;
    }
}
