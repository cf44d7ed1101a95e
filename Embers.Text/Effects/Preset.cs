using System.Collections.Frozen;
using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>
/// A tag that stands for some effects and styles. It is expanded on sending, so a later edit does not change the past.
/// </summary>
/// <param name="Name">Its tag, in lower case.</param>
/// <param name="Effects">Effect strings, as their author wrote them.</param>
/// <param name="Flags">The styles that it switches on.</param>
/// <param name="Color">Its colour.</param>
/// <param name="Font">Its font.</param>
internal sealed record Preset(
    string Name,
    ImmutableArray<string> Effects,
    StyleFlags Flags,
    Rgba? Color = null,
    string? Font = null)
{
    public static ImmutableArray<Preset> InOrder { get; } =
    [
        new("epic", ["pulse base=1 f=2", "wave"], StyleFlags.Bold | StyleFlags.Italic, Rgba.FromRgb(0xAA00FF)),
        new("legendary", ["rainbow f=1.5 w=0.8", "neon i=0.6"], StyleFlags.Bold, Rgba.FromRgb(0xFFD700)),

        // A thin, dark outline keeps pale letters readable over a bright sky.
        new(
            "spooky",
            ["shake a=0.5 f=3", "fade a=0.75 f=1.5", "neon c=7A3FD0", "outline color=1E1038 width=0.4"],
            StyleFlags.Italic,
            Rgba.FromRgb(0xE2D6FF)),
        new(
            "arcane",
            ["neon c=9944FF", "turb a=0.6 f=0.8", "outline color=45108F width=0.3"],
            StyleFlags.None,
            Rgba.FromRgb(0xE0CCFF),
            "cinzel"),
        new("chaotic", ["rainbow f=3 w=0.4", "glitch f=2", "bounce a=1.5 f=2"], StyleFlags.Bold),
        new(
            "divine",
            ["neon c=FFD45C i=0.9", "wave a=0.5 f=0.6", "pulse base=1 f=0.8", "outline color=5E3000 width=0.3"],
            StyleFlags.Bold,
            Rgba.FromRgb(0xFFE35C),
            "almendra"),
        new(
            "frozen",
            ["grad from=B8E2FF to=FFFFFF", "pend a=0.4 f=0.5", "neon c=44AAFF", "outline color=0F4580 width=0.3"],
            StyleFlags.Italic,
            Font: "cardo"),
        new("infernal", ["grad from=FF4400 to=FFD700", "shake a=0.8 f=4", "neon c=FF2200"], StyleFlags.Bold, Font: "norse"),
    ];

    public static FrozenDictionary<string, Preset> BuiltIn { get; } =
        InOrder.ToFrozenDictionary(preset => preset.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>What it does to the text under it. Whatever is wrong with its effects is reported at the given place.</summary>
    public StyleChange Expand(EffectRegistry registry, WarningList warnings, int offset = 0, int length = 0)
    {
        var clamp = new MessageClamp(warnings, offset, length);
        var effects = Effects.Select(effect => clamp.Effect(EffectString.Of(
            EffectString.NameOf(effect).ToString(),
            [.. EffectString.ValuesOf(effect).Select(value => value with { Offset = offset, Length = length })],
            registry,
            warnings,
            offset,
            length)));
        return new(Name, Name) { Effects = [.. effects], Flags = Flags, Color = Color, Font = clamp.Id(Font) };
    }
}
