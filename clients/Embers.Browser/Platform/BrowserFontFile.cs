using System.Drawing;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.InteropServices.JavaScript;
using Embers.Render;
using Bitmap = Embers.Render.Bitmap;

namespace Embers.Browser;

/// <summary>A font of the server's, whose glyphs are downloaded as text needs them, and read by harfbuzzjs.</summary>
internal sealed class BrowserFontFile(JSObject font) : IFontFile
{
    /// <summary>How far Skia moves an edge to make up for a bold face, as a part of the em.</summary>
    private const float Thickening = 1f / 64;

    private static readonly string[] ShapeTables = ["glyf", "CFF ", "CFF2", "CBDT", "sbix"];

    // Layout asks about every character, and a scrambled message does so in every frame. A call into JavaScript costs more.
    private readonly Dictionary<int, bool> _covered = [];
    private readonly Dictionary<int, int> _glyphs = [];
    private readonly Dictionary<int, int> _advances = [];
    private bool? _isDrawable;

    public int UnitsPerEm { get; } = Js.UnitsPerEm(font);

    public bool IsDrawable => _isDrawable ??= ShapeTables.Any(HasTable);

    public bool HasTable(string tag) => Js.HasTable(font, tag);

    public byte[] ReadTable(string tag) => Js.Table(font, tag);

    public IFontFile Vary(IReadOnlyList<(string Axis, float Value)> settings) => new BrowserFontFile(
        Js.Vary(font, [.. settings.Select(setting => setting.Axis)], [.. settings.Select(setting => (double)setting.Value)]));

    public bool Covers(int codePoint)
    {
        if (!_covered.TryGetValue(codePoint, out var isCovered))
        {
            isCovered = Js.Covers(font, codePoint);
            _covered[codePoint] = isCovered;
        }

        return isCovered;
    }

    // Until a glyph has come it is 0, with no width, and that is not remembered.
    public int GlyphOf(int codePoint)
    {
        if (!_glyphs.TryGetValue(codePoint, out var glyph) && Covers(codePoint))
        {
            glyph = Js.GlyphOf(font, codePoint);
            if (glyph != 0)
            {
                _glyphs[codePoint] = glyph;
            }
        }

        return glyph;
    }

    public int AdvanceOf(int glyph)
    {
        if (!_advances.TryGetValue(glyph, out var advance))
        {
            advance = Js.AdvanceOf(font, glyph);
            if (glyph != 0)
            {
                _advances[glyph] = advance;
            }
        }

        return advance;
    }

    public ShapedGlyph[] Shape(in TextRun run)
    {
        var tag = run.Script.Tag;
        var script = new string([(char)(tag >> 24), (char)(byte)(tag >> 16), (char)(byte)(tag >> 8), (char)(byte)tag]);
        var numbers = Js.Shape(font, run.Text, run.Start, run.Length, script, run.Language, run.RightToLeft, run.HasLigatures);
        return MemoryMarshal.Cast<int, ShapedGlyph>(numbers).ToArray();
    }

    public Outline Trace(int glyph, GlyphStyle style, float tolerance)
    {
        var growth = style.Embolden ? style.Em * Thickening : 0;
        var bytes = Js.Trace(font, glyph, style.Em, growth, style.Slant ? GlyphStyle.Lean : 0, tolerance);
        var ends = MemoryMarshal.Cast<byte, Vector2>(bytes);
        var outline = new Outline();
        for (var i = 0; i < ends.Length; i += 2)
        {
            outline.Add(ends[i], ends[i + 1]);
        }

        return outline;
    }

    public RectangleF Bounds(int glyph, GlyphStyle style)
    {
        var ink = Array.ConvertAll(Js.Bounds(font, glyph), length => (float)(length * style.Em / UnitsPerEm));
        return new RectangleF(ink[0], ink[1], ink[2], ink[3]);
    }

    public Bitmap Paint(int glyph, GlyphStyle style, Size size) =>
        new(size.Width, size.Height, Js.Paint(font, glyph, size.Width, size.Height));
}
