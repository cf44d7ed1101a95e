using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Render;

/// <summary>Finds what is wrong in a pack's language files, by comparing each with the English.</summary>
internal sealed partial class LanguageCheck
{
    /// <summary>Every form that a language has for everyday counts is reached by one of these.</summary>
    private static readonly WrittenNumber[] Counts =
        [.. Enumerable.Range(0, 120).Select(count => new WrittenNumber(false, $"{count}", "", new('0')))];

    private readonly List<string> _problems = [];
    private readonly PackLanguages _all;
    private readonly MarkupOptions _markup;

    private LanguageCheck(PackIndex all, MarkupOptions markup)
    {
        _all = new PackLanguages(all, _ => { });
        _markup = markup;
    }

    /// <param name="pack">The files to check.</param>
    /// <param name="all">Those and the other packs' files, which may have what these lack.</param>
    /// <param name="markup">The presets and effects that translations may name.</param>
    /// <param name="missingFrom">Names the icons and fonts that a message uses and no pack has.</param>
    public static List<string> Of(PackIndex pack, PackIndex all, MarkupOptions markup, Func<Message, List<string>> missingFrom)
    {
        var check = new LanguageCheck(all, markup);
        var own = new PackLanguages(pack, check._problems.Add).All.Where(book => book.Keys.Any()).ToArray();
        var keys = own.SelectMany(book => book.Keys).Distinct().Order(StringComparer.Ordinal).ToArray();
        var files = pack.Files.Where(file => file.Kind == AssetKind.Language).ToLookup(LanguageFile.LocaleOf);
        foreach (var book in own)
        {
            check.CheckBook(book, files[book.Locale].Last().Name, keys, missingFrom);
        }

        return check._problems;
    }

    private static string List(IEnumerable<string> names) => string.Join(", ", names);

    /// <summary>Which placeholder would pick a phrase's form if every argument were a number.</summary>
    private static string? CountedAmong(List<string> names, Phrase phrase)
    {
        // Each argument is given its index as its value, so the count says which one it is.
        var places = names.Count(name => char.IsAsciiDigit(name[0]));
        var count = PluralCount.Of(phrase, places, name => names.IndexOf(name) is >= 0 and var at ? $"{at}" : null);
        return count is { Whole: var index } ? names[int.Parse(index, CultureInfo.InvariantCulture)] : null;
    }

    // A phrase's placeholders, each by its name and as it is written.
    private Dictionary<string, string> PlaceholdersOf(IEnumerable<string> texts)
    {
        Dictionary<string, string> found = [];
        foreach (var text in texts)
        {
            AddAll(MarkupParser.ParseTranslation(text, _markup, new(HasTags: true, AddFromTag)).Spans);
        }

        return found;

        string? AddFromTag(string name)
        {
            if (TagScanner.IsName(name))
            {
                found.TryAdd(name, $"{{{name}}}");
            }

            return null;
        }

        void AddAll(IEnumerable<MessageSpan> spans)
        {
            foreach (var span in spans)
            {
                if (span.Inline is Placeholder placeholder)
                {
                    found.TryAdd(placeholder.Name, placeholder.IsByPlace ? $"%{placeholder.Name}$s" : placeholder.Source);
                }
                else if (span.Inline is InlineTranslation inner)
                {
                    AddAll(inner.Named.SelectMany(argument => argument.Spans));
                }
            }
        }
    }

    private void CheckBook(Phrasebook book, string file, string[] keys, Func<Message, List<string>> missingFrom)
    {
        if (book.Locale.Language.Length > 4)
        {
            _problems.Add($"{file}: the file's name is not a locale such as de_de, so no viewer reads it.");
            return;
        }

        // A region's file needs only what differs from the others of its language.
        var related = _all.All.Where(other => book.Locale.Affinity(other.Locale) > 0).ToArray();
        AddList(file, "it lacks these translation keys", keys.Where(key => related.All(other => other.Find(key) is null)));
        var forms = Counts.CountBy(count => PluralRules.FormOf(count, book.Locale)).ToDictionary();
        List<string> missingForms = [];
        foreach (var key in book.Keys)
        {
            var phrase = book.Find(key)!;
            var english = _all.English?.Find(key);
            var isPlural = phrase.HasForms ? phrase.Texts.Count > 1 : english is { HasForms: true, Texts.Count: > 1 };
            if (isPlural && (phrase.HasForms || !phrase.Texts.ContainsKey(Phrase.Plain)))
            {
                var lacking = forms.Keys.Union(phrase.IsComplete ? [] : [PluralRules.Other]).Except(phrase.Texts.Keys);
                missingForms.AddRange(lacking.Select(form => $"{key}.{form}"));
            }

            foreach (var (form, text) in phrase.Texts)
            {
                // A form for one number alone may spell that number out, as "one gem" does. French has one form for 0 and 1.
                var isForOneNumber = form is PluralRules.Zero || forms.GetValueOrDefault(form) is 1 or 2;
                var line = new Line(key, form, text, phrase, english, isForOneNumber);
                var faults = FaultsOf(line, isPlural).Concat(MarkupFaultsOf(line, missingFrom));
                var place = $"{book.Entry(key, form)!.File}: {key}{(form == Phrase.Plain ? "" : $".{form}")}";
                _problems.AddRange(faults.Distinct().Select(fault => $"{place}: {fault}"));
            }
        }

        AddList(file, "it lacks these plural forms", missingForms);
    }

    private void AddList(string file, string fault, IEnumerable<string> names)
    {
        if (List(names) is { Length: > 0 } list)
        {
            _problems.Add($"{file}: {fault}: {list}");
        }
    }

    private IEnumerable<string> FaultsOf(Line line, bool isPlural)
    {
        var locale = line.Phrase.Locale;
        var isEnglish = locale == Locale.English;
        if (string.IsNullOrWhiteSpace(line.Text))
        {
            if (isEnglish || !string.IsNullOrWhiteSpace(line.English?.TextFor(null) ?? "none"))
            {
                var isBlank = !PackLanguages.IsUntranslated(line.Form, line.Text, line.English);
                yield return isBlank ? "the line is empty, so nothing shows." : "the line is empty, so another stands in for it.";
            }

            yield break;
        }

        if (isPlural && line.Form is not (Phrase.Plain or PluralRules.Zero) && !PluralRules.FormsOf(locale).Contains(line.Form))
        {
            yield return $"this language never uses the form '{line.Form}'. It has {List(PluralRules.FormsOf(locale))}.";
        }

        if (line.Form == PluralRules.Other && line.Phrase.Count is { Length: > 0 } count
            && !ArgumentName().IsMatch(PluralCount.NameIn(count)))
        {
            yield return $"its count, {WarningList.Quote(count)}, is neither an argument's name nor a place from 1.";
        }

        if (IcuSyntax().IsMatch(line.Text))
        {
            yield return "ICU's plural and select syntax is not read, and shows as text. Write each form as KEY.one, KEY.other.";
        }
        else if (!isEnglish && line.English is not null && PlaceholderFault(line, line.English) is { } fault)
        {
            yield return fault;
        }
    }

    private string? PlaceholderFault(Line line, Phrase english)
    {
        var own = PlaceholdersOf([line.Text]);
        var theirs = PlaceholdersOf(english.Texts.Values);
        var needed = PlaceholdersOf([english.TextFor(null) ?? ""]);
        var spelledOut = line.IsForOneNumber ? CountedAmong([.. needed.Keys], english) : null;
        var lost = needed.Keys.Except(own.Keys).Where(name => name != spelledOut).Select(name => needed[name]).ToList();
        var extra = own.Keys.Except(theirs.Keys).Select(name => own[name]).ToList();
        return (lost.Count, extra.Count) switch
        {
            (0, 0) => null,
            (_, 0) => $"it has lost {List(lost)}, which the English has.",
            (0, _) => $"it has an extra {List(extra)}, which the English lacks.",
            _ => $"it has {List(extra)} where the English has {List(lost)}. A placeholder must not be renamed.",
        };
    }

    private List<string> MarkupFaultsOf(Line line, Func<Message, List<string>> missingFrom)
    {
        var content = MarkupParser.ParseTranslation(line.Text, _markup, new(HasTags: true, _ => null));
        var used = content.Spans.Where(span => span.Inline is not InlineTranslation);
        var faults = content.Warnings.Select(warning => warning.Message).ToList();
        faults.AddRange(missingFrom(new Message(content with { Spans = [.. used] })));
        if (content.Spans.Any(span => span.Inline is InlineTranslation))
        {
            List<string> said = [];
            new Expansion(_all, _markup, line.Phrase.Locale.Tag, [], said.Add).Of(new InlineTranslation(line.Key));
            faults.AddRange(said.Where(warning => !warning.StartsWith(Expansion.OfOneLine, StringComparison.Ordinal)));
        }

        // What an argument would make of a tag's value is not known here.
        faults.RemoveAll(fault => UnfilledValue().IsMatch(fault));
        return faults;
    }

    [GeneratedRegex(@"\{\s*\w+\s*,\s*(?:plural|select|selectordinal)\s*,")]
    private static partial Regex IcuSyntax();

    [GeneratedRegex(@"^(?:[1-9][0-9]*|[\p{L}_][\w.-]*)$")]
    private static partial Regex ArgumentName();

    [GeneratedRegex(@"'[^' ]*\{\w+\}[^' ]*'")]
    private static partial Regex UnfilledValue();

    private sealed record Line(string Key, string Form, string Text, Phrase Phrase, Phrase? English, bool IsForOneNumber);
}
