using System.Numerics;

namespace Embers.Render;

/// <summary>One cluster as this frame has it, worked out once for all its layers.</summary>
internal struct PosedCluster
{
    /// <summary>From the corner of its cell to the screen.</summary>
    public Placement At;

    /// <summary>Not premultiplied. Its alpha holds the fades, and is 0 if nothing of it is drawn.</summary>
    public Vector4 Color;

    /// <summary>The colour of its glow, if it has one.</summary>
    public Vector3? Halo;

    public bool HasOutline;

    /// <summary>Nothing above this shows, measured in its cell.</summary>
    public float Top;

    /// <summary>Nothing below this shows.</summary>
    public float Bottom;

    /// <summary>What is drawn in place of its own glyphs, if it is scrambled.</summary>
    public PlacedGlyph? Substitute;

    /// <summary>Whether bands are drawn in place of it.</summary>
    public bool IsTorn;

    public static float TopOf(float mask, in Cluster cluster) => mask > 0 ? cluster.Down(mask * TextMetrics.LineHeight) : -1e6f;

    public static float BottomOf(float mask, in Cluster cluster) =>
        mask > 0 ? cluster.Down((1 - mask) * TextMetrics.LineHeight) : 1e6f;
}
