using System.Runtime.Intrinsics;

namespace Embers.Render;

/// <summary>
/// Draws a draw list with no graphics library. It is the reference that OpenGL is compared with. A picture is drawn in bands of
/// rows, which fit a core's cache and which idle cores share. No pixel depends on the bands or on the processor.
/// </summary>
internal static unsafe class CpuRasterizer
{
    public const int BandHeight = 64;

    /// <summary>Blends the list over premultiplied pixels of its size, whose rows run from the top.</summary>
    /// <param name="list">The frame.</param>
    /// <param name="pixels">The picture.</param>
    /// <param name="background">If given, the picture is filled with it first.</param>
    /// <param name="maxThreads">How many threads may share the work.</param>
    public static void Draw(DrawList list, Span<uint> pixels, uint? background = null, int maxThreads = 8)
    {
        var threads = Math.Min(maxThreads, Environment.ProcessorCount);
        var bands = (list.Height + BandHeight - 1) / BandHeight;
        fixed (uint* first = pixels[..(list.Width * list.Height)])
        {
            SharedWork<Picture>.Run(new Picture(list, first, background), bands, threads);
        }
    }

    private static void DrawBand(DrawList list, in Band band)
    {
        foreach (var batch in list.Batches)
        {
            foreach (ref readonly var quad in list.Quads.Slice(batch.Start, batch.Count))
            {
                // A box's smoothed edge reaches beyond it.
                var middle = quad.Origin.Y + ((quad.Across.Y + quad.Down.Y) / 2);
                var reach = ((MathF.Abs(quad.Across.Y) + MathF.Abs(quad.Down.Y)) / 2) + 2;
                if (middle + reach > band.Top && middle - reach < band.Bottom)
                {
                    DrawQuad(quad, batch, band);
                }
            }
        }
    }

    private static void DrawQuad(in Quad quad, in DrawBatch batch, in Band band)
    {
        if (batch.Texture is not { } texture)
        {
            var smooth = quad.WithSmoothEdge(out var halfSize);
            Fill(smooth, new BoxShader(smooth, halfSize), band);
            return;
        }

        fixed (byte* texels = texture.PixelsOf(quad.Layer))
        {
            if (batch.Kind == QuadKind.Image)
            {
                Fill(quad, new ImageShader(quad, texture, texels), band);
            }
            else if (UprightField.CanDraw(quad))
            {
                UprightField.Draw(quad, batch.Kind, texture, texels, band);
            }
            else
            {
                Fill(quad, new FieldShader(quad, batch.Kind, texture, texels), band);
            }
        }
    }

    private static void Fill<TShader>(in Quad quad, TShader shader, in Band band)
        where TShader : struct, IShader
    {
        var scan = new QuadScan(quad, band);
        for (var y = scan.Top; y < scan.Bottom; y++)
        {
            var (left, right) = scan.Columns(y);
            for (var x = left; x < right; x += EightPixels.Count)
            {
                var (u, v) = scan.TexelsAt(Vector256.Create(x) + EightPixels.Offsets, Vector256.Create(y));
                EightPixels.BlendOver(shader.Shade(u, v) & EightPixels.First(right - x), band.At(x, y), band.Width - x);
            }
        }
    }

    private readonly struct Picture(DrawList list, uint* pixels, uint? background) : IParts
    {
        public void Do(int part)
        {
            var top = part * BandHeight;
            var band = new Band(pixels, list.Width, top, Math.Min(list.Height, top + BandHeight));
            if (background is { } color)
            {
                band.Pixels.Fill(color);
            }

            DrawBand(list, band);
        }
    }
}
