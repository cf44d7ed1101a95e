using System.Collections.Frozen;
using System.Collections.Immutable;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal enum TagRole
{
    /// <summary>Changes the text up to its closer.</summary>
    Style,

    /// <summary>Changes the whole message, wherever it stands. It may be written in square brackets.</summary>
    Message,

    /// <summary>Stands in the text, and has no closer.</summary>
    Inline,
}

/// <summary>A built-in tag that is not an effect.</summary>
internal sealed record TagDefinition(string Names, TagRole Role, params ImmutableArray<EffectParameter> Parameters)
{
    public string Name { get; } = Names.Split(' ')[0];

    public StyleFlags Flag { get; init; }
}

/// <summary>The built-in tags and what each takes.</summary>
internal static class TagNames
{
    private const string Prefix = "eta-";

    // As many ticks or milliseconds as a float holds exactly.
    private const float Longest = 1 << 24;

    private static readonly ImmutableArray<EffectParameter> Panel =
    [
        Tint("color value") with { IsMain = true },
        Tint("from start"),
        Tint("to end"),
        Tint("bordercolor border"),
        Tint("borderstart"),
        Tint("borderend"),
        EffectParameter.Text("texture", ""),
        Choice("fit", [.. SettingNames.Fits], ""),
        Number("padding", null, 0, MessageLimits.MaxOffset, ""),
    ];

    public static ImmutableArray<TagDefinition> All { get; } =
    [
        new("bold b", TagRole.Style) { Flag = StyleFlags.Bold },
        new("italic i", TagRole.Style) { Flag = StyleFlags.Italic },
        new("underline u", TagRole.Style) { Flag = StyleFlags.Underline },
        new("strikethrough s", TagRole.Style) { Flag = StyleFlags.Strikethrough },
        new("obfuscated obf", TagRole.Style) { Flag = StyleFlags.Obfuscated },
        new("font", TagRole.Style, Main("name id value font")),
        new("click", TagRole.Style, EffectParameter.Text("action", ""), Main("value")),
        new("hover", TagRole.Style, EffectParameter.Text("action", ""), Main("value")),
        new(
            "anchor",
            TagRole.Message,
            Choice("value", [.. SettingNames.Anchors], "") with
            {
                IsMain = true,
                Default = "TOP_CENTER",
            }),
        new("align", TagRole.Message, Choice("value", [.. SettingNames.Aligns], "") with { IsMain = true }),
        new("scale", TagRole.Message, Scale("value") with { IsMain = true }),
        new("wrap", TagRole.Message, Number("value width", null, 0, MessageLimits.MaxOffset, "") with { IsMain = true }),
        new("offset", TagRole.Message, Offset("x"), Offset("y")),
        new("bg background", TagRole.Message, Panel),
        new("bggradient backgroundgradient", TagRole.Message, Panel),
        new("fade", TagRole.Message, Number("in", null, 0, Longest, ""), Number("out", null, 0, Longest, "")),
        new("shadow", TagRole.Message, Flag("value", true, "") with { IsMain = true }),
        new("rock", TagRole.Message, Amount(""), Speed()),
        new("breathe", TagRole.Message, Amount(""), Speed()),
        new("vibrate", TagRole.Message, Amount(""), Speed()),
        new("dur", TagRole.Inline, Main("value")),
        new("br", TagRole.Inline),
        new(
            "item",
            TagRole.Inline,
            Main("id value"),
            Number("count size", 1, 1, Longest, ""),
            Offset("x offsetx"),
            Offset("y offsety"),
            Nbt()),
        new(
            "entity",
            TagRole.Inline,
            Main("id value"),
            Scale("scale"),
            Offset("x offsetx"),
            Offset("y offsety"),
            Angle("yaw", 45),
            Angle("pitch", 0),
            Angle("spin rotate", 0),
            EffectParameter.Text("anim animation", ""),
            Number("lighting light", 15, 0, 15, ""),
            Nbt()),
        new("lang", TagRole.Inline, Main("key"), EffectParameter.Text("args", "")),
        new("wait", TagRole.Inline, Number("ms", 500, 0, Longest, "") with { IsMain = true }),
        new("event", TagRole.Inline, Main("id value")),
    ];

    private static FrozenDictionary<string, TagDefinition>.AlternateLookup<ReadOnlySpan<char>> ByName { get; } = All
        .SelectMany(tag => tag.Names.Split(' '), (tag, name) => KeyValuePair.Create(name, tag))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public static TagDefinition? Find(ReadOnlySpan<char> name) =>
        ByName.TryGetValue(WithoutPrefix(name), out var tag) ? tag : null;

    public static ReadOnlySpan<char> WithoutPrefix(ReadOnlySpan<char> name) =>
        name.Length > Prefix.Length && name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? name[Prefix.Length..] : name;

    /// <summary>Every name that a mistyped one may have meant.</summary>
    public static IEnumerable<string> Known(EffectRegistry registry) =>
    [
        .. registry.All.SelectMany(effect => effect.Aliases.Prepend(effect.Name)),
        .. ByName.Dictionary.Keys.Order(StringComparer.Ordinal),
        .. Preset.InOrder.Select(preset => preset.Name),
    ];

    private static EffectParameter Main(string names) => EffectParameter.Text(names, "") with { IsMain = true };

    private static EffectParameter Nbt() => EffectParameter.Text("nbt", "");

    private static EffectParameter Tint(string names) => Color(names, null, "") with { AlphaFirst = true };

    private static EffectParameter Offset(string names) =>
        Number(names, 0, -MessageLimits.MaxOffset, MessageLimits.MaxOffset, "");

    private static EffectParameter Scale(string names) => Number(names, 1, MessageLimits.MinScale, MessageLimits.MaxScale, "");

    private static EffectParameter Angle(string names, float fallback) => Number(names, fallback, -36_000, 36_000, "");
}
