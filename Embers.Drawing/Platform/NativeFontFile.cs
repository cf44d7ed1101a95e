using System.Diagnostics.CodeAnalysis;
using System.Drawing;
using System.Numerics;
using HarfBuzzSharp;
using SkiaSharp;

namespace Embers.Render;

/// <summary>A font that HarfBuzz shapes with and Skia takes outlines and pictures from.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Atlases and layouts share a font, so finalizers free its handles.")]
internal sealed class NativeFontFile : IFontFile
{
    /// <summary>Skia rounds outlines to 1/64 of a pixel, so they are taken at a size where that does not show.</summary>
    private const float OutlineEm = 1024;

    /// <summary>
    /// About the size of the pictures in emoji fonts, and small enough for Skia to draw colour glyphs in colour.
    /// </summary>
    private const float PictureEm = 128;

    private static readonly Feature[] NoLigatures =
    [
        new(Tag.Parse("liga"), 0, 0, uint.MaxValue),
        new(Tag.Parse("clig"), 0, 0, uint.MaxValue),
    ];

    private readonly Face _face;
    private readonly Tag[] _tables;
    private readonly HarfBuzzSharp.Font _shaper;
    private readonly Lazy<SKTypeface?> _typeface;

    public NativeFontFile(SKData data, int index)
        : this(OpenFace(data, index), () => SKTypeface.FromData(data, index))
    {
    }

    private NativeFontFile(Face face, Func<SKTypeface?> open)
    {
        _face = face;
        _tables = face.Tables;
        _shaper = new HarfBuzzSharp.Font(face);
        _typeface = new(() => open() is { GlyphCount: > 0 } opened && HasShapes(opened) ? opened : null);
        UnitsPerEm = face.UnitsPerEm;
    }

    public int UnitsPerEm { get; }

    /// <summary>
    /// Null if Skia cannot draw it. It is opened on first use, since most fonts are only asked what they cover.
    /// </summary>
    public SKTypeface? Typeface => _typeface.Value;

    public bool IsDrawable => Typeface is not null;

    public bool HasTable(string tag) => _tables.Contains(Tag.Parse(tag));

    public byte[] ReadTable(string tag)
    {
        using var table = _face.ReferenceTable(Tag.Parse(tag));
        return table.AsSpan().ToArray();
    }

    public IFontFile Vary(IReadOnlyList<(string Axis, float Value)> settings)
    {
        var position = settings
            .Select(axis => new SKFontVariationPositionCoordinate { Axis = (uint)Tag.Parse(axis.Axis), Value = axis.Value })
            .ToArray();
        var varied = new NativeFontFile(_face, () => Typeface?.Clone(position));
        varied._shaper.SetVariations(
            settings.Select(setting => new Variation { Tag = Tag.Parse(setting.Axis), Value = setting.Value }).ToArray());
        return varied;
    }

    public int GlyphOf(int codePoint) => _shaper.TryGetNominalGlyph(codePoint, out var glyph) ? (int)glyph : 0;

    public int AdvanceOf(int glyph) => _shaper.GetHorizontalGlyphAdvance((uint)glyph);

    public ShapedGlyph[] Shape(in TextRun run)
    {
        using var buffer = new HarfBuzzSharp.Buffer();
        using var language = new Language(run.Language);
        buffer.AddUtf16(run.Text.AsSpan(), run.Start, run.Length);
        buffer.Direction = run.RightToLeft ? Direction.RightToLeft : Direction.LeftToRight;
        buffer.Script = run.Script.Tag;
        buffer.Language = language;
        _shaper.Shape(buffer, run.HasLigatures ? [] : NoLigatures);

        var infos = buffer.GetGlyphInfoSpan();
        var positions = buffer.GetGlyphPositionSpan();
        var glyphs = new ShapedGlyph[infos.Length];
        for (var i = 0; i < glyphs.Length; i++)
        {
            var at = positions[i];
            glyphs[i] = new ShapedGlyph((int)infos[i].Codepoint, (int)infos[i].Cluster, at.XAdvance, at.XOffset, at.YOffset);
        }

        return glyphs;
    }

    public Outline Trace(int glyph, GlyphStyle style, float tolerance)
    {
        using var font = Sized(OutlineEm, style);
        using var path = font.GetGlyphPath((ushort)glyph);
        if (path is null)
        {
            return new Outline();
        }

        // Strokes that overlap would each leave their edge in the field, inside the glyph.
        using var merged = path.Simplify();
        return Flatten(merged ?? path, style.Em / OutlineEm, tolerance);
    }

    public RectangleF Bounds(int glyph, GlyphStyle style)
    {
        using var font = Sized(PictureEm, style);
        Span<SKRect> ink = stackalloc SKRect[1];
        font.GetGlyphWidths([(ushort)glyph], stackalloc float[1], ink);
        var scale = style.Em / PictureEm;
        return RectangleF.FromLTRB(ink[0].Left * scale, ink[0].Top * scale, ink[0].Right * scale, ink[0].Bottom * scale);
    }

    public Bitmap Paint(int glyph, GlyphStyle style, Size size)
    {
        using var font = Sized(PictureEm, style);
        using var builder = new SKTextBlobBuilder();
        builder.AddRun([(ushort)glyph], font);
        using var blob = builder.Build();
        using var paint = new SKPaint { Color = SKColors.White, IsAntialias = true };
        using var bitmap = new SKBitmap(size.Width, size.Height, SKColorType.Rgba8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(bitmap);
        var bounds = Bounds(glyph, style);
        canvas.Clear();
        canvas.Scale(size.Width / bounds.Width, size.Height / bounds.Height);
        canvas.Translate(-bounds.X, -bounds.Y);
        canvas.Scale(style.Em / PictureEm);
        canvas.DrawText(blob, 0, 0, paint);
        return new Bitmap(size.Width, size.Height, bitmap.Bytes);
    }

    // Both libraries read the one copy, which the blob keeps alive for as long as HarfBuzz needs it.
    private static Face OpenFace(SKData data, int index)
    {
        using var blob = new Blob(data.Data, (int)data.Size, MemoryMode.ReadOnly, () => GC.KeepAlive(data));
        return new Face(blob, index);
    }

    // A file that was cut short may keep its header and lose its outlines.
    private static bool HasShapes(SKTypeface typeface) =>
        typeface.GetTableTags().Any(tag => ((Tag)tag).ToString() is "glyf" or "CFF " or "CFF2" or "CBDT" or "sbix");

    private static Outline Flatten(SKPath path, float scale, float tolerance)
    {
        var outline = new Outline();
        using var iterator = path.CreateIterator(forceClose: true);
        Span<SKPoint> points = stackalloc SKPoint[4];
        for (var verb = iterator.Next(points); verb != SKPathVerb.Done; verb = iterator.Next(points))
        {
            var a = Scaled(points[0]);
            var b = Scaled(points[1]);
            var c = Scaled(points[2]);
            switch (verb)
            {
                case SKPathVerb.Line:
                    outline.Add(a, b);
                    break;
                case SKPathVerb.Quad or SKPathVerb.Conic:
                    outline.AddCurve(a, Vector2.Lerp(a, b, 2f / 3), Vector2.Lerp(c, b, 2f / 3), c, tolerance);
                    break;
                case SKPathVerb.Cubic:
                    outline.AddCurve(a, b, c, Scaled(points[3]), tolerance);
                    break;
            }
        }

        return outline;

        Vector2 Scaled(SKPoint point) => new(point.X * scale, point.Y * scale);
    }

    private SKFont Sized(float em, GlyphStyle style) => new(Typeface, em, skewX: style.Slant ? -GlyphStyle.Lean : 0)
    {
        Embolden = style.Embolden,
        Hinting = SKFontHinting.None,
        Subpixel = true,
        BaselineSnap = false,
    };
}
