using System.Globalization;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Reads the form of a picture, from a query or from the command line.</summary>
internal static class PictureOperands
{
    public static (int Width, int Height) Size(string what, string text, int most)
    {
        static int Pixels(string side) => int.TryParse(side, CultureInfo.InvariantCulture, out var pixels) ? pixels : 0;

        var sides = Array.ConvertAll(text.Split('x', 'X', '×'), Pixels);
        return sides.Length == 2 && sides.All(side => side >= 1 && side <= most)
            ? (sides[0], sides[1])
            : throw new UsageException($"{what} takes WxH, such as 1280x720, with each side from 1 to {most}, not '{text}'.");
    }

    /// <summary>The size of a viewer's screen or, if that is not known, the usual one.</summary>
    public static (int Width, int Height) SizeOf(ViewerDetails? seen, int most) =>
        seen is null ? (1280, 720) : (Math.Min(seen.Width, most), Math.Min(seen.Height, most));

    /// <summary>A viewer's settings. A picture of another size does without those that are about the viewer's own display.</summary>
    public static ViewerSettings SettingsOf(ViewerDetails? seen, PictureOptions form) => seen switch
    {
        null => new(),
        _ when (seen.Width, seen.Height) == (form.Width, form.Height) => seen.Settings,
        _ => seen.Settings with { GuiScale = 0, PixelRatio = 0, Zoom = 1, SafeArea = default },
    };

    public static Backdrop BackdropNamed(string what, string name) => name.ToUpperInvariant() switch
    {
        "SLATE" => Backdrop.Slate,
        "DUSK" => Backdrop.Dusk,
        "TRANSPARENT" => Backdrop.Transparent,
        _ => Rgba.TryParse(name, out var color)
            ? Backdrop.Solid(color)
            : throw new UsageException($"{what} takes slate, dusk, transparent or a colour such as 203040, not '{name}'."),
    };
}
