using System.Globalization;

namespace Embers.Render;

/// <summary>
/// What a font file's name says of it, as in <c>cinzel_bold</c>, <c>OpenSans-SemiBoldItalic</c>, <c>Cardo_400Regular_Italic</c>,
/// <c>Inter[opsz,wght]</c> and <c>Lora-Italic-VariableFont_wght</c>. No file is opened, since a browser would download it.
/// </summary>
/// <param name="Family">In lower case, with letters and digits only.</param>
/// <param name="Weight">From 100 to 900.</param>
/// <param name="IsItalic">Whether it is italic or oblique.</param>
internal readonly record struct FontFileName(string Family, int Weight, bool IsItalic)
{
    public const int Regular = 400;
    public const int Bold = 700;

    /// <summary>Each comes before those that it ends with.</summary>
    private static readonly (string Word, int Weight)[] Weights =
    [
        ("thin", 100), ("extralight", 200), ("ultralight", 200), ("light", 300), ("regular", Regular), ("normal", Regular),
        ("book", Regular), ("medium", 500), ("semibold", 600), ("demibold", 600), ("extrabold", 800), ("ultrabold", 800),
        ("bold", Bold), ("black", 900), ("heavy", 900),
    ];

    /// <summary>Words that end a name, and say nothing of the family or the style.</summary>
    private static readonly string[] Labels = ["variable", "vf", "webfont", "latin", "roman"];

    /// <summary>The same for <c>Open Sans</c>, <c>open_sans</c> and <c>OpenSans</c>.</summary>
    public static string Key(string name) => string.Concat(name.ToLowerInvariant().Where(char.IsLetterOrDigit));

    public static FontFileName Parse(string path)
    {
        var stem = Path.GetFileNameWithoutExtension(path).ToLowerInvariant().Split('[')[0].Split("variablefont")[0];
        var words = stem.Split(['-', '_', ' ', '.'], StringSplitOptions.RemoveEmptyEntries).ToList();

        // Inter_18pt is cut for that size. Adobe writes "It" for italic.
        words = [.. words.Where((word, i) => i == 0 || !(Labels.Contains(word) || IsPointSize(word)))];
        var name = Key(string.Concat(words));
        var hasShortItalic = words is [_, .., "it" or "boldit"];
        var isItalic = TryCut(ref name, "italic") || TryCut(ref name, "oblique") || (hasShortItalic && TryCut(ref name, "it"));

        var weight = Regular;
        foreach (var (word, value) in Weights)
        {
            if (TryCut(ref name, word))
            {
                weight = value;
                break;
            }
        }

        if (words.Count > 1 && name is [_, .., >= '1' and <= '9', '0', '0'])
        {
            weight = int.Parse(name[^3..], CultureInfo.InvariantCulture);
            name = name[..^3];
        }

        return new(name, weight, isItalic);
    }

    private static bool IsPointSize(string word) => word is [>= '0' and <= '9', .., 'p', 't'];

    private static bool TryCut(ref string name, string ending)
    {
        var endsSo = name.Length > ending.Length && name.EndsWith(ending, StringComparison.Ordinal);
        if (endsSo)
        {
            name = name[..^ending.Length];
        }

        return endsSo;
    }
}
