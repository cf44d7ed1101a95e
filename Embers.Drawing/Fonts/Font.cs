using System.Drawing;
using System.Numerics;

namespace Embers.Render;

/// <summary>A face in one style, at the size of a line. Its shapes are its glyphs. Safe across threads.</summary>
internal sealed class Font(FontFace face, bool embolden, bool slant) : ShapeSource
{
    private const string Letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

    /// <summary>Emoji are drawn a quarter larger than the em, which would make those on neighbouring lines overlap.</summary>
    private readonly float _em = face.IsColor ? face.Fit.Em * 0.875f : face.Fit.Em;

    public FontFace Face => face;

    public override bool IsPicture => face.IsPicture;

    public override bool IsTinted => face.File is SheetFont;

    /// <summary>Logical pixels to one of the face's own units.</summary>
    public float Scale => _em / face.UnitsPerEm;

    /// <summary>What thickening adds to a glyph's advance.</summary>
    public float ExtraAdvance => embolden ? _em / 32 : 0;

    /// <summary>Where a glyph's pen is, from the corner of its cell.</summary>
    public Vector2 Pen => face.Fit.Shift + new Vector2(0, TextMetrics.Baseline);

    private GlyphStyle Style => new(_em, embolden, slant);

    /// <summary>A character's own glyph, unshaped. The id is 0, the missing-glyph box, if the face lacks it.</summary>
    public (Shape Shape, float Advance) Glyph(int codePoint)
    {
        var id = face.File.GlyphOf(codePoint);
        return (new Shape(this, id), (face.File.AdvanceOf(id) * Scale) + ExtraAdvance);
    }

    /// <summary>
    /// A glyph that stands in for an obfuscated cluster, centred in its cell. If the wanted one is missing, or would run into its
    /// neighbours, it is a letter that fits, chosen by the code point.
    /// </summary>
    public PlacedGlyph Substitute(int codePoint, float cellWidth)
    {
        var best = Glyph(codePoint);
        for (var i = 0; i < Letters.Length && (best.Shape.Id == 0 || best.Advance > cellWidth * 1.2f); i++)
        {
            // The stride shares no factor with the number of letters, so it visits them all.
            var next = Glyph(Letters[(codePoint + (i * 7)) % Letters.Length]);
            if (best.Shape.Id == 0 || (next.Shape.Id != 0 && next.Advance < best.Advance))
            {
                best = next;
            }
        }

        return new PlacedGlyph(best.Shape, ((cellWidth - best.Advance) / 2) + Pen.X, Pen.Y);
    }

    public override RectangleF Bounds(int id) => face.File.Bounds(id, Style);

    public override Size PictureSize(int id, int texelsPerUnit) => face.File is SheetFont sheet
        ? sheet.PictureSize(id, Style, texelsPerUnit)
        : base.PictureSize(id, texelsPerUnit);

    public override Bitmap Rasterize(int id, Size size) => face.File.Paint(id, Style, size);

    public override Outline Trace(int id, float tolerance) =>
        IsPicture ? base.Trace(id, tolerance) : face.File.Trace(id, Style, tolerance);
}
