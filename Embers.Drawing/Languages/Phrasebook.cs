namespace Embers.Render;

/// <summary>All the texts of one locale.</summary>
internal sealed class Phrasebook(Locale locale, Dictionary<string, LanguageEntry> entries)
{
    private const string CountEnding = "count";

    private static readonly char[] FormSeparators = ['.', '_'];

    public Locale Locale => locale;

    /// <summary>The translation keys, with one for all the plural forms of a text.</summary>
    public IEnumerable<string> Keys =>
        entries.Where(entry => !entry.Value.IsPart).Select(entry => BaseKeyOf(entry.Key)).Distinct();

    /// <summary>The entry for a plural form of a key, or with <see cref="Phrase.Plain"/> the key's own.</summary>
    public LanguageEntry? Entry(string key, string form) => form == Phrase.Plain
        ? entries.GetValueOrDefault(key)
        : entries.GetValueOrDefault($"{key}.{form}") ?? entries.GetValueOrDefault($"{key}_{form}");

    /// <summary>What it has for a key, empty texts included; or null.</summary>
    public Phrase? Find(string key)
    {
        Dictionary<string, string> texts = [];
        foreach (var form in HasForms(key) ? PluralRules.Forms.Append(Phrase.Plain) : [Phrase.Plain])
        {
            if (Entry(key, form) is { } entry)
            {
                texts[form] = entry.Text;
            }
        }

        return texts.Count > 0 ? new Phrase(locale, texts, HasForms(key) ? Entry(key, CountEnding)?.Text : null) : null;
    }

    // Beside "menu", a lone "menu.other" is a text of its own.
    private bool HasForms(string key) => PluralRules.SpecialForms.Any(form => Entry(key, form) is not null)
        || (Entry(key, PluralRules.Other) is not null && !entries.ContainsKey(key));

    // The key of which an entry is a plural form, or else the entry's own. A lone "door.one" or "step.two" is no form.
    private string BaseKeyOf(string key)
    {
        var cut = key.LastIndexOfAny(FormSeparators);
        var ending = key[(cut + 1)..];
        if (cut <= 0 || !(ending == CountEnding || PluralRules.Forms.Contains(ending)))
        {
            return key;
        }

        var stem = key[..cut];
        var isPlural = (Entry(stem, PluralRules.Other) ?? Entry(stem, "many") ?? Entry(stem, "few")) is not null;
        return isPlural && HasForms(stem) ? stem : key;
    }
}
