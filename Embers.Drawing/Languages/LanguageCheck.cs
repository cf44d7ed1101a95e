using System.Globalization;
using Embers.Text;

namespace Embers.Render;

/// <summary>Compares a pack's language files with each other.</summary>
internal static class LanguageCheck
{
    /// <summary>Every form that a language has for everyday counts is reached by one of these.</summary>
    private static readonly string[] Counts = [.. Enumerable.Range(0, 120).Select(n => n.ToString(CultureInfo.InvariantCulture))];

    /// <param name="pack">The files to check.</param>
    /// <param name="all">Those and the other packs' files, which may have what these lack.</param>
    public static List<string> Of(PackIndex pack, PackIndex all)
    {
        List<string> problems = [];
        var own = new Translations(pack, problems.Add).Load(_ => true).ToArray();
        var everything = new Translations(all, _ => { }).Load(_ => true).ToArray();
        var keys = own.SelectMany(book => book.Keys).Distinct().Order(StringComparer.Ordinal).ToArray();
        var files = pack.Files.Where(file => file.Kind == AssetKind.Language).ToLookup(LanguageFile.LocaleOf);
        foreach (var book in own.Where(book => book.Entries.Count > 0))
        {
            var name = files[book.Locale].Last().Name;
            if (book.Locale.Language.Length > 4)
            {
                problems.Add($"{name}: the file's name is not a locale such as de_de, so no viewer reads it.");
                continue;
            }

            // A region's file needs only what differs from the others of its language.
            var known = everything.Where(other => book.Locale.Affinity(other.Locale) > 0).SelectMany(other => other.Keys);
            Add(name, "it lacks these translation keys", keys.Except(known));
            Add(name, "it lacks these plural forms", MissingForms(book));
            Add(name, "tags in a translation are drawn as text, as in", WithTags(book));
        }

        return problems;

        void Add(string file, string fault, IEnumerable<string> names)
        {
            if (string.Join(", ", names) is { Length: > 0 } list)
            {
                problems.Add($"{file}: {fault}: {list}");
            }
        }
    }

    private static IEnumerable<string> MissingForms(Phrasebook book)
    {
        var needed = Counts.Select(count => PluralRules.FormOf(count, book.Locale)!).Union([PluralRules.Other]).ToArray();
        return from key in book.Keys
               where book.HasForms(key)
               from form in needed
               where book.Form(key, form) is null
               select $"{key}.{form}";
    }

    private static IEnumerable<string> WithTags(Phrasebook book) =>
        book.Entries.Where(entry => StraySyntax.HasTag(entry.Value)).Select(entry => entry.Key);
}
