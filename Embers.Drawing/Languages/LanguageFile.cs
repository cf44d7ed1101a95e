using System.Text.Json;
using Embers.Text;

namespace Embers.Render;

/// <summary>Reads a pack's <c>lang/LOCALE.json</c>, or the <c>lang/LOCALE.lang</c> that Minecraft had before 1.13.</summary>
internal static class LanguageFile
{
    public static Locale LocaleOf(PackFile file) => Locale.Parse(Path.GetFileNameWithoutExtension(file.Path));

    /// <exception cref="EmbersException">The file is not a language file.</exception>
    public static Dictionary<string, string> Read(PackFile file) => file.Path.EndsWith(".lang", StringComparison.Ordinal)
        ? FromLines(file.ReadText(), file.Name)
        : FromJson(file.ReadText(), file.Name);

    /// <summary>A key whose value is an object of plural forms gives <c>KEY.one</c>, <c>KEY.other</c> and so on.</summary>
    public static Dictionary<string, string> FromJson(string text, string name) =>
        PackJson.Read(text, name, "a language file", root =>
        {
            Dictionary<string, string> entries = [];
            AddMembers(root, "", entries);
            return entries;
        });

    public static Dictionary<string, string> FromLines(string text, string name)
    {
        Dictionary<string, string> entries = [];
        var lines = text.Split('\n').Select(line => line.TrimStart()).Where(line => line is not ("" or ['#', ..])).ToArray();
        foreach (var line in lines)
        {
            if (line.Split('=', 2) is [var key, var value])
            {
                entries[key.TrimEnd()] = value.Replace("\\n", "\n", StringComparison.Ordinal);
            }
        }

        return entries.Count > 0 || lines.Length == 0 ? entries : throw new EmbersException($"{name}: no line is KEY=TEXT.");
    }

    private static void AddMembers(JsonElement owner, string prefix, Dictionary<string, string> entries)
    {
        foreach (var member in owner.EnumerateObject())
        {
            if (member.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number)
            {
                entries[prefix + member.Name] = member.Value.ToString();
            }
            else if (member.Value.ValueKind is JsonValueKind.Object && prefix.Length == 0)
            {
                AddMembers(member.Value, $"{member.Name}.", entries);
            }
        }
    }
}
