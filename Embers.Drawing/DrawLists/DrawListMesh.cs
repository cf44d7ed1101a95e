using System.Numerics;

namespace Embers.Render;

/// <summary>A draw list as triangles, for any graphics API.</summary>
public static class DrawListMesh
{
    /// <summary>How many vertices each quad has.</summary>
    public const int VerticesPerQuad = 4;

    /// <summary>
    /// How many indices each quad has. A batch draws those from <c>Start × 6</c>, and <c>Count × 6</c> of them.
    /// </summary>
    public const int IndicesPerQuad = 6;

    /// <summary>Writes four vertices for each of the list's quads, and gives how many that is.</summary>
    /// <exception cref="ArgumentException">There is not room for them.</exception>
    public static int WriteVertices(this DrawList list, Span<DrawVertex> vertices)
    {
        var count = Needed(list, VerticesPerQuad, vertices.Length, nameof(vertices));
        foreach (var batch in list.Batches)
        {
            var toUv = batch.Texture is { } texture ? Vector2.One / new Vector2(texture.Width, texture.Height) : Vector2.One;
            foreach (ref readonly var quad in list.Quads.Slice(batch.Start, batch.Count))
            {
                WriteQuad(quad, batch.Kind, toUv, vertices);
                vertices = vertices[VerticesPerQuad..];
            }
        }

        return count;
    }

    /// <summary>
    /// Writes six indices for each of the list's quads, and gives how many that is. They depend only on the number of quads,
    /// so those of a longer list serve a shorter one.
    /// </summary>
    /// <exception cref="ArgumentException">There is not room for them.</exception>
    public static int WriteIndices(this DrawList list, Span<int> indices)
    {
        var count = Needed(list, IndicesPerQuad, indices.Length, nameof(indices));
        FillIndices(indices[..count]);
        return count;
    }

    internal static void FillIndices(Span<int> indices)
    {
        ReadOnlySpan<byte> triangles = [0, 1, 2, 2, 1, 3];
        for (var i = 0; i < indices.Length; i++)
        {
            indices[i] = (i / IndicesPerQuad * VerticesPerQuad) + triangles[i % IndicesPerQuad];
        }
    }

    private static int Needed(DrawList list, int perQuad, int room, string name)
    {
        ArgumentNullException.ThrowIfNull(list);
        var count = list.Quads.Length * perQuad;
        return count <= room
            ? count
            : throw new ArgumentException($"The list has {count} {name}, and there is room for {room}.", name);
    }

    private static void WriteQuad(Quad quad, QuadKind kind, Vector2 toUv, Span<DrawVertex> corners)
    {
        var shape = new Vector4(quad.Slope, quad.Bias, quad.Falloff, quad.Layer);
        var bottomColor = quad.Color;
        if (kind == QuadKind.Box)
        {
            quad = quad.WithSmoothEdge(out var halfSize);
            shape = new Vector4(halfSize, quad.Radius, quad.Stroke);
            bottomColor = quad.BottomColor;
        }

        var from = quad.TexelFrom * toUv;
        var to = quad.TexelTo * toUv;
        corners[0] = new(quad.Origin, from, shape, quad.Color, (int)kind);
        corners[1] = new(quad.Origin + quad.Across, new Vector2(to.X, from.Y), shape, quad.Color, (int)kind);
        corners[2] = new(quad.Origin + quad.Down, new Vector2(from.X, to.Y), shape, bottomColor, (int)kind);
        corners[3] = new(quad.Origin + quad.Across + quad.Down, to, shape, bottomColor, (int)kind);
    }
}
