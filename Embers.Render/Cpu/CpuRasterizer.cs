using System.Numerics;

namespace Embers.Render;

/// <summary>Draws a draw list with no graphics library. It is the reference that OpenGL is compared with.</summary>
internal static class CpuRasterizer
{
    /// <summary>Blends the list over premultiplied pixels of its size, whose rows run from the top.</summary>
    public static void Draw(DrawList list, Span<uint> pixels)
    {
        foreach (var batch in list.Batches)
        {
            foreach (ref readonly var quad in list.Quads.Slice(batch.Start, batch.Count))
            {
                switch (batch.Kind)
                {
                    case QuadKind.Field or QuadKind.Halo:
                        Fill(
                            quad,
                            new FieldShader(quad, batch.Texture!, batch.Kind == QuadKind.Halo ? quad.Falloff : 1),
                            list,
                            pixels);
                        break;
                    case QuadKind.Image:
                        Fill(quad, new ImageShader(quad, batch.Texture!), list, pixels);
                        break;
                    default:
                        var smooth = quad.WithSmoothEdge(out var halfSize);
                        Fill(smooth, new BoxShader(smooth, halfSize), list, pixels);
                        break;
                }
            }
        }
    }

    // As in OpenGL, a pixel belongs to a quad when its centre does.
    private static void Fill<TShader>(in Quad quad, TShader shader, DrawList list, Span<uint> pixels)
        where TShader : IRowShader, allows ref struct
    {
        // "Place" runs from (0, 0) at the quad's origin to (1, 1) at the opposite corner.
        var determinant = (quad.Across.X * quad.Down.Y) - (quad.Across.Y * quad.Down.X);
        var perX = new Vector2(quad.Down.Y, -quad.Across.Y) / determinant;
        var perY = new Vector2(-quad.Down.X, quad.Across.X) / determinant;
        var texels = quad.TexelTo - quad.TexelFrom;
        var bottom = Math.Min(list.Height, FirstCentreFrom(quad.Bounds.Max.Y));
        for (var y = Math.Max(0, FirstCentreFrom(quad.Bounds.Min.Y)); y < bottom; y++)
        {
            var place = perY * (y + 0.5f - quad.Origin.Y);
            var from = -quad.Origin.X;
            var to = list.Width - quad.Origin.X;
            Narrow(place.X, perX.X, ref from, ref to);
            Narrow(place.Y, perX.Y, ref from, ref to);
            var left = Math.Max(0, FirstCentreFrom(quad.Origin.X + from));
            var right = Math.Min(list.Width, FirstCentreFrom(quad.Origin.X + to));
            if (left < right)
            {
                place += perX * (left + 0.5f - quad.Origin.X);
                shader.Shade(pixels.Slice((y * list.Width) + left, right - left), place * texels, perX * texels);
            }
        }
    }

    private static int FirstCentreFrom(float edge) => (int)MathF.Ceiling(edge - 0.5f);

    /// <summary>Narrows a range of x to where <c>start + x × step</c> is between 0 and 1.</summary>
    private static void Narrow(float start, float step, ref float from, ref float to)
    {
        if (step != 0)
        {
            var a = -start / step;
            var b = (1 - start) / step;
            from = MathF.Max(from, MathF.Min(a, b));
            to = MathF.Min(to, MathF.Max(a, b));
        }
    }
}
