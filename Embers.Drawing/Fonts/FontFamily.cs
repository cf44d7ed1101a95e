namespace Embers.Render;

/// <summary>A regular face and whichever of its bold and italic faces exist. Each is loaded when it is first wanted.</summary>
internal sealed class FontFamily
{
    private readonly Lazy<FontFace?> _bold;
    private readonly Lazy<FontFace?> _italic;
    private readonly Lazy<FontFace?> _boldItalic;

    /// <param name="main">The family's own file, which may be a variable font.</param>
    /// <param name="findFile">Given whether it is bold and whether it is italic, the file beside it for that style.</param>
    public FontFamily(FontFace main, Func<bool, bool, FontFace?>? findFile = null)
    {
        var italicFile = new Lazy<FontFace?>(() => findFile?.Invoke(false, true) ?? (main.Axes.ReachesItalic ? main : null));
        Regular = main.Instance(isBold: false, isItalic: false);
        _bold = new(() => (findFile?.Invoke(true, false) ?? IfItReachesBold(main))?.Instance(isBold: true, isItalic: false));
        _italic = new(() => italicFile.Value?.Instance(isBold: false, isItalic: true));
        _boldItalic = new(() =>
            (findFile?.Invoke(true, true) ?? IfItReachesBold(italicFile.Value))?.Instance(isBold: true, isItalic: true));
    }

    public FontFace Regular { get; }

    /// <summary>
    /// The nearest face, made thicker or slanted as needed. Styled faces often cover less, hence the code point.
    /// </summary>
    public Font Pick(bool isBold, bool isItalic, int codePoint)
    {
        if (isBold && isItalic && Covering(_boldItalic, codePoint) is { } both)
        {
            return both.Styled(embolden: false, slant: false);
        }

        if (isBold && Covering(_bold, codePoint) is { } bold)
        {
            return bold.Styled(embolden: false, slant: isItalic);
        }

        return isItalic && Covering(_italic, codePoint) is { } italic
            ? italic.Styled(embolden: isBold, slant: false)
            : Regular.Styled(isBold, isItalic);
    }

    private static FontFace? IfItReachesBold(FontFace? face) => face is { Axes.ReachesBold: true } ? face : null;

    private static FontFace? Covering(Lazy<FontFace?> face, int codePoint) =>
        face.Value?.Covers(codePoint) == true ? face.Value : null;
}
