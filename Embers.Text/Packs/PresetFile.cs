using System.Collections.Immutable;
using System.Text.Json;

namespace Embers.Text;

/// <summary>Reads presets from their JSON files.</summary>
internal static class PresetFile
{
    private const int FormatVersion = 1;

    private static readonly ImmutableArray<EffectParameter> Styles =
    [
        EffectParameter.Flag("bold", false, ""),
        EffectParameter.Flag("italic", false, ""),
        EffectParameter.Flag("underline underlined", false, ""),
        EffectParameter.Flag("strikethrough", false, ""),
        EffectParameter.Flag("obfuscated", false, ""),
        EffectParameter.Color("color", null, ""),
        EffectParameter.Text("font", ""),
    ];

    /// <exception cref="EmbersException">It is not a preset.</exception>
    public static Preset Parse(string name, string json, string source, Action<string> warn)
    {
        if (!TagScanner.IsName(name) || EffectRegistry.IsBuiltIn(name))
        {
            var why = TagScanner.IsName(name) ? "is a built-in tag" : "cannot be a tag; use letters, digits, _ and -";
            throw new EmbersException($"{source}: {WarningList.Quote(name)} {why}.");
        }

        var warnings = new WarningList();
        var preset = PackJson.Read(json, source, "a preset", root => Read(name, root, warnings));
        foreach (var warning in warnings.ToImmutable())
        {
            warn($"{source}: {warning.Message}");
        }

        return preset;
    }

    private static Preset Read(string name, JsonElement root, WarningList warnings)
    {
        var effects = ImmutableArray<string>.Empty;
        var styles = Array.Empty<TagValue>();
        foreach (var member in root.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null))
        {
            switch (member.Name)
            {
                case "format_version" when TextOf(member.Value) is not ("1" or "1.0") and var version:
                    throw new JsonException(
                        $"its format_version is {WarningList.Quote(version)}, and this release reads {FormatVersion}.");
                case "effects":
                    effects = [.. root.List("effects").Select(effect => EffectOf(effect, warnings))];
                    break;
                case "styles":
                    styles = ValuesOf(root.Members("styles"));
                    break;
                case not ("format_version" or ['_' or '$', ..]):
                    warnings.Add(
                        $"{WarningList.Quote(member.Name)} is not part of a "
                        + $"preset.{Spelling.Hint(member.Name, ["effects", "styles"])}");
                    break;
            }
        }

        // The switches are declared in the order of their bits.
        var style = EffectArguments.Bind("styles", Styles, styles, warnings);
        var flags = Enumerable.Range(0, 5).Sum(bit => style.Flag(Styles[bit].Name) ? 1 << bit : 0);
        return new(name, effects, (StyleFlags)flags, style.Color("color"), style.Text("font"));
    }

    private static string EffectOf(JsonElement effect, WarningList warnings)
    {
        effect.Expect(JsonValueKind.Object, "an effect").CheckKeys(["type", "params"], "an effect", text => warnings.Add(text));
        var type = effect.Member("type") is { } given ? TextOf(given) : throw new JsonException("an effect has no 'type'.");
        var values = ValuesOf(effect.Members("params"));
        if (values.Select(value => value.Key!).Prepend(type).FirstOrDefault(word => !TagScanner.IsName(word)) is { } bad)
        {
            throw new JsonException($"{WarningList.Quote(bad)} is not a name.");
        }

        return type + string.Concat(values.Select(value => $" {value.Key}={TagScanner.Quote(value.Value)}"));
    }

    private static TagValue[] ValuesOf(JsonProperty[] members) =>
    [
        .. members
            .Where(member => member.Value.ValueKind != JsonValueKind.Null)
            .Select(member => new TagValue(member.Name, TextOf(member.Value), 0, 0)),
    ];

    private static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Null => "",
        JsonValueKind.Array => string.Join(',', value.EnumerateArray().Select(TextOf)),
        _ => value.GetRawText(),
    };
}
