using System.Runtime.CompilerServices;

namespace Embers.Render;

/// <summary>One face of a font file, with the styles that are made from it. Safe across threads.</summary>
internal sealed class FontFace
{
    private static readonly string[] ColorTables = ["CBDT", "COLR", "sbix"];
    private static readonly ConditionalWeakTable<IFontFile, FontFace> Known = [];

    private readonly Font?[] _styles = new Font?[4];
    private readonly FontFace?[] _instances = new FontFace?[4];

    private FontFace(IFontFile file, FontFit fit)
    {
        File = file;
        Fit = fit;
        IsColor = ColorTables.Any(file.HasTable);
        Axes = FontAxes.Read(file.HasTable("fvar") ? file.ReadTable("fvar") : []);
    }

    public IFontFile File { get; }

    public FontFit Fit { get; }

    public FontAxes Axes { get; }

    public int UnitsPerEm => File.UnitsPerEm;

    /// <summary>Whether it is an emoji font.</summary>
    public bool IsColor { get; }

    public bool IsPicture => IsColor || File is SheetFont;

    public bool IsDrawable => File.IsDrawable;

    /// <summary>
    /// The one face of a file. A browser loads its assets again whenever a download ends, and the atlas keeps its glyphs
    /// through that only if the faces stay the same.
    /// </summary>
    public static FontFace Of(IFontFile file) => Known.GetValue(file, static opened => new FontFace(opened, FontFit.Usual));

    public bool Covers(int codePoint) => !Fit.Skips(codePoint) && File.Covers(codePoint);

    public FontFace With(FontFit fit) => fit == Fit ? this : new(File, fit);

    /// <summary>A variable face at the point on its axes that is nearest to a style. Any other face is itself.</summary>
    public FontFace Instance(bool isBold, bool isItalic)
    {
        var settings = Axes.SettingsFor(isBold, isItalic);
        return settings.Count == 0
            ? this
            : LazyInitializer.EnsureInitialized(ref _instances[Slot(isBold, isItalic)], () => new(File.Vary(settings), Fit));
    }

    /// <summary>The face as it is, or thickened or slanted to stand in for one that the family lacks.</summary>
    public Font Styled(bool embolden, bool slant)
    {
        embolden = embolden && !IsColor;
        slant = slant && !IsColor;
        ref var style = ref _styles[Slot(embolden, slant)];
        return style ?? Interlocked.CompareExchange(ref style, new Font(this, embolden, slant), null) ?? style;
    }

    private static int Slot(bool isBold, bool isItalic) => (isBold ? 1 : 0) + (isItalic ? 2 : 0);
}
