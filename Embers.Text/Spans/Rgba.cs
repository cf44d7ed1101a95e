using System.Globalization;
using System.Numerics;

namespace Embers.Text;

/// <summary>An sRGB colour with straight alpha.</summary>
/// <param name="R">Red.</param>
/// <param name="G">Green.</param>
/// <param name="B">Blue.</param>
/// <param name="A">Opacity: 0 is clear, 255 is solid.</param>
public readonly record struct Rgba(byte R, byte G, byte B, byte A = 255)
{
    /// <summary>Minecraft's colours, in the order of the codes §0 to §f.</summary>
    internal static readonly (string Name, int Rgb)[] Named =
    [
        ("black", 0x000000), ("dark_blue", 0x0000AA), ("dark_green", 0x00AA00), ("dark_aqua", 0x00AAAA),
        ("dark_red", 0xAA0000), ("dark_purple", 0xAA00AA), ("gold", 0xFFAA00), ("gray", 0xAAAAAA),
        ("dark_gray", 0x555555), ("blue", 0x5555FF), ("green", 0x55FF55), ("aqua", 0x55FFFF),
        ("red", 0xFF5555), ("light_purple", 0xFF55FF), ("yellow", 0xFFFF55), ("white", 0xFFFFFF),
    ];

    /// <summary>The colour of text that is given none.</summary>
    public static Rgba White => new(255, 255, 255);

    internal int Argb => (A << 24) | (R << 16) | (G << 8) | B;

    /// <summary>A solid colour from <c>0xRRGGBB</c>.</summary>
    public static Rgba FromRgb(int rgb) => new((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb);

    /// <summary>
    /// Reads <c>RGB</c>, <c>RRGGBB</c> or <c>RRGGBBAA</c>, with or without <c>#</c>, or a Minecraft colour name.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Rgba color) => TryParse(text, alphaFirst: false, out color);

    /// <summary><c>RRGGBB</c>, or <c>RRGGBBAA</c> if it is not solid.</summary>
    public override string ToString() => A == 255 ? $"{R:X2}{G:X2}{B:X2}" : $"{R:X2}{G:X2}{B:X2}{A:X2}";

    internal Vector4 ToVector() => new Vector4(R, G, B, A) / 255;

    internal static Rgba FromArgb(int argb) => FromRgb(argb) with { A = (byte)(argb >> 24) };

    internal static bool TryParse(ReadOnlySpan<char> text, bool alphaFirst, out Rgba color)
    {
        text = text.Trim();
        var digits = text is ['#', .. var rest] ? rest : text;
        if (digits is { Length: 3 or 6 or 8 } and not [.., '\0']
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var n))
        {
            color = digits.Length switch
            {
                3 => new Rgba((byte)((n >> 8) * 17), (byte)((n >> 4 & 15) * 17), (byte)((n & 15) * 17)),
                6 => FromRgb(n),
                _ => FromArgb(alphaFirst ? n : int.RotateRight(n, 8)),
            };
            return true;
        }

        foreach (var (name, rgb) in Named)
        {
            if (text.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                color = FromRgb(rgb);
                return true;
            }
        }

        color = default;
        return false;
    }
}
