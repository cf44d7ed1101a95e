using System.Buffers;
using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Embers.Render;

/// <summary>Measures, exactly, how far each texel's centre is from an outline.</summary>
internal static class DistanceField
{
    private const int VectorWidth = 4;

    /// <summary>
    /// Fills <paramref name="target"/> of a page with the texels <paramref name="area"/>, counted from the pen.
    /// </summary>
    public static void Write(Outline outline, int texelsPerUnit, float spread, Rectangle area, AtlasPage page, Point target)
    {
        var reach = spread * texelsPerUnit;
        var stride = area.Width + VectorWidth;
        var squares = ArrayPool<float>.Shared.Rent(stride * area.Height);
        var crossings = ArrayPool<bool>.Shared.Rent(stride * area.Height);
        squares.AsSpan(0, stride * area.Height).Fill(reach * reach);
        crossings.AsSpan(0, stride * area.Height).Clear();

        var firstCentre = new Vector2(area.X + 0.5f, area.Y + 0.5f);
        foreach (var (from, to) in outline.Segments)
        {
            var a = (from * texelsPerUnit) - firstCentre;
            var b = (to * texelsPerUnit) - firstCentre;
            Approach(squares, stride, area.Size, a, b, reach);
            Cross(crossings, stride, a, b);
        }

        var pixels = page.Pixels;
        var width = area.Width;
        var levelsPerTexel = 127.5f / reach;
        for (var y = 0; y < area.Height; y++)
        {
            var row = y * stride;
            var pageRow = ((target.Y + y) * AtlasPage.Size) + target.X;
            var sign = -levelsPerTexel;
            for (var x = 0; x < width; x++)
            {
                sign = crossings[row + x] ? -sign : sign;
                pixels[pageRow + x] = (byte)(128 + (sign * MathF.Sqrt(squares[row + x])));
            }
        }

        ArrayPool<float>.Shared.Return(squares);
        ArrayPool<bool>.Shared.Return(crossings);
    }

    // Only texels within reach of a segment can be changed by it, which keeps the work near the length of the outline.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Approach(float[] squares, int stride, Size size, Vector2 a, Vector2 b, float reach)
    {
        var left = Math.Max(0, (int)(MathF.Min(a.X, b.X) - reach) + 1);
        var right = Math.Min(size.Width - 1, (int)(MathF.Max(a.X, b.X) + reach));
        var top = Math.Max(0, (int)(MathF.Min(a.Y, b.Y) - reach) + 1);
        var bottom = Math.Min(size.Height - 1, (int)(MathF.Max(a.Y, b.Y) + reach));
        var along = b - a;
        var toFraction = along / MathF.Max(along.LengthSquared(), 1e-12f);
        var alongX = Vector128.Create(along.X);
        var alongY = Vector128.Create(along.Y);

        for (var x = left; x <= right; x += VectorWidth)
        {
            var dx = Vector128.Create(x - a.X) + Vector128<float>.Indices;
            var fractionOfX = dx * toFraction.X;
            for (var y = top; y <= bottom; y++)
            {
                var dy = y - a.Y;
                var t = Vector128.ClampNative(fractionOfX + Vector128.Create(dy * toFraction.Y), default, Vector128<float>.One);
                var awayX = dx - (t * alongX);
                var awayY = Vector128.Create(dy) - (t * alongY);
                ref var cell = ref squares[(y * stride) + x];
                Vector128.MinNative(Vector128.LoadUnsafe(ref cell), (awayX * awayX) + (awayY * awayY)).StoreUnsafe(ref cell);
            }
        }
    }

    // Marks, on each row, the first texel to the right of the segment. Rows are half-open, so a shared end counts once.
    private static void Cross(bool[] crossings, int stride, Vector2 a, Vector2 b)
    {
        var bottom = MathF.Max(a.Y, b.Y);
        for (var y = (int)MathF.Ceiling(MathF.Min(a.Y, b.Y)); y < bottom; y++)
        {
            crossings[(y * stride) + (int)MathF.Ceiling(a.X + ((y - a.Y) / (b.Y - a.Y) * (b.X - a.X)))] ^= true;
        }
    }
}
