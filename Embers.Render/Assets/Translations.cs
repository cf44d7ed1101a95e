using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Render;

/// <summary>The packs' language files. Later packs win key by key.</summary>
internal sealed partial class Translations(PackIndex packs, Action<string> warn)
{
    public const string DefaultLanguage = "en_us";

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private string? _language;
    private Dictionary<string, string> _entries = [];

    /// <summary>Turns <c>pt-BR</c> and <c>pt_BR.UTF-8</c> into <c>pt_br</c>.</summary>
    public static string Normalize(string locale) => locale.Split('.')[0].Trim().Replace('-', '_').ToLowerInvariant();

    /// <exception cref="EmbersException">The file is not a JSON object.</exception>
    public static Dictionary<string, string> Parse(PackFile file)
    {
        try
        {
            using var json = JsonDocument.Parse(file.ReadText(), Lenient);
            Dictionary<string, string> entries = [];
            foreach (var entry in json.RootElement.EnumerateObject())
            {
                if (entry.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number)
                {
                    entries[entry.Name] = entry.Value.ToString();
                }
            }

            return entries;
        }
        catch (JsonException e)
        {
            throw new EmbersException($"{file.Name}:{e.LineNumber + 1}: this is not valid JSON.", e);
        }
        catch (InvalidOperationException e)
        {
            throw new EmbersException($"{file.Name}: a language file is one JSON object of keys and their Unicode texts.", e);
        }
    }

    /// <summary>
    /// The text in a language, or the key. Arguments are left out once the text is <paramref name="limit"/> long.
    /// </summary>
    public string Translate(InlineTranslation translation, string locale, int limit)
    {
        if (locale != _language)
        {
            _language = locale;
            _entries = Merge(Normalize(locale));
        }

        if (!_entries.TryGetValue(translation.Key, out var format))
        {
            return translation.Key;
        }

        var text = new StringBuilder();
        var done = 0;
        var next = 0;
        for (var slot = Slot().Match(format); slot.Success && text.Length < limit; slot = slot.NextMatch())
        {
            var index = slot.Value == "%%" ? -1
                : slot.Groups[1].Success ? int.Parse(slot.Groups[1].ValueSpan, CultureInfo.InvariantCulture) - 1
                : next++;
            text.Append(format, done, slot.Index - done)
                .Append(slot.Value == "%%" ? "%" : translation.Arguments.ElementAtOrDefault(index) ?? slot.Value);
            done = slot.Index + slot.Length;
        }

        return text.Append(format, done, format.Length - done).ToString();
    }

    [GeneratedRegex(@"%%|%(?:([0-9]{1,3})\$)?[sd]")]
    private static partial Regex Slot();

    // From worst to best: English, the language of some other country, that of its own (de_de for de), and the very locale.
    private Dictionary<string, string> Merge(string locale)
    {
        var tongue = locale.Split('_')[0];
        Dictionary<string, string> merged = [];
        var files = packs.Files.Where(file => file.Kind == AssetKind.Language)
            .Select(file => (File: file, Rank: Rank(Normalize(Path.GetFileName(file.Path)))))
            .Where(found => found.Rank > 0).OrderBy(found => found.Rank);
        foreach (var (key, text) in files.SelectMany(found => found.File.TryLoad(Parse, warn) ?? []))
        {
            merged[key] = text;
        }

        return merged;

        int Rank(string name) =>
            name == locale ? 4
            : name == tongue || name == $"{tongue}_{tongue}" || (tongue, name) is ("en", DefaultLanguage) or ("zh", "zh_cn") ? 3
            : name.Split('_')[0] == tongue ? 2
            : name == DefaultLanguage ? 1 : 0;
    }
}
