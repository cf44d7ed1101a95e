using System.Numerics;
using Embers.Render;
using Embers.Text;
using SkiaSharp;

namespace Embers.Benchmarks;

/// <summary>
/// A message's glyphs at our places, angles and colours, drawn by Skia. Each glyph is a text blob that is made once.
/// </summary>
internal sealed class SkiaFrame : IDisposable
{
    private readonly SKPaint _paint = new() { IsAntialias = true };
    private readonly MessageLayout _layout;
    private readonly EffectChain _chain;
    private readonly SKTextBlob[] _blobs;

    public SkiaFrame(Message message, int width, int height)
    {
        _layout = MessageLayout.Create(message, new(width, height), new AssetLibrary(null, null, _ => { }));
        _chain = new(message.Spans, "id", GlyphSource.Unshaped(message.Spans), new(EffectRegistry.Shared));
        var typeface = ((NativeFontFile)_layout.Clusters[0].Font.Face.File).Typeface;
        using var font = new SKFont(typeface, TextMetrics.Em * _layout.PixelsPerUnit)
        {
            Subpixel = true,
            BaselineSnap = false,
            Hinting = SKFontHinting.None,
        };
        _blobs = Array.ConvertAll(_layout.Clusters, cluster =>
            cluster.IsBlank ? null : SKTextBlob.Create(char.ConvertFromUtf32(cluster.CodePoint), font));
    }

    /// <summary>Draws a frame, and waits until its pixels are done.</summary>
    public void Draw(SKSurface surface, double seconds)
    {
        _chain.Run(new(seconds, seconds));
        var canvas = surface.Canvas;
        canvas.Clear(SKColors.Black);
        var glyphs = _chain.Glyphs;
        for (var i = 0; i < _blobs.Length; i++)
        {
            if (_blobs[i] is not { } blob)
            {
                continue;
            }

            var cluster = _layout.Clusters[i];
            var color = glyphs.ColorOf(i) * 255;
            var moved = new Vector2(glyphs[GlyphField.X][i], glyphs[GlyphField.Y][i]);
            var pen = OnScreen(new Vector2(cluster.X, cluster.Y + TextMetrics.Baseline) + moved);
            if (glyphs[GlyphField.Rotation][i] is not 0 and var angle)
            {
                var pivot = OnScreen(new Vector2(cluster.X + (cluster.Width / 2), cluster.Y + (TextMetrics.Em / 2)) + moved);
                canvas.SetMatrix(SKMatrix.CreateRotation(angle, pivot.X, pivot.Y));
            }

            _paint.Color = new((byte)color.X, (byte)color.Y, (byte)color.Z);
            canvas.DrawText(blob, pen.X, pen.Y, _paint);
        }

        canvas.ResetMatrix();
        surface.Flush(submit: true, synchronous: true);
    }

    public void Dispose() => _paint.Dispose();

    private Vector2 OnScreen(Vector2 place) => _layout.Origin + (place * _layout.PixelsPerUnit);
}
