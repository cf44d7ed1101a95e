using System.Collections.Concurrent;
using Embers.Text;

namespace Embers.Render;

/// <summary>The packs' language files, each read on first use. Later packs win key by key. Safe across threads.</summary>
internal sealed class PackLanguages : IPhraseSource
{
    /// <summary>Viewers choose the names of languages, so what is remembered by name needs an end.</summary>
    private const int MostNames = 256;

    private readonly Dictionary<Locale, Lazy<Phrasebook>> _books;
    private readonly ConcurrentDictionary<string, Phrasebook[]> _nearestFirst = [];

    public PackLanguages(PackIndex packs, Action<string> warn) => _books = packs.Files
        .Where(file => file.Kind == AssetKind.Language)
        .GroupBy(LanguageFile.LocaleOf)
        .ToDictionary(files => files.Key, files => new Lazy<Phrasebook>(() => Load(files, warn)));

    public IEnumerable<Phrasebook> All => _books.Values.Select(book => book.Value);

    public Phrasebook? English => _books.GetValueOrDefault(Locale.English)?.Value;

    /// <summary>
    /// A translator's tool saves what is not yet translated as empty, so that counts only if the English is empty too.
    /// </summary>
    public static bool IsUntranslated(string form, string text, Phrase? english) => text.Length == 0
        && (english?.Texts.GetValueOrDefault(form) ?? english?.TextFor(null)) != "";

    public PhraseChain Find(string key, string language)
    {
        var english = English?.Find(key);
        List<Phrase> phrases = [];
        foreach (var phrase in NearestFirst(language).Select(book => book.Find(key)).OfType<Phrase>())
        {
            var texts = phrase.Texts.Where(text => !IsUntranslated(text.Key, text.Value, english)).ToDictionary();
            if (texts.Count > 0)
            {
                phrases.Add(new Phrase(phrase.Locale, texts, phrase.Count is { Length: > 0 } count ? count : english?.Count));
            }

            if (phrases is [.., { IsComplete: true }])
            {
                break;
            }
        }

        return new PhraseChain([.. phrases]);
    }

    private static Phrasebook Load(IGrouping<Locale, PackFile> files, Action<string> warn)
    {
        // "de" and "de_de" are one locale, and the name with a region is the more exact.
        Dictionary<string, LanguageEntry> entries = [];
        foreach (var file in files.OrderBy(file => Path.GetFileName(file.Path).AsSpan().ContainsAny('_', '-')))
        {
            foreach (var (key, entry) in file.TryLoad(_ => LanguageFile.Read(file, warn), warn) ?? [])
            {
                entries[key] = entry;
            }
        }

        return new Phrasebook(files.Key, entries);
    }

    private Phrasebook[] NearestFirst(string language)
    {
        if (_nearestFirst.TryGetValue(language, out var known))
        {
            return known;
        }

        var reader = Locale.Parse(language);
        Phrasebook[] books =
        [
            .. _books.Where(book => reader.Affinity(book.Key) > 0 || book.Key == Locale.English)
                .OrderByDescending(book => reader.Affinity(book.Key))
                .Select(book => book.Value.Value),
        ];
        if (_nearestFirst.Count < MostNames)
        {
            _nearestFirst[language] = books;
        }

        return books;
    }
}
