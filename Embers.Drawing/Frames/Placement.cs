using System.Numerics;

namespace Embers.Render;

/// <summary>Takes logical pixels to screen pixels, by a shift, a turn and one scale.</summary>
/// <param name="Origin">Where (0, 0) lands.</param>
/// <param name="Right">Where a step to the right leads.</param>
/// <param name="Scale">The length of that step.</param>
internal readonly record struct Placement(Vector2 Origin, Vector2 Right, float Scale)
{
    public Vector2 Down => new(-Right.Y, Right.X);

    public static Placement Upright(Vector2 origin, float scale) => new(origin, new Vector2(scale, 0), scale);

    public Vector2 ToScreen(Vector2 point) => Origin + (Right * point.X) + (Down * point.Y);

    public Vector2 FromScreen(Vector2 pixel) =>
        new Vector2(Vector2.Dot(pixel - Origin, Right), Vector2.Dot(pixel - Origin, Down)) / (Scale * Scale);

    public Placement Moved(Vector2 by) => this with { Origin = ToScreen(by) };

    /// <summary>Turned clockwise and scaled about a point.</summary>
    public Placement Posed(Vector2 pivot, float radians, float scale)
    {
        if (radians == 0 && scale == 1)
        {
            return this;
        }

        var (sin, cos) = MathF.SinCos(radians);
        return new Placement(ToScreen(pivot), ((Right * cos) + (Down * sin)) * scale, Scale * MathF.Abs(scale)).Moved(-pivot);
    }

    /// <summary>A quad that covers a rectangle.</summary>
    public Quad Cover(in Bounds area) =>
        new()
        {
            Origin = ToScreen(area.Min),
            Across = Right * area.Size.X,
            Down = Down * area.Size.Y,
        };
}
