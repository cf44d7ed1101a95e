using System.Numerics;

namespace Embers.Render;

/// <summary>An upright rectangle, by its corners.</summary>
internal readonly record struct Bounds(Vector2 Min, Vector2 Max)
{
    public Vector2 Size => Max - Min;

    public Bounds Union(in Bounds other) => new(Vector2.MinNative(Min, other.Min), Vector2.MaxNative(Max, other.Max));

    public Bounds Intersect(in Bounds other) => new(Vector2.MaxNative(Min, other.Min), Vector2.MinNative(Max, other.Max));

    public Bounds Grow(float by) => new(Min - new Vector2(by), Max + new Vector2(by));

    /// <summary>False if either has a coordinate that is not a number.</summary>
    public bool Overlaps(in Bounds other) =>
        Min.X < other.Max.X && other.Min.X < Max.X && Min.Y < other.Max.Y && other.Min.Y < Max.Y;
}
