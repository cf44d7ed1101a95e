namespace Embers.Render;

/// <summary>A regular face and whichever of its bold and italic faces exist. Each is loaded when it is first wanted.</summary>
internal sealed class FontFamily(FontFace regular, Func<bool, bool, FontFace?> findStyle)
{
    private readonly Lazy<FontFace?> _bold = new(() => findStyle(true, false));
    private readonly Lazy<FontFace?> _italic = new(() => findStyle(false, true));
    private readonly Lazy<FontFace?> _boldItalic = new(() => findStyle(true, true));

    public FontFace Regular => regular;

    /// <summary>
    /// The nearest face, made thicker or slanted as needed. Styled faces often cover less, hence the code point.
    /// </summary>
    public Font Pick(bool isBold, bool isItalic, int codePoint) =>
        (isBold && isItalic ? Covering(_boldItalic, codePoint)?.Styled(false, false) : null)
        ?? (isBold ? Covering(_bold, codePoint)?.Styled(false, isItalic) : null)
        ?? (isItalic ? Covering(_italic, codePoint)?.Styled(isBold, false) : null)
        ?? regular.Styled(isBold, isItalic);

    private static FontFace? Covering(Lazy<FontFace?> face, int codePoint) =>
        face.Value?.Covers(codePoint) == true ? face.Value : null;
}
