using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// The colours across one cluster of a gradient: its own at its centre, running to each neighbour's at the neighbour's centre.
/// Places are measured from the left of the cluster's cell.
/// </summary>
internal readonly record struct ColorSweep(ColorStop Left, ColorStop Own, ColorStop Right, float Alpha)
{
    /// <summary>Null if the cluster is in no gradient.</summary>
    public static ColorSweep? Of(int index, Cluster[] clusters, GlyphBuffer glyphs, float alpha)
    {
        if (glyphs.Ramps?[index] is null)
        {
            return null;
        }

        var own = new ColorStop(clusters[index].Width / 2, glyphs.ColorOf(index));
        var before = Neighbour(index, index - 1, clusters, glyphs) ?? own;
        var after = Neighbour(index, index + 1, clusters, glyphs) ?? own;
        var isBackwards = before.X > own.X || after.X < own.X;
        return isBackwards ? new(after, own, before, alpha) : new(before, own, after, alpha);
    }

    /// <summary>How much the channel that changes most does so between two places, from 0 to 2.</summary>
    public float Change(float from, float to)
    {
        var change = Vector3.Abs(At(from) - Own.Color) + Vector3.Abs(At(to) - Own.Color);
        return MathF.Max(change.X, MathF.Max(change.Y, change.Z));
    }

    public Vector3 At(float x)
    {
        var toward = x < Own.X ? Left : Right;
        var share = toward.X == Own.X ? 0 : Math.Clamp((x - Own.X) / (toward.X - Own.X), 0, 1);
        return Vector3.Lerp(Own.Color, toward.Color, share);
    }

    // A neighbour in reading order is not one on the screen where the line ends or the direction changes.
    private static ColorStop? Neighbour(int index, int other, Cluster[] clusters, GlyphBuffer glyphs)
    {
        if (other < 0 || other >= glyphs.Count || glyphs.Ramps![other] != glyphs.Ramps[index])
        {
            return null;
        }

        ref var own = ref clusters[index];
        ref var next = ref clusters[other];
        var centre = next.X + (next.Width / 2) - own.X;
        var gap = MathF.Abs(centre - (own.Width / 2)) - ((own.Width + next.Width) / 2);
        return next.Line == own.Line && gap < 0.01f ? new(centre, glyphs.ColorOf(other)) : null;
    }
}

internal readonly record struct ColorStop(float X, Vector3 Color);
