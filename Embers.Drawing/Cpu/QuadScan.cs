using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Embers.Render;

/// <summary>The pixels of a quad, row by row. As in OpenGL, a pixel belongs to a quad when its centre does.</summary>
internal readonly struct QuadScan
{
    // A "place" runs from (0, 0) at the quad's origin to (1, 1) at the opposite corner.
    private readonly Vector2 _placePerX;
    private readonly Vector2 _placePerY;
    private readonly Vector2 _origin;
    private readonly Vector2 _texels;
    private readonly int _width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuadScan(in Quad quad, in Band band)
    {
        var determinant = (quad.Across.X * quad.Down.Y) - (quad.Across.Y * quad.Down.X);
        var bounds = quad.Bounds;
        _placePerX = new Vector2(quad.Down.Y, -quad.Across.Y) / determinant;
        _placePerY = new Vector2(-quad.Down.X, quad.Across.X) / determinant;
        _origin = quad.Origin;
        _texels = quad.TexelTo - quad.TexelFrom;
        _width = band.Width;
        Top = FirstCentreFrom(bounds.Min.Y, band.Top, band.Bottom);
        Bottom = FirstCentreFrom(bounds.Max.Y, band.Top, band.Bottom);
    }

    /// <summary>The quad's first row in the band.</summary>
    public int Top { get; }

    /// <summary>The row after its last.</summary>
    public int Bottom { get; }

    /// <summary>The first pixel that the quad has in a row, and the one after its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Left, int Right) Columns(int y)
    {
        var place = _placePerY * (y + 0.5f - _origin.Y);
        var from = -_origin.X;
        var to = _width - _origin.X;
        Narrow(place.X, _placePerX.X, ref from, ref to);
        Narrow(place.Y, _placePerX.Y, ref from, ref to);
        return (FirstCentreFrom(_origin.X + from, 0, _width), FirstCentreFrom(_origin.X + to, 0, _width));
    }

    /// <summary>The texture coordinates of eight pixels, counted from the quad's <see cref="Quad.TexelFrom"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector256<float> U, Vector256<float> V) TexelsAt(Vector256<int> x, Vector256<int> y)
    {
        var right = Vector256.ConvertToSingle(x) + Vector256.Create(0.5f - _origin.X);
        var down = Vector256.ConvertToSingle(y) + Vector256.Create(0.5f - _origin.Y);
        return (
            ((right * _placePerX.X) + (down * _placePerY.X)) * _texels.X,
            ((right * _placePerX.Y) + (down * _placePerY.Y)) * _texels.Y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstCentreFrom(float edge, int least, int most)
    {
        var centre = MathF.Ceiling(edge - 0.5f);
        if (centre >= most)
        {
            return most;
        }

        return centre > least ? (int)centre : least;
    }

    /// <summary>Narrows a range of x to where <c>start + x × step</c> is between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Narrow(float start, float step, ref float from, ref float to)
    {
        if (step != 0)
        {
            var a = -start / step;
            var b = (1 - start) / step;
            from = float.MaxNative(from, float.MinNative(a, b));
            to = float.MinNative(to, float.MaxNative(a, b));
        }
    }
}
