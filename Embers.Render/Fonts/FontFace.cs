using HarfBuzzSharp;
using SkiaSharp;

namespace Embers.Render;

/// <summary>One font file, which HarfBuzz shapes with and Skia takes outlines from. Safe across threads.</summary>
internal sealed class FontFace
{
    private static readonly string[] ColorTables = ["CBDT", "COLR", "sbix"];

    private readonly Lazy<SKTypeface?> _typeface;
    private readonly Font?[] _styles = new Font?[4];

    private FontFace(Blob blob, Func<SKTypeface?> open)
    {
        using var face = new Face(blob, 0);
        var tables = face.Tables;
        IsColor = ColorTables.Any(name => tables.Contains(Tag.Parse(name)));
        UnitsPerEm = face.UnitsPerEm;
        Shaper = new HarfBuzzSharp.Font(face);
        _typeface = new(() => open() is { GlyphCount: > 0 } opened && HasShapes(opened) ? opened : null);
    }

    public HarfBuzzSharp.Font Shaper { get; }

    public int UnitsPerEm { get; }

    public bool IsColor { get; }

    /// <summary>
    /// Null if Skia cannot draw it. It is opened on first use, since most fonts are only asked what they cover.
    /// </summary>
    public SKTypeface? Typeface => _typeface.Value;

    public bool IsDrawable => Typeface is not null;

    /// <summary>A file that cannot be read gives a face that covers nothing.</summary>
    public static FontFace FromFile(string path) => FromData(SKData.Create(path) ?? SKData.Empty);

    public static FontFace FromBytes(byte[] bytes) => FromData(SKData.CreateCopy(bytes));

    public bool Covers(int codePoint) => Shaper.TryGetNominalGlyph(codePoint, out _);

    /// <summary>The face as it is, or thickened or slanted to stand in for one that the family lacks.</summary>
    public Font Styled(bool embolden, bool slant)
    {
        embolden = embolden && !IsColor;
        slant = slant && !IsColor;
        ref var style = ref _styles[(embolden ? 1 : 0) + (slant ? 2 : 0)];
        return style ?? Interlocked.CompareExchange(ref style, new Font(this, embolden, slant), null) ?? style;
    }

    // Both libraries read the one copy, which the blob keeps alive for as long as HarfBuzz needs it.
    private static FontFace FromData(SKData data)
    {
        using var blob = new Blob(data.Data, (int)data.Size, MemoryMode.ReadOnly, () => GC.KeepAlive(data));
        return new FontFace(blob, () => SKTypeface.FromData(data));
    }

    // A file that was cut short may keep its header and lose its outlines.
    private static bool HasShapes(SKTypeface typeface) =>
        typeface.GetTableTags().Any(tag => ((Tag)tag).ToString() is "glyf" or "CFF " or "CFF2" or "CBDT" or "sbix");
}
