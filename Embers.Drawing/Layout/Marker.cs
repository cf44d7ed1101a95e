using System.Drawing;
using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>A small triangle that the layout puts in a message that waits: at its prompt, or at the start of a choice.</summary>
/// <param name="IsPointer">Whether it is a choice's, which points at the text. A prompt's points down.</param>
internal sealed record Marker(bool IsPointer) : Inline
{
    public const float Width = 7.5f;

    private static readonly Triangles Shapes = new();

    public static Shape PointingDown => new(Shapes, (int)Pointing.Down);

    internal override string PlainText => ObjectReplacement;

    /// <summary>It follows the text's colour and effects if there are any, and is never ruled or scrambled.</summary>
    public MessageSpan In(SpanStyle style) => new(this, style with { Flags = StyleFlags.None });

    public PlacedGlyph Glyph(bool isRightToLeft)
    {
        const float Middle = 4.3f;

        // It stands nearer to the start of its cell if text follows it, and nearer to the end if text leads to it.
        var fromStart = IsPointer ? 3 : 4.5f;
        var pointing = isRightToLeft ? Pointing.Left : Pointing.Right;
        var shape = new Shape(Shapes, (int)(IsPointer ? pointing : Pointing.Down));
        return new(shape, isRightToLeft ? Width - fromStart : fromStart, Middle);
    }

    private enum Pointing
    {
        Right,
        Left,
        Down,
    }

    /// <summary>Triangles with soft corners, centred on the pen.</summary>
    private sealed class Triangles : ShapeSource
    {
        private const float Reach = 2.5f;
        private const float Rounding = 0.16f;

        private static readonly Vector2[] PointingRight = [new(-1.9f, -Reach), new(2.3f, 0), new(-1.9f, Reach)];

        public override bool IsPicture => false;

        public override RectangleF Bounds(int id) => new(-Reach, -Reach, 2 * Reach, 2 * Reach);

        public override Outline Trace(int id, float tolerance)
        {
            var corners = Array.ConvertAll(PointingRight, corner => (Pointing)id switch
            {
                Pointing.Left => new(-corner.X, corner.Y),
                Pointing.Down => new(corner.Y, corner.X),
                _ => corner,
            });
            var outline = new Outline();
            for (var i = 0; i < corners.Length; i++)
            {
                var corner = corners[i];
                var next = corners[(i + 1) % corners.Length];
                var previous = corners[(i + 2) % corners.Length];
                var leaving = Vector2.Lerp(corner, next, Rounding);
                outline.AddCurve(Vector2.Lerp(corner, previous, Rounding), corner, corner, leaving, tolerance);
                outline.Add(leaving, Vector2.Lerp(next, corner, Rounding));
            }

            return outline;
        }

        public override Bitmap Rasterize(int id, Size size) => throw new NotSupportedException("A marker is not a picture.");
    }
}
