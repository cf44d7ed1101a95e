using System.Globalization;
using System.Text;

namespace Embers.Text.Tests;

/// <summary>Writes docs/tags.md from the tags' declarations.</summary>
internal static class TagReference
{
    private const string Introduction = """
        # Tags

        Every built-in tag that is not an [effect](effects.md). [Markup](markup.md) has the syntax. A key in bold may be left out
        before its value, as in `<size 0.6>`. Lengths are logical pixels. Under each example are the keys that it gives the
        [message's NBT](message-format.md). This page is written from the tags' declarations.

        """;

    public static string Page() => string.Concat(
        Introduction,
        Section("Styles", "These change the text up to their closer.", tag => tag is StyleTag),
        Section("The whole message", "These apply wherever they stand, and may be in square brackets.", tag => tag is SettingTag),
        Section("In the text", "These have no closer.", tag => tag is not (StyleTag or SettingTag)));

    /// <summary>A message's NBT in Minecraft's notation, without its source.</summary>
    public static string Keys(Message message) => string.Join(
        ", ",
        NbtValue.Root(message.ToNbt()).Entries()
            .Where(entry => entry.Name != "markup" && !(entry.Name == "spans" && message.Spans.IsEmpty))
            .Select(entry => $"{entry.Name}: {Notation(entry)}"));

    private static string Section(string title, string summary, Func<TagDefinition, bool> isIn)
    {
        var page = new StringBuilder($"\n## {title}\n\n{summary}\n");
        TagDefinition previous = null;
        foreach (var tag in TagNames.All.Where(isIn))
        {
            var aliases = tag.Names.Length > 1 ? $" ({string.Join(", ", tag.Names.Skip(1))})" : "";
            page.Append(CultureInfo.InvariantCulture, $"\n### {tag.Name}{aliases}\n\n{tag.Summary}\n\n");
            page.Append(CultureInfo.InvariantCulture, $"```\n{tag.Example}\n{Keys(Message.FromMarkup(tag.Example))}\n```\n");
            var rows = Rows(tag);
            if (rows.Length > 0)
            {
                page.Append(previous is not null && rows == Rows(previous)
                    ? $"\nIt takes the keys of `{previous.Name}`.\n"
                    : $"\n| Key | Value | Default | |\n|---|---|---|---|\n{rows}");
            }

            previous = tag;
        }

        return page.ToString();
    }

    private static string Rows(TagDefinition tag) => string.Concat(tag.Parameters.Select(parameter =>
    {
        var name = parameter.IsMain ? $"**`{parameter.Name}`**" : $"`{parameter.Name}`";
        var names = string.Join(", ", parameter.Aliases.Select(alias => $"`{alias}`").Prepend(name));
        return $"| {names} | {Values(parameter)} | {parameter.Default} | {parameter.Summary} |\n";
    }));

    private static string Values(EffectParameter parameter) => parameter.Kind switch
    {
        ParameterKind.Number when parameter.Max > 1e9 => "a number",
        ParameterKind.Number when parameter.Max > 1e6 => FormattableString.Invariant($"{parameter.Min} or more"),
        ParameterKind.Number => FormattableString.Invariant($"{parameter.Min} to {parameter.Max}"),
        ParameterKind.Flag => "true or false",
        ParameterKind.Color => "a colour",
        ParameterKind.Choice => string.Join(", ", parameter.Choices),
        _ => "text",
    };

    private static string Notation(NbtValue value) => value.Type switch
    {
        NbtType.Compound => $"{{{string.Join(", ", value.Entries().Select(entry => $"{entry.Name}: {Notation(entry)}"))}}}",
        NbtType.List => $"[{string.Join(", ", value.Elements().Select(Notation))}]",
        NbtType.String => $"\"{value.Text.Replace("\n", "\\n")}\"",
        NbtType.Byte => $"{value.Int}b",
        NbtType.Float => $"{value.Float.ToString(CultureInfo.InvariantCulture)}f",
        _ => value.Int.ToString(CultureInfo.InvariantCulture),
    };
}
