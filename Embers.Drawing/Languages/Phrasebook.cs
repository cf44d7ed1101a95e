using System.Globalization;

namespace Embers.Render;

/// <summary>All the texts of one locale.</summary>
internal sealed class Phrasebook(Locale locale, Dictionary<string, string> entries)
{
    private static readonly char[] FormSeparators = ['.', '_'];

    public Locale Locale => locale;

    public IReadOnlyDictionary<string, string> Entries => entries;

    /// <summary>The translation keys, with one for all the plural forms of a text.</summary>
    public IEnumerable<string> Keys => entries.Keys.Select(BaseKeyOf).Distinct();

    /// <summary>Whether a key has a plural form beside "other", which alone may be an ordinary word.</summary>
    public bool HasForms(string key) =>
        Form(key, PluralRules.Other) is not null && PluralRules.SpecialForms.Any(form => Form(key, form) is not null);

    public string? Form(string key, string form) =>
        entries.GetValueOrDefault($"{key}.{form}") ?? entries.GetValueOrDefault($"{key}_{form}");

    /// <summary>The text for a key, in the plural form that its arguments call for; or null.</summary>
    public string? Find(string key, IReadOnlyList<string> arguments)
    {
        var plain = entries.GetValueOrDefault(key);

        // Beside "menu", a lone "menu.other" is a text of its own.
        if (plain is not null && PluralRules.SpecialForms.All(form => Form(key, form) is null))
        {
            return plain;
        }

        var other = Form(key, PluralRules.Other);
        return FormFor(key, arguments) is { } wanted ? Form(key, wanted) ?? other ?? plain : plain ?? other;
    }

    // The argument that counts is the first number, unless KEY.count gives its place.
    private string? FormFor(string key, IReadOnlyList<string> arguments)
    {
        var hasPlace = int.TryParse(Form(key, "count"), NumberStyles.None, CultureInfo.InvariantCulture, out var place);
        return arguments.Skip(hasPlace ? place - 1 : 0)
            .Select(argument => PluralRules.FormOf(argument, locale))
            .FirstOrDefault(form => form is not null);
    }

    // The key of which an entry is a plural form, or else the entry's own.
    private string BaseKeyOf(string key)
    {
        var cut = key.LastIndexOfAny(FormSeparators);
        var ending = key[(cut + 1)..];
        var isForm = cut > 0 && (ending is PluralRules.Other or "count" || PluralRules.SpecialForms.Contains(ending));
        return isForm && Form(key[..cut], PluralRules.Other) is not null ? key[..cut] : key;
    }
}
