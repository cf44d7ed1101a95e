using System.Numerics;
using OpenTK.Graphics.OpenGL4;
using static Embers.Render.DrawListMesh;

namespace Embers.Render;

/// <summary>
/// Draws draw lists into the framebuffer that is bound in the current context: one upload, and a call for each batch.
/// The caller sets the viewport and premultiplied blending.
/// </summary>
internal sealed unsafe class GlPainter : IDisposable
{
    private readonly GlProgram[] _programs = new GlProgram[Enum.GetValues<QuadKind>().Length + 1];
    private readonly GlTextures _textures = new();
    private readonly int _vertexBuffer = GL.GenBuffer();
    private readonly int _indexBuffer = GL.GenBuffer();
    private DrawVertex[] _vertices = [];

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
            Upload(list);
            DrawBatches(list, ySign: topRowFirst ? 1 : -1);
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
        Array.ForEach(_programs, program => GL.DeleteProgram(program.Name));
        GL.DeleteBuffer(_vertexBuffer);
        GL.DeleteBuffer(_indexBuffer);
    }

    private void BindBuffers()
    {
        GL.BindBuffer(BufferTarget.ArrayBuffer, _vertexBuffer);
        GL.BindBuffer(BufferTarget.ElementArrayBuffer, _indexBuffer);
        Attribute(0, size: 2, offset: 0);
        Attribute(1, size: 2, offset: 8);
        Attribute(2, size: 4, offset: 16);
        Attribute(3, size: 4, offset: 32, VertexAttribPointerType.UnsignedByte);
        Attribute(4, size: 1, offset: 36);

        static void Attribute(int location, int size, int offset, VertexAttribPointerType type = VertexAttribPointerType.Float)
        {
            GL.VertexAttribPointer(location, size, type, type != VertexAttribPointerType.Float, sizeof(DrawVertex), offset);
            GL.EnableVertexAttribArray(location);
        }
    }

    private void Upload(DrawList list)
    {
        if (_vertices.Length < list.Quads.Length * VerticesPerQuad)
        {
            Grow((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1024, list.Quads.Length)));
        }

        var count = list.WriteVertices(_vertices);
        fixed (DrawVertex* vertices = _vertices)
        {
            GL.BufferData(BufferTarget.ArrayBuffer, count * sizeof(DrawVertex), (nint)vertices, BufferUsageHint.StreamDraw);
        }
    }

    private void DrawBatches(DrawList list, float ySign)
    {
        foreach (var batch in list.Batches)
        {
            var isSquared = batch.Kind == QuadKind.Halo && HaveUsualFalloff(list.Quads.Slice(batch.Start, batch.Count));
            ref var program = ref _programs[isSquared ? ^1 : (int)batch.Kind];
            if (program.Name == 0)
            {
                program = GlShaders.Link(batch.Kind, isSquared);
            }

            GL.UseProgram(program.Name);
            GL.Uniform4(program.ToClip, 2f / list.Width, 2f * ySign / list.Height, -1f, -ySign);
            if (batch.Texture is { } texture)
            {
                _textures.Bind(texture);
            }

            var firstByte = (nint)batch.Start * IndicesPerQuad * sizeof(int);
            GL.DrawElements(PrimitiveType.Triangles, batch.Count * IndicesPerQuad, DrawElementsType.UnsignedInt, firstByte);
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

    private void Grow(int quads)
    {
        _vertices = new DrawVertex[quads * VerticesPerQuad];
        var indices = new int[quads * IndicesPerQuad];
        FillIndices(indices);
        GL.BufferData(BufferTarget.ElementArrayBuffer, indices.Length * sizeof(int), indices, BufferUsageHint.StaticDraw);
    }
}
