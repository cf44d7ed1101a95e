using System.Numerics;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>
/// Draws draw lists into the framebuffer that is bound in the current context: one upload, and a call for each batch.
/// The caller sets the viewport and premultiplied blending.
/// </summary>
internal sealed unsafe class GlPainter : IDisposable
{
    private readonly int[] _programs = new int[Enum.GetValues<QuadKind>().Length + 1];
    private readonly GlTextures _textures = new();
    private readonly int _cornerBuffer = GL.GenBuffer();
    private readonly int _indexBuffer = GL.GenBuffer();
    private Corner[] _corners = [];

    /// <summary>Blends the list over the framebuffer.</summary>
    /// <param name="list">The frame.</param>
    /// <param name="topRowFirst">Whether to draw upside down, so that pixels are read back in a picture's order.</param>
    public void Draw(DrawList list, bool topRowFirst = false)
    {
        // Contexts that share their other objects do not share vertex arrays, so none is kept.
        var vertexArray = GL.GenVertexArray();
        try
        {
            GL.BindVertexArray(vertexArray);
            BindBuffers();
            Upload(list, topRowFirst);
            DrawBatches(list);
        }
        finally
        {
            GL.DeleteVertexArray(vertexArray);
        }

        _textures.EndFrame();
    }

    public void Dispose()
    {
        _textures.Dispose();
        Array.ForEach(_programs, GL.DeleteProgram);
        GL.DeleteBuffer(_cornerBuffer);
        GL.DeleteBuffer(_indexBuffer);
    }

    private void BindBuffers()
    {
        GL.BindBuffer(BufferTarget.ArrayBuffer, _cornerBuffer);
        GL.BindBuffer(BufferTarget.ElementArrayBuffer, _indexBuffer);
        GL.VertexAttribPointer(0, 4, VertexAttribPointerType.Float, normalized: false, sizeof(Corner), 0);
        GL.VertexAttribPointer(1, 4, VertexAttribPointerType.Float, normalized: false, sizeof(Corner), sizeof(Vector4));
        GL.VertexAttribPointer(2, 4, VertexAttribPointerType.UnsignedByte, normalized: true, sizeof(Corner), 2 * sizeof(Vector4));
        for (var attribute = 0; attribute < 3; attribute++)
        {
            GL.EnableVertexAttribArray(attribute);
        }
    }

    private void Upload(DrawList list, bool topRowFirst)
    {
        if (_corners.Length < list.Quads.Length * 4)
        {
            Grow((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1024, list.Quads.Length)));
        }

        WriteCorners(list, topRowFirst ? 1 : -1);
        fixed (Corner* corners = _corners)
        {
            GL.BufferData(
                BufferTarget.ArrayBuffer, list.Quads.Length * 4 * sizeof(Corner), (nint)corners, BufferUsageHint.StreamDraw);
        }
    }

    private void DrawBatches(DrawList list)
    {
        foreach (var batch in list.Batches)
        {
            var isSquared = batch.Kind == QuadKind.Halo && HaveUsualFalloff(list.Quads.Slice(batch.Start, batch.Count));
            ref var program = ref _programs[isSquared ? ^1 : (int)batch.Kind];
            if (program == 0)
            {
                program = GlShaders.Link(batch.Kind, isSquared);
            }

            GL.UseProgram(program);
            if (batch.Texture is { } texture)
            {
                _textures.Bind(texture);
            }

            GL.DrawElements(
                PrimitiveType.Triangles, batch.Count * 6, DrawElementsType.UnsignedInt, (nint)batch.Start * 6 * sizeof(int));
        }
    }

    // Halos cover many pixels, and a power costs a software rasteriser far more than a product does.
    private static bool HaveUsualFalloff(ReadOnlySpan<Quad> halos)
    {
        foreach (ref readonly var halo in halos)
        {
            if (halo.Falloff != 2)
            {
                return false;
            }
        }

        return true;
    }

    private void WriteCorners(DrawList list, float ySign)
    {
        var toClip = new Vector2(2f / list.Width, 2f * ySign / list.Height);
        var clipOrigin = new Vector2(-1, -ySign);
        var corners = _corners.AsSpan();
        foreach (var batch in list.Batches)
        {
            var toUv = batch.Texture is { } texture ? Vector2.One / new Vector2(texture.Width, texture.Height) : Vector2.One;
            foreach (ref readonly var listed in list.Quads.Slice(batch.Start, batch.Count))
            {
                var quad = listed;
                var shape = new Vector4(listed.Slope, listed.Bias, listed.Falloff, listed.Layer);
                var bottom = listed.Color;
                if (batch.Kind == QuadKind.Box)
                {
                    quad = listed.WithSmoothEdge(out var halfSize);
                    shape = new Vector4(halfSize, quad.Radius, quad.Stroke);
                    bottom = quad.BottomColor;
                }

                var origin = (quad.Origin * toClip) + clipOrigin;
                var across = quad.Across * toClip;
                var down = quad.Down * toClip;
                var from = quad.TexelFrom * toUv;
                var to = quad.TexelTo * toUv;
                corners[0] = new Corner(origin, from, shape, quad.Color);
                corners[1] = new Corner(origin + across, new Vector2(to.X, from.Y), shape, quad.Color);
                corners[2] = new Corner(origin + down, new Vector2(from.X, to.Y), shape, bottom);
                corners[3] = new Corner(origin + across + down, to, shape, bottom);
                corners = corners[4..];
            }
        }
    }

    private void Grow(int quads)
    {
        _corners = new Corner[quads * 4];
        ReadOnlySpan<int> triangles = [0, 1, 2, 2, 1, 3];
        var indices = new int[quads * 6];
        for (var i = 0; i < indices.Length; i++)
        {
            indices[i] = (i / 6 * 4) + triangles[i % 6];
        }

        GL.BufferData(BufferTarget.ElementArrayBuffer, indices.Length * sizeof(int), indices, BufferUsageHint.StaticDraw);
    }

    private readonly record struct Corner(Vector2 Position, Vector2 Uv, Vector4 Shape, uint Color);
}
