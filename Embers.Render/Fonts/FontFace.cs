using System.Runtime.CompilerServices;

namespace Embers.Render;

/// <summary>One face of a font file, with the styles that are made from it. Safe across threads.</summary>
internal sealed class FontFace
{
    private static readonly string[] ColorTables = ["CBDT", "COLR", "sbix"];
    private static readonly ConditionalWeakTable<IFontFile, FontFace> Known = [];

    private readonly Font?[] _styles = new Font?[4];

    private FontFace(IFontFile file)
    {
        File = file;
        IsColor = ColorTables.Any(file.HasTable);
    }

    public IFontFile File { get; }

    public int UnitsPerEm => File.UnitsPerEm;

    public bool IsColor { get; }

    public bool IsDrawable => File.IsDrawable;

    /// <summary>
    /// The one face of a file. A browser loads its assets again whenever a download ends, and the atlas keeps its glyphs
    /// through that only if the faces stay the same.
    /// </summary>
    public static FontFace Of(IFontFile file) => Known.GetValue(file, static opened => new FontFace(opened));

    public static FontFace FromBytes(byte[] bytes) => Of(Platform.Current.OpenFont(bytes));

    public bool Covers(int codePoint) => File.GlyphOf(codePoint) != 0;

    /// <summary>The face as it is, or thickened or slanted to stand in for one that the family lacks.</summary>
    public Font Styled(bool embolden, bool slant)
    {
        embolden = embolden && !IsColor;
        slant = slant && !IsColor;
        ref var style = ref _styles[(embolden ? 1 : 0) + (slant ? 2 : 0)];
        return style ?? Interlocked.CompareExchange(ref style, new Font(this, embolden, slant), null) ?? style;
    }
}
