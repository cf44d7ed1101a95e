using System.Drawing;
using SkiaSharp;

namespace Embers.Render;

/// <summary>A face in one style, at the size of a line. Its shapes are its glyphs. Safe across threads.</summary>
internal sealed class Font(FontFace face, bool embolden, bool slant) : ShapeSource
{
    /// <summary>Skia rounds outlines to 1/64 of a pixel, so they are taken at a size where that does not show.</summary>
    private const float OutlineSize = 1024;

    /// <summary>
    /// About the size of the pictures in emoji fonts, and small enough for Skia to draw colour glyphs in colour.
    /// </summary>
    private const float PictureEm = 128;

    private const string Letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

    /// <summary>Emoji are drawn a quarter larger than the em, which would make those on neighbouring lines overlap.</summary>
    private readonly float _em = face.IsColor ? TextMetrics.Em * 0.875f : TextMetrics.Em;

    public FontFace Face => face;

    public override bool IsPicture => face.IsColor;

    /// <summary>Logical pixels to one of the face's own units.</summary>
    public float Scale => _em / face.UnitsPerEm;

    /// <summary>What thickening adds to a glyph's advance.</summary>
    public float ExtraAdvance => embolden ? _em / 32 : 0;

    /// <summary>A character's own glyph, unshaped. The id is 0, the missing-glyph box, if the face lacks it.</summary>
    public (Shape Shape, float Advance) Glyph(int codePoint)
    {
        face.Shaper.TryGetNominalGlyph(codePoint, out var id);
        return (new Shape(this, (int)id), (face.Shaper.GetHorizontalGlyphAdvance(id) * Scale) + ExtraAdvance);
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
            best = best.Shape.Id == 0 || (next.Shape.Id != 0 && next.Advance < best.Advance) ? next : best;
        }

        return new PlacedGlyph(best.Shape, (cellWidth - best.Advance) / 2, TextMetrics.Baseline);
    }

    public override RectangleF Bounds(int id)
    {
        using var font = Sized(PictureEm);
        Span<SKRect> ink = stackalloc SKRect[1];
        font.GetGlyphWidths([(ushort)id], stackalloc float[1], ink);
        var scale = _em / PictureEm;
        return RectangleF.FromLTRB(ink[0].Left * scale, ink[0].Top * scale, ink[0].Right * scale, ink[0].Bottom * scale);
    }

    public override void Paint(int id, SKCanvas canvas)
    {
        using var font = Sized(PictureEm);
        using var builder = new SKTextBlobBuilder();
        builder.AddRun([(ushort)id], font);
        using var blob = builder.Build();
        using var paint = new SKPaint { Color = SKColors.White, IsAntialias = true };
        canvas.Scale(_em / PictureEm);
        canvas.DrawText(blob, 0, 0, paint);
    }

    public override Outline Trace(int id, float tolerance)
    {
        if (IsPicture)
        {
            return base.Trace(id, tolerance);
        }

        using var font = Sized(OutlineSize);
        using var path = font.GetGlyphPath((ushort)id);
        if (path is null)
        {
            return new Outline();
        }

        // Strokes that overlap would each leave their edge in the field, inside the glyph.
        using var merged = path.Simplify();
        return Outline.OfPath(merged ?? path, _em / OutlineSize, tolerance);
    }

    private SKFont Sized(float size) => new(face.Typeface, size, skewX: slant ? -0.2f : 0)
    {
        Embolden = embolden,
        Hinting = SKFontHinting.None,
        Subpixel = true,
        BaselineSnap = false,
    };
}
