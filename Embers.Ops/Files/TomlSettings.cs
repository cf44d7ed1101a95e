using Embers.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Embers.Ops;

/// <summary>Reads TOML into the same tree as JSON.</summary>
internal static class TomlSettings
{
    public static Setting Read(string file) => Parse(TextFile.Read(file), file);

    public static Setting Parse(string toml, string file)
    {
        var document = ParseSyntax(toml, file);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            throw new Place(file, error.Span.Start.Line + 1).Failure($"This is not valid TOML: {error.Message.TrimEnd('.')}.");
        }

        var root = Fill(new Setting("", new Place(file, 1), Setting.NewMembers()), document.KeyValues);
        foreach (var table in document.Tables)
        {
            Fill(Descend(root, Parts(table.Name!), table), table.Items);
        }

        return root;
    }

    /// <summary>The parser reports most faults, and throws for a few: too deep a nesting, or a bad last character.</summary>
    private static DocumentSyntax ParseSyntax(string toml, string file)
    {
        try
        {
            return SyntaxParser.Parse(toml.EndsWith('\\') ? toml + "\n" : toml, file, true);
        }
        catch (Exception e) when (e is TomlException or ArgumentException)
        {
            var line = (e as TomlException)?.Line ?? 1;
            throw new Place(file, line).Failure($"This is not valid TOML: {e.Message.Split(". ")[0].TrimEnd('.')}.");
        }
    }

    private static Setting Fill(Setting table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var parts = Parts(pair.Key!);
            Members(Descend(table, parts[..^1], pair))[parts[^1]] = Convert(parts[^1], pair.Value!, table.Place.File);
        }

        return table;
    }

    private static Setting Descend(Setting table, string[] path, SyntaxNode at)
    {
        foreach (var name in path)
        {
            Members(table)
                .TryAdd(name, new Setting(name, table.Place with { Line = at.Span.Start.Line + 1 }, Setting.NewMembers()));
            table = table.Members[name];
        }

        return table;
    }

    private static Setting Convert(string name, ValueSyntax value, string file)
    {
        var place = new Place(file, value.Span.Start.Line + 1);
        return value switch
        {
            StringValueSyntax text => new(name, place, text.Value),
            BooleanValueSyntax flag => new(name, place, flag.Value.ToString()),
            IntegerValueSyntax number => new(name, place, FormattableString.Invariant($"{number.Value}")),
            ArraySyntax list => new(name, place, list.Items.Select(item => Convert(name, item.Value!, file)).ToList()),
            InlineTableSyntax table => Fill(new(name, place, Setting.NewMembers()), table.Items.Select(item => item.KeyValue!)),
            _ => new(name, place, value.ToString().Trim()),
        };
    }

    private static Dictionary<string, Setting> Members(Setting table) => (Dictionary<string, Setting>)table.Members;

    private static string[] Parts(KeySyntax key) =>
    [
        .. key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key)
            .Select(part => (part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text) ?? ""),
    ];
}
