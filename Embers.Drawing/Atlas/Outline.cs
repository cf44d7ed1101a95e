using System.Drawing;
using System.Numerics;

namespace Embers.Render;

/// <summary>
/// The edge of a shape as straight segments that do not cross, so that inside and outside alternate along a row.
/// </summary>
internal sealed class Outline
{
    private const int SilhouetteTexelsPerUnit = 4;

    private Vector2 _min = new(float.MaxValue);
    private Vector2 _max = new(float.MinValue);

    public List<(Vector2 From, Vector2 To)> Segments { get; } = [];

    public RectangleF Bounds => RectangleF.FromLTRB(_min.X, _min.Y, _max.X, _max.Y);

    public static Outline OfSilhouette(ShapeSource source, int id)
    {
        var outline = new Outline();
        var bounds = source.Bounds(id);
        var size = Size.Ceiling(bounds.Size * SilhouetteTexelsPerUnit);
        if (size.Width is <= 0 or > AtlasPage.Size || size.Height is <= 0 or > AtlasPage.Size)
        {
            return outline;
        }

        var pixels = source.Rasterize(id, size).Pixels;
        for (var y = 0; y <= size.Height; y++)
        {
            for (var x = 0; x <= size.Width; x++)
            {
                if (Solid(x, y) != Solid(x - 1, y))
                {
                    outline.Add(Corner(x, y), Corner(x, y + 1));
                }

                if (Solid(x, y) != Solid(x, y - 1))
                {
                    outline.Add(Corner(x, y), Corner(x + 1, y));
                }
            }
        }

        return outline;

        bool Solid(int x, int y) =>
            (uint)x < size.Width && (uint)y < size.Height && pixels[((y * size.Width) + x) * 4 + 3] >= 128;

        Vector2 Corner(int x, int y) =>
            new(bounds.X + (x * bounds.Width / size.Width), bounds.Y + (y * bounds.Height / size.Height));
    }

    public void Add(Vector2 from, Vector2 to)
    {
        if (from != to)
        {
            Segments.Add((from, to));
            _min = Vector2.Min(_min, Vector2.Min(from, to));
            _max = Vector2.Max(_max, Vector2.Max(from, to));
        }
    }

    public void AddCurve(Vector2 a, Vector2 b, Vector2 c, Vector2 d, float tolerance)
    {
        // Wang's formula: this many chords stay within the tolerance of a cubic.
        var bend = MathF.Max((a - (2 * b) + c).Length(), (b - (2 * c) + d).Length());
        var steps = (int)Math.Clamp(MathF.Ceiling(MathF.Sqrt(0.75f * bend / tolerance)), 1, 64);
        var from = a;
        for (var step = 1; step < steps; step++)
        {
            var t = (float)step / steps;
            var s = 1 - t;
            var to = (s * s * s * a) + (3 * s * s * t * b) + (3 * s * t * t * c) + (t * t * t * d);
            Add(from, to);
            from = to;
        }

        Add(from, d);
    }
}
