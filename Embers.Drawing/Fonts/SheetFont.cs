using System.Drawing;

namespace Embers.Render;

/// <summary>
/// The glyphs of a bitmap or space provider, measured as Minecraft measures them. The image is decoded when one of its characters
/// is first wanted.
/// </summary>
internal sealed class SheetFont : IFontFile
{
    private const int UnitsPerPixel = 64;

    /// <summary>In logical pixels. A glyph that is taller, or further from its line, has only an advance.</summary>
    private const float MaxDrawn = 1024;

    private readonly Dictionary<int, int> _ids = [];
    private readonly List<Lazy<Cell?>> _cells = [];
    private readonly float _top;

    public SheetFont(SpaceProvider spaces)
    {
        foreach (var (codePoint, advance) in spaces.Advances)
        {
            Add(codePoint, () => new Cell(advance));
        }
    }

    /// <param name="provider">The grid.</param>
    /// <param name="image">Null if it is missing or broken, and then no character is covered.</param>
    public SheetFont(BitmapProvider provider, Lazy<Bitmap?> image)
    {
        _top = -provider.Ascent;
        for (var row = 0; row < provider.Rows.Length; row++)
        {
            for (var column = 0; column < provider.Rows[row].Length; column++)
            {
                var place = new Point(column, row);

                // Authors pad the rows with NUL or with spaces.
                if (provider.Rows[row][column] is not (0 or ' ') and var codePoint)
                {
                    Add(codePoint, () => image.Value is { } sheet ? Measure(provider, sheet, place) : null);
                }
            }
        }
    }

    public int UnitsPerEm => (int)TextMetrics.Em * UnitsPerPixel;

    public bool IsDrawable => true;

    public bool HasTable(string tag) => false;

    public byte[] ReadTable(string tag) => [];

    public IFontFile Vary(IReadOnlyList<(string Axis, float Value)> settings) => this;

    public int GlyphOf(int codePoint) => _ids.TryGetValue(codePoint, out var id) && CellOf(id) is not null ? id : 0;

    public int AdvanceOf(int glyph) => (int)MathF.Round((CellOf(glyph)?.Advance ?? 0) * UnitsPerPixel);

    public ShapedGlyph[] Shape(in TextRun run)
    {
        List<ShapedGlyph> glyphs = [];
        var at = run.Start;
        foreach (var rune in run.Text.AsSpan(run.Start, run.Length).EnumerateRunes())
        {
            if (GlyphOf(rune.Value) is > 0 and var id)
            {
                glyphs.Add(new(id, at, AdvanceOf(id), 0, 0));
            }

            at += rune.Utf16SequenceLength;
        }

        if (run.RightToLeft)
        {
            glyphs.Reverse();
        }

        return [.. glyphs];
    }

    // A font's pictures are traced by their silhouettes.
    public Outline Trace(int glyph, GlyphStyle style, float tolerance) => new();

    public RectangleF Bounds(int glyph, GlyphStyle style) => CellOf(glyph) is { Sheet: not null } cell
        ? new(0, _top, cell.Size.Width + Thickening(style) + (Lean(style) * cell.Size.Height), cell.Size.Height)
        : default;

    /// <summary>A size at which each of the image's pixels is a whole number of texels, unless that is far too many.</summary>
    public Size PictureSize(int glyph, GlyphStyle style, int texelsPerUnit)
    {
        if (CellOf(glyph) is not { Sheet: not null } cell)
        {
            return default;
        }

        var pixelsPerUnit = cell.Part.Height / cell.Size.Height;
        var enlargement = texelsPerUnit / pixelsPerUnit;
        var density = enlargement >= 1 ? pixelsPerUnit * MathF.Ceiling(enlargement) : texelsPerUnit;
        return Size.Round(Bounds(glyph, style).Size * density);
    }

    public Bitmap Paint(int glyph, GlyphStyle style, Size size)
    {
        var cell = CellOf(glyph)!;
        var density = size.Width / Bounds(glyph, style).Width;
        var width = Math.Clamp((int)MathF.Round(cell.Size.Width * density), 1, size.Width);
        var upright = cell.Sheet!.Resize(cell.Part, new(width, size.Height));
        var picture = Leaning(upright, size, Lean(style) * cell.Size.Height * density, 0);
        if (style.Embolden)
        {
            picture.Cover(Leaning(upright, size, Lean(style) * cell.Size.Height * density, Thickening(style) * density));
        }

        return picture;
    }

    private static float Thickening(GlyphStyle style) => style.Embolden ? 0.5f : 0;

    private static float Lean(GlyphStyle style) => style.Slant ? GlyphStyle.Lean : 0;

    private static Bitmap Leaning(Bitmap upright, Size size, float atTop, float offset)
    {
        var picture = new Bitmap(size);
        for (var y = 0; y < size.Height; y++)
        {
            var shift = (int)MathF.Round(offset + (atTop * (size.Height - y - 0.5f) / size.Height));
            upright.Row(y).CopyTo(picture.Row(y)[(Math.Min(shift, size.Width - upright.Width) * 4)..]);
        }

        return picture;
    }

    private static Cell Measure(BitmapProvider provider, Bitmap sheet, Point place)
    {
        var size = new Size(sheet.Width / provider.Rows[0].Length, sheet.Height / provider.Rows.Length);
        var part = new Rectangle(new(place.X * size.Width, place.Y * size.Height), size);
        part.Width = InkedWidth(sheet, part);

        var scale = provider.Height / size.Height;
        var cell = new Cell((int)((part.Width * scale) + 0.5f) + 1);
        var isDrawn = part.Width > 0 && provider.Height is > 0 and <= MaxDrawn && Math.Abs(provider.Ascent) <= MaxDrawn;
        return isDrawn ? cell with { Sheet = sheet, Part = part, Size = new(part.Width * scale, provider.Height) } : cell;
    }

    private static int InkedWidth(Bitmap sheet, Rectangle part)
    {
        var width = 0;
        for (var y = part.Top; y < part.Bottom; y++)
        {
            // The colours are premultiplied, so a clear pixel is four zeros.
            var last = sheet.Row(y).Slice(part.Left * 4, part.Width * 4).LastIndexOfAnyExcept((byte)0);
            width = Math.Max(width, (last + 4) / 4);
        }

        return width;
    }

    private void Add(int codePoint, Func<Cell?> measure)
    {
        _cells.Add(new(measure));
        _ids[codePoint] = _cells.Count;
    }

    private Cell? CellOf(int glyph) => glyph > 0 ? _cells[glyph - 1].Value : null;

    /// <summary>A glyph's advance and size in logical pixels, and its part of a sheet if it has ink.</summary>
    private sealed record Cell(float Advance, Bitmap? Sheet = null, Rectangle Part = default, SizeF Size = default);
}
