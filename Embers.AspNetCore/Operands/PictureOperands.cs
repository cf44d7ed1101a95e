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
