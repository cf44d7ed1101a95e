using System.Text;
using System.Text.Json;
using Embers.Text;

namespace Embers.Render;

/// <summary>One text of a language file.</summary>
/// <param name="Text">The translation.</param>
/// <param name="File">What a warning calls its file.</param>
/// <param name="IsPart">Whether it is a part of another entry's value, and so no line to translate by itself.</param>
internal sealed record LanguageEntry(string Text, string File, bool IsPart = false);

/// <summary>Reads a pack's <c>lang/LOCALE.json</c>, or the <c>lang/LOCALE.lang</c> that Minecraft had before 1.13.</summary>
internal sealed class LanguageFile(string name, Action<string> warn)
{
    /// <summary>Where Chrome's extensions, FormatJS and Transifex keep the text in an object that also has notes.</summary>
    private static readonly string[] TextKeys = ["message", "defaultMessage", "string"];
    private static readonly string[] NoteKeys =
        ["description", "placeholders", "context", "developer_comment", "character_limit"];

    private readonly Dictionary<string, LanguageEntry> _entries = [];

    public static Locale LocaleOf(PackFile file) => Locale.Parse(Path.GetFileNameWithoutExtension(file.Path));

    /// <exception cref="EmbersException">The file is not a language file.</exception>
    public static Dictionary<string, LanguageEntry> Read(PackFile file, Action<string> warn)
    {
        var reader = new LanguageFile(file.Name, warn);
        return file.Path.EndsWith(".lang", StringComparison.Ordinal)
            ? reader.FromLines(file.ReadText())
            : PackJson.Read(file.ReadText(), file.Name, "a language file", reader.FromJson);
    }

    // A line that ends in a space goes on, as the parts of a text component do.
    private static string JoinLines(IEnumerable<JsonElement> lines)
    {
        var text = new StringBuilder();
        var isLineEnded = false;
        foreach (var line in lines.Select(each => each.ToString()))
        {
            text.Append(isLineEnded ? "\n" : "").Append(line);
            isLineEnded = text.Length > 0 && !line.EndsWith(' ');
        }

        return text.ToString();
    }

    private Dictionary<string, LanguageEntry> FromLines(string text)
    {
        var lines = text.Split('\n').Select(line => line.TrimStart()).Where(line => line is not ("" or ['#', ..])).ToArray();
        foreach (var line in lines)
        {
            if (line.Split('=', 2) is [var key, var value])
            {
                Add(key.TrimEnd(), value.Replace("\\n", "\n", StringComparison.Ordinal), isPart: false);
            }
        }

        return _entries.Count > 0 || lines.Length == 0 ? _entries : throw new EmbersException($"{name}: no line is KEY=TEXT.");
    }

    private Dictionary<string, LanguageEntry> FromJson(JsonElement root)
    {
        foreach (var member in root.EnumerateObject())
        {
            // JSON has no comments, so people write "_comment" and tools write "@key" for notes.
            AddValue(member.Name, member.Value, isPart: member.Name is ['_' or '@' or '#' or '/' or '$', ..]);
        }

        return _entries;
    }

    private void AddValue(string key, JsonElement value, bool isPart)
    {
        if (key.Length > MessageLimits.MaxId)
        {
            warn($"{name}: the key {WarningList.Quote(key)} is longer than {MessageLimits.MaxId} characters, and is skipped.");
            return;
        }

        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                AddObject(key, value, isPart);
                break;
            case JsonValueKind.Array:
                AddList(key, value, isPart);
                break;
            case JsonValueKind.String or JsonValueKind.Number or JsonValueKind.Null:
                Add(key, value.ToString(), isPart);
                break;
            default:
                Add(key, value.GetRawText(), isPart);
                break;
        }
    }

    // {"text":"OK"} may be a text component, or a group with the one key KEY.text. Both keys are given.
    private void AddObject(string key, JsonElement value, bool isPart)
    {
        string[] keys = [.. value.EnumerateObject().Select(member => member.Name)];
        var isComponent = !isPart && TextComponent.HasKeysOfOne(keys);
        var noted = keys.Except(NoteKeys).ToArray() is [var only] && TextKeys.Contains(only) ? value.Member(only) : null;
        var hasNotes = noted?.ValueKind == JsonValueKind.String;
        foreach (var member in value.EnumerateObject())
        {
            AddValue($"{key}.{member.Name}", member.Value, isPart || isComponent || hasNotes);
        }

        if (isComponent)
        {
            AddComponent(key, value);
        }
        else if (hasNotes)
        {
            Add(key, noted.ToString()!, isPart);
        }
    }

    private void AddList(string key, JsonElement list, bool isPart)
    {
        JsonElement[] items = [.. list.EnumerateArray()];
        var isLines = items.All(item => item.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array));
        var isComponent = !isLines && items.All(item => item.ValueKind != JsonValueKind.Object
            || TextComponent.HasKeysOfOne([.. item.EnumerateObject().Select(member => member.Name)]));
        foreach (var (index, item) in items.Index())
        {
            AddValue(FormattableString.Invariant($"{key}.{index}"), item, isPart || isLines || isComponent);
        }

        if (isLines)
        {
            Add(key, JoinLines(items), isPart);
        }
        else if (isComponent && !isPart)
        {
            AddComponent(key, list);
        }
    }

    private void AddComponent(string key, JsonElement component)
    {
        try
        {
            // Written again, it has no comments.
            using var bytes = new MemoryStream();
            using (var writer = new Utf8JsonWriter(bytes))
            {
                component.WriteTo(writer);
            }

            var parsed = Snbt.Parse(Encoding.UTF8.GetString(bytes.ToArray()));
            Add(key, TextComponent.ToTranslation(parsed, warning => warn($"{name}: {key}: {warning}")), isPart: false);
        }
        catch (Exception e) when (e is EmbersException or FormatException)
        {
            warn($"{name}: {key}: {e.Message} It is skipped.");
        }
    }

    private void Add(string key, string text, bool isPart)
    {
        var earlier = _entries.GetValueOrDefault(key);
        if (earlier is { IsPart: false } && isPart)
        {
            return;
        }

        _entries[key] = new LanguageEntry(text, name, isPart);
    }
}
