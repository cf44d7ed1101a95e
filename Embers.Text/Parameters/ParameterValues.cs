using System.Globalization;

namespace Embers.Text;

/// <summary>Reads a parameter's value into the one form in which it is stored, so that equal values are equal strings.</summary>
internal static class ParameterValues
{
    /// <summary>The stored form, or null if the value cannot be used. There may be a problem to warn of either way.</summary>
    public static string? Read(this EffectParameter parameter, string value, out string? problem)
    {
        problem = null;
        var trimmed = value.AsSpan().Trim();
        var read = parameter.Kind switch
        {
            ParameterKind.Number => Number(parameter, trimmed, ref problem),
            ParameterKind.Flag => Flag(trimmed),
            ParameterKind.Color => Rgba.TryParse(trimmed, parameter.AlphaFirst, out var color) ? color.ToString() : null,
            ParameterKind.Colors => Colors(value, ref problem),
            ParameterKind.Choice => Choice(parameter, value.Trim().Replace('-', '_')),
            _ => value,
        };
        if (read is null)
        {
            var fallback = parameter.Default is null ? "it is left out" : $"{parameter.Default} is used";
            problem = $"{WarningList.Quote(value)} is not {Expected(parameter, value)}; {fallback}.{Hint(parameter, value)}";
        }

        return read;
    }

    private static string? Flag(ReadOnlySpan<char> text) => text switch
    {
        "1" => "true",
        "0" => "false",
        _ when bool.TryParse(text, out var flag) => flag ? "true" : "false",
        _ => null,
    };

    private static string? Number(EffectParameter parameter, ReadOnlySpan<char> text, ref string? problem)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var given) || !double.IsFinite(given))
        {
            return null;
        }

        // Adding zero turns -0 into 0.
        var used = (Math.Clamp((float)given, parameter.Min, parameter.Max) + 0f).ToString(CultureInfo.InvariantCulture);
        if ((float)given < parameter.Min || (float)given > parameter.Max)
        {
            problem = FormattableString.Invariant(
                $"{WarningList.Quote(text)} is not from {parameter.Min} to {parameter.Max}; {used} is used.");
        }

        return used;
    }

    private static string? Colors(string value, ref string? problem)
    {
        var parts = value.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (parts.Length > MessageLimits.MaxList)
        {
            problem = $"There are {parts.Length} colours; only the first {MessageLimits.MaxList} are kept.";
            parts = parts[..MessageLimits.MaxList];
        }

        List<Rgba> colors = [];
        foreach (var part in parts)
        {
            if (Rgba.TryParse(part, false, out var color))
            {
                colors.Add(color);
            }
            else
            {
                problem = $"{WarningList.Quote(part)} is not a colour; it is left out.";
            }
        }

        return colors.Count > 0 ? string.Join(',', colors) : null;
    }

    private static string? Choice(EffectParameter parameter, string value) =>
        parameter.Choices.FirstOrDefault(choice => choice.Replace('-', '_').Equals(value, StringComparison.OrdinalIgnoreCase));

    private static string Expected(EffectParameter parameter, string value) => parameter.Kind switch
    {
        ParameterKind.Number => value.Contains(',', StringComparison.Ordinal) ? "a number with a point" : "a number",
        ParameterKind.Flag => "true or false",
        ParameterKind.Color => "a colour such as FF8800 or gold",
        ParameterKind.Colors => "a list of colours such as FF0000,gold",
        _ => $"one of {string.Join(", ", parameter.Choices)}",
    };

    private static string Hint(EffectParameter parameter, string value) => parameter.Kind switch
    {
        ParameterKind.Color => Spelling.Hint(value, Rgba.Named.Select(named => named.Name)),
        ParameterKind.Choice => Spelling.Hint(value, parameter.Choices),
        _ => "",
    };
}
