using System.Globalization;
using Embers.Render;

namespace Embers.Native;

/// <summary>A viewer's settings by name, so that a new one does not change the binary interface.</summary>
internal static class NamedSettings
{
    public static ViewerSettings With(this ViewerSettings settings, string name, string value) => name switch
    {
        "language" => settings with { Language = value },
        "text-scale" => settings with { TextScale = Parse<float>(name, value, "a number") },
        "gui-scale" => settings with { GuiScale = Parse<int>(name, value, "a whole number") },
        "disabled-effects" => settings with { DisabledEffects = [.. Words(value)] },
        "reduced-motion" => settings with { ReducedMotion = Flag(name, value) },
        "no-flashing" => settings with { NoFlashing = Flag(name, value) },
        "touch" => settings with { IsTouch = Flag(name, value) },
        "pixel-ratio" => settings with { PixelRatio = Parse<float>(name, value, "a number") },
        "safe-area" => settings with { SafeArea = InsetsOf(name, value) },
        _ => throw new ArgumentException($"There is no setting '{name}'. embers.h lists them."),
    };

    public static bool Flag(string name, string value) => Parse<bool>(name, value, "true or false");

    private static string[] Words(string value) => value.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);

    private static Insets InsetsOf(string name, string value)
    {
        const string Form = "four whole numbers";
        var edges = Array.ConvertAll(Words(value), word => (int)Parse<ushort>(name, word, Form));
        return edges is [var left, var top, var right, var bottom]
            ? new Insets(left, top, right, bottom)
            : throw Wrong(name, value, Form);
    }

    private static T Parse<T>(string name, string value, string form)
        where T : struct, IParsable<T> =>
        !value.Contains(',') && T.TryParse(value, CultureInfo.InvariantCulture, out var parsed)
            ? parsed
            : throw Wrong(name, value, form);

    private static ArgumentException Wrong(string name, string value, string form) =>
        new($"The setting {name} takes {form}, not '{value}'.");
}
