using Embers.Text;

namespace Embers.Render;

/// <summary>The packs' language files. Later packs win key by key.</summary>
internal sealed class Translations(PackIndex packs, Action<string> warn)
{
    public const string DefaultLanguage = "en_us";

    private string? _language;
    private Phrasebook[] _nearestFirst = [];

    /// <summary>A phrasebook for each locale that has a file and is wanted.</summary>
    public IEnumerable<Phrasebook> Load(Func<Locale, bool> isWanted)
    {
        var byLocale = packs.Files.Where(file => file.Kind == AssetKind.Language).GroupBy(LanguageFile.LocaleOf);
        foreach (var files in byLocale.Where(files => isWanted(files.Key)))
        {
            // "de" and "de_de" are one locale, and the name with a region is the more exact.
            Dictionary<string, string> entries = [];
            var inOrder = files.OrderBy(file => Path.GetFileName(file.Path).AsSpan().ContainsAny('_', '-'));
            foreach (var (key, text) in inOrder.SelectMany(file => file.TryLoad(LanguageFile.Read, warn) ?? []))
            {
                entries[key] = text;
            }

            yield return new Phrasebook(files.Key, entries);
        }
    }

    /// <summary>A translation's text with its slots not yet filled. As in Minecraft, a missing key is its own text.</summary>
    public string FormatOf(InlineTranslation translation, string language)
    {
        var format = Find(translation.Key, translation.Arguments, language) ?? translation.Fallback;
        if (format is null)
        {
            warn($"No pack has the translation key '{translation.Key}', so the key is drawn.");
        }
        else if (StraySyntax.HasTag(format))
        {
            warn($"The translation of '{translation.Key}' has a tag, which is drawn as text. Use § codes there.");
        }

        return format ?? translation.Key;
    }

    private string? Find(string key, IReadOnlyList<string> arguments, string language)
    {
        if (language != _language)
        {
            var reader = Locale.Parse(language);
            var english = Locale.Parse(DefaultLanguage);
            _language = language;
            _nearestFirst =
            [
                .. Load(locale => reader.Affinity(locale) > 0 || locale == english)
                    .OrderByDescending(book => reader.Affinity(book.Locale)),
            ];
        }

        return _nearestFirst.Select(book => book.Find(key, arguments)).FirstOrDefault(text => text is not null);
    }
}
