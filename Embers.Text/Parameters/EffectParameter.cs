using System.Collections.Immutable;
using System.Globalization;

namespace Embers.Text;

/// <summary>What a parameter's value is.</summary>
public enum ParameterKind
{
    /// <summary>A number, written with a point.</summary>
    Number,

    /// <summary>True or false. The key alone means true.</summary>
    Flag,

    /// <summary>One colour.</summary>
    Color,

    /// <summary>Colours with commas between them.</summary>
    Colors,

    /// <summary>One of a few words.</summary>
    Choice,

    /// <summary>Any text.</summary>
    Text,
}

/// <summary>One key of a tag. Warnings, the reference page and the playground all come from this declaration.</summary>
public sealed record EffectParameter
{
    private EffectParameter(string names, ParameterKind kind, string? fallback, string summary)
    {
        var all = names.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (all.Length == 0 || !all.All(name => TagScanner.IsName(name)))
        {
            throw new ArgumentException($"'{names}' is not a parameter's name. Use letters, digits, _ and -.", nameof(names));
        }

        Name = all[0];
        Aliases = [.. all[1..]];
        Kind = kind;
        Default = fallback;
        Summary = summary;
    }

    /// <summary>Its key. Markup may write it in any case.</summary>
    public string Name { get; }

    /// <summary>Other keys that mean the same.</summary>
    public ImmutableArray<string> Aliases { get; }

    /// <summary>What its value is.</summary>
    public ParameterKind Kind { get; }

    /// <summary>Its value when none is given, as markup writes it; null if it then has none.</summary>
    public string? Default { get; internal init; }

    /// <summary>What it does, in a few words.</summary>
    public string Summary { get; }

    /// <summary>The least that a number may be.</summary>
    public float Min { get; private init; }

    /// <summary>The most that a number may be.</summary>
    public float Max { get; private init; }

    /// <summary>The words that a choice may be.</summary>
    public ImmutableArray<string> Choices { get; private init; } = [];

    /// <summary>Whether a tag may give this value without its key, as in <c>&lt;color red&gt;</c>.</summary>
    public bool IsMain { get; init; }

    /// <summary>Eight digits are AARRGGBB, as in backgrounds, and not RRGGBBAA.</summary>
    internal bool AlphaFirst { get; init; }

    /// <summary>
    /// A number. Here and below, <paramref name="names"/> is the key and then any aliases, with spaces between.
    /// </summary>
    public static EffectParameter Number(string names, float? fallback, float min, float max, string summary) =>
        new(names, ParameterKind.Number, fallback?.ToString(CultureInfo.InvariantCulture), summary) { Min = min, Max = max };

    /// <summary>A switch.</summary>
    public static EffectParameter Flag(string names, bool fallback, string summary) =>
        new(names, ParameterKind.Flag, fallback ? "true" : "false", summary);

    /// <summary>A colour.</summary>
    public static EffectParameter Color(string names, Rgba? fallback, string summary) =>
        new(names, ParameterKind.Color, fallback?.ToString(), summary);

    /// <summary>A list of colours.</summary>
    public static EffectParameter Colors(string names, string summary) => new(names, ParameterKind.Colors, null, summary);

    /// <summary>One of <paramref name="choices"/>, of which the first is the default.</summary>
    public static EffectParameter Choice(string names, ImmutableArray<string> choices, string summary) =>
        new(names, ParameterKind.Choice, choices[0], summary) { Choices = choices };

    /// <summary>Any text.</summary>
    public static EffectParameter Text(string names, string summary) => new(names, ParameterKind.Text, null, summary);

    internal static EffectParameter Amount(string summary, float fallback = 1, float min = -100, float max = 100) =>
        Number("a amplitude", fallback, min, max, summary);

    internal static EffectParameter Speed(string alias = "") => Number($"f frequency {alias}", 1, -100, 100, "Speed.");

    internal static EffectParameter Step(float fallback, string alias = "") =>
        Number($"w wavelength {alias}", fallback, -100, 100, "The phase step from glyph to glyph.");

    internal bool IsCalled(ReadOnlySpan<char> key)
    {
        var found = key.Equals(Name, StringComparison.OrdinalIgnoreCase);
        foreach (var alias in Aliases)
        {
            found = found || key.Equals(alias, StringComparison.OrdinalIgnoreCase);
        }

        return found;
    }
}
