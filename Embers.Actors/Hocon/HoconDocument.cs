using System.Text;
using Akka.Configuration;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Settings with their includes and substitutions worked out. Akka's own parser gives no line for an error, reads no file and
/// no environment variable, and never returns from <c>${?NAME}</c>, so it is given only this plain result.
/// </summary>
internal sealed class HoconDocument
{
    private readonly HoconObject _root;

    private HoconDocument(HoconObject root, IReadOnlySet<string> referenced)
    {
        _root = root;
        var text = new StringBuilder();
        WriteFields(root, text);
        Text = text.ToString();
        UnreferencedKeys = [.. root.Fields.Keys.Where(key => !referenced.Contains(key))];
    }

    /// <summary>The same settings, with no include or substitution.</summary>
    public string Text { get; }

    /// <summary>The top-level keys that are not there for substitutions to read.</summary>
    public IReadOnlyList<string> UnreferencedKeys { get; }

    /// <summary>Reads some texts, each over those before it. A file's includes are looked for beside it.</summary>
    public static HoconDocument Read(
        IEnumerable<(string Text, string File)> texts, Func<string, string?> variable, Action<string> warn)
    {
        var root = new HoconObject(new(texts.Last().File, 1));
        var parser = new HoconParser(warn);
        foreach (var (text, file) in texts)
        {
            parser.ReadInto(root, text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal), file);
        }

        var resolver = new HoconResolver(root, variable);
        return new(resolver.Resolve(), resolver.Referenced);
    }

    public Config ToConfig()
    {
        try
        {
            return Text.Length == 0 ? Config.Empty : ConfigurationFactory.ParseString(Text);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // Akka's parser has no exception type of its own.
            throw new EmbersException($"{_root.Place.File}: this is not valid HOCON: {e.Message.ReplaceLineEndings(" ")}", e);
        }
    }

    /// <summary>Where a dotted key got its value, if it has one.</summary>
    public HoconPlace? PlaceOf(string key)
    {
        HoconNode? node = _root;
        foreach (var name in key.Split('.'))
        {
            node = (node as HoconObject)?.Fields.GetValueOrDefault(name);
        }

        return node?.Place;
    }

    private static void WriteFields(HoconObject members, StringBuilder text)
    {
        foreach (var (key, value) in members.Fields)
        {
            text.Append(Quoted(key)).Append(" = ");
            Write(value, text);
        }
    }

    private static void Write(HoconNode node, StringBuilder text)
    {
        switch (node)
        {
            case HoconObject members:
                text.Append("{\n");
                WriteFields(members, text);
                text.Append('}');
                break;
            case HoconList list:
                text.Append('[');
                list.Items.ForEach(item => Write(item, text));
                text.Append(']');
                break;
            default:
                text.Append(Quoted(((HoconText)node).Text));
                break;
        }

        text.Append('\n');
    }

    private static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '"' or '\\' or < ' ' ? $@"\u{(int)letter:x4}" : $"{letter}"))}\"";
}
