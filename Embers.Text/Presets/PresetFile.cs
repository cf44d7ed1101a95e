using System.Collections.Immutable;
using System.Text.Json;

namespace Embers.Text;

/// <summary>Reads presets from their JSON files.</summary>
internal static class PresetFile
{
    private const int FormatVersion = 1;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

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

    /// <summary>The built-in presets and those of the packs, of which the later win.</summary>
    public static Dictionary<string, Preset> ReadAll(PackIndex index, Action<string> warn)
    {
        var presets = new Dictionary<string, Preset>(Preset.BuiltIn, StringComparer.OrdinalIgnoreCase);
        foreach (var file in index.Files.Where(file => file.Kind == AssetKind.Preset))
        {
            if (file.TryLoad(_ => Parse(Path.GetFileNameWithoutExtension(file.Path), file.ReadText(), file.Name, warn), warn) is
                { } preset)
            {
                presets[preset.Name] = preset;
            }
        }

        return presets;
    }

    /// <exception cref="EmbersException">It is not a preset.</exception>
    public static Preset Parse(string name, string json, string source, Action<string> warn)
    {
        if (!TagScanner.IsName(name) || EffectRegistry.IsBuiltIn(name))
        {
            var why = TagScanner.IsName(name) ? "is a built-in tag" : "cannot be a tag; use letters, digits, _ and -";
            throw new EmbersException($"{source}: {WarningList.Quote(name)} {why}.");
        }

        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            var warnings = new WarningList();
            var preset = Read(name, Expect(document.RootElement, JsonValueKind.Object, "a preset"), warnings);
            foreach (var warning in warnings.ToImmutable())
            {
                warn($"{source}: {warning.Message}");
            }

            return preset;
        }
        catch (JsonException e)
        {
            var cause = e.LineNumber is { } line ? $"line {line + 1} is not valid JSON." : e.Message;
            throw new EmbersException($"{source}: {cause}", e);
        }
        catch (InvalidOperationException e)
        {
            throw new EmbersException($"{source}: a string in it is not valid Unicode.", e);
        }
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
                    effects = [.. Expect(member.Value, JsonValueKind.Array, "'effects'").EnumerateArray().Select(EffectOf)];
                    break;
                case "styles":
                    styles = ValuesOf(member.Value, "'styles'");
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

    private static string EffectOf(JsonElement effect)
    {
        var type = Expect(effect, JsonValueKind.Object, "an effect").TryGetProperty("type", out var given) ? TextOf(given) : "";
        var values =
            effect.TryGetProperty("params", out var all) && all.ValueKind != JsonValueKind.Null ? ValuesOf(all, "'params'") : [];
        return values.Select(value => value.Key!).Prepend(type).FirstOrDefault(word => !TagScanner.IsName(word)) is { } bad
            ? throw new JsonException(type.Length == 0 ? "an effect has no 'type'." : $"{WarningList.Quote(bad)} is not a name.")
            : type + string.Concat(values.Select(value => $" {value.Key}={EffectString.Quote(value.Value)}"));
    }

    private static TagValue[] ValuesOf(JsonElement values, string what) =>
    [
        .. Expect(values, JsonValueKind.Object, what).EnumerateObject()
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

    private static JsonElement Expect(JsonElement value, JsonValueKind kind, string what) => value.ValueKind == kind
        ? value
        : throw new JsonException($"{what} must be {(kind == JsonValueKind.Array ? "a list in [ ]" : "an object in { }")}.");
}
