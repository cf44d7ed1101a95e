using System.Globalization;

namespace Embers.Text;

/// <summary>One of Minecraft's <c>§</c> codes, or a plugin's hex colour. With no colour or flag it resets.</summary>
/// <param name="Length">How many characters it takes.</param>
/// <param name="Color">The colour that it sets.</param>
/// <param name="Flag">The style that it switches on.</param>
internal readonly record struct FormatCode(int Length, Rgba? Color = null, StyleFlags Flag = StyleFlags.None)
{
    private const int HexDigits = 6;

    public bool IsHex => Length > 2;

    /// <summary>
    /// The code that the text starts with, whatever its first character: <c>§6</c>, <c>§#FFAA00</c> or <c>§x§F§F§A§A§0§0</c>.
    /// </summary>
    public static FormatCode? Read(ReadOnlySpan<char> text)
    {
        var code = text.Length > 1 && char.IsAscii(text[1]) ? char.ToLowerInvariant(text[1]) : '\0';
        return code switch
        {
            >= '0' and <= '9' => new(2, Rgba.FromRgb(Rgba.Named[code - '0'].Rgb)),
            >= 'a' and <= 'f' => new(2, Rgba.FromRgb(Rgba.Named[code - 'a' + 10].Rgb)),
            'k' => new(2, Flag: StyleFlags.Obfuscated),
            'l' => new(2, Flag: StyleFlags.Bold),
            'm' => new(2, Flag: StyleFlags.Strikethrough),
            'n' => new(2, Flag: StyleFlags.Underline),
            'o' => new(2, Flag: StyleFlags.Italic),
            'r' => new(2),
            '#' when Hex(text[2..]) is { } color => new(2 + HexDigits, color),
            'x' when SpelledOut(text) is { } color => new(2 + (2 * HexDigits), color),
            _ => null,
        };
    }

    /// <summary>The colour of the six hex digits that the text starts with.</summary>
    public static Rgba? Hex(ReadOnlySpan<char> text) =>
        text.Length >= HexDigits
        && char.IsAsciiHexDigit(text[HexDigits - 1])
        && int.TryParse(text[..HexDigits], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var rgb)
            ? Rgba.FromRgb(rgb)
            : null;

    private static Rgba? SpelledOut(ReadOnlySpan<char> text)
    {
        Span<char> digits = stackalloc char[HexDigits];
        for (var i = 0; i < HexDigits; i++)
        {
            var at = 2 + (2 * i);
            if (at + 1 >= text.Length || text[at] != text[0])
            {
                return null;
            }

            digits[i] = text[at + 1];
        }

        return Hex(digits);
    }
}
