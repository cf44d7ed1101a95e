using System.Drawing;
using System.Numerics;

namespace Embers.Render;

/// <summary>The tail of a speech bubble: a triangle that hangs from the pen.</summary>
internal sealed class Tail : ShapeSource
{
    public const float HalfWidth = 5;
    public const float Length = 7;

    public static Shape Shape { get; } = new(new Tail(), 0);

    public override bool IsPicture => false;

    public override RectangleF Bounds(int id) => new(-HalfWidth, 0, 2 * HalfWidth, Length);

    public override Outline Trace(int id, float tolerance)
    {
        Vector2[] corners = [new(-HalfWidth, 0), new(HalfWidth, 0), new(0, Length)];
        var outline = new Outline();
        for (var i = 0; i < corners.Length; i++)
        {
            outline.Add(corners[i], corners[(i + 1) % corners.Length]);
        }

        return outline;
    }

    public override Bitmap Rasterize(int id, Size size) => throw new NotSupportedException("A tail is not a picture.");
}
