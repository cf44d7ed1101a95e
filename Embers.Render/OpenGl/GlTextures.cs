using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>One context's copies of the textures that draw lists name. Only rows that changed are uploaded again.</summary>
internal sealed unsafe class GlTextures : IDisposable
{
    private const TextureTarget Target = TextureTarget.Texture2DArray;
    private const int FramesKeptUnused = 600;
    private const int MaxKeptUnused = 4;

    private readonly Dictionary<DrawTexture, Copy> _copies = [];
    private long _frame;

    public void Bind(DrawTexture texture)
    {
        if (!_copies.TryGetValue(texture, out var copy))
        {
            copy = new Copy(GL.GenTexture(), texture);
            _copies[texture] = copy;
        }

        copy.LastUsed = _frame;
        GL.BindTexture(Target, copy.Name);
        if (copy.Content.TryGrow())
        {
            Allocate(texture, copy.Content.Layers);
        }

        while (copy.Content.TryTakeChange(out var rows))
        {
            Upload(rows);
        }
    }

    /// <summary>Frees the copies of textures that have gone, as a backdrop does at each step of resizing a window.</summary>
    public void EndFrame()
    {
        foreach (var (texture, copy) in _copies)
        {
            if (_frame - copy.LastUsed > (_copies.Count > MaxKeptUnused ? 0 : FramesKeptUnused))
            {
                GL.DeleteTexture(copy.Name);
                _copies.Remove(texture);
            }
        }

        _frame++;
    }

    public void Dispose()
    {
        foreach (var copy in _copies.Values)
        {
            GL.DeleteTexture(copy.Name);
        }
    }

    private static PixelFormat FormatOf(DrawTexture texture) => texture.IsColor ? PixelFormat.Rgba : PixelFormat.Red;

    private static void Allocate(DrawTexture texture, int layers)
    {
        var stored = texture.IsColor ? PixelInternalFormat.Rgba8 : PixelInternalFormat.R8;
        GL.TexImage3D(Target, 0, stored, texture.Width, texture.Height, layers, 0, FormatOf(texture), PixelType.UnsignedByte, 0);
        GL.TexParameter(Target, TextureParameterName.TextureMinFilter, (int)TextureMinFilter.Linear);
        GL.TexParameter(Target, TextureParameterName.TextureWrapS, (int)TextureWrapMode.ClampToEdge);
        GL.TexParameter(Target, TextureParameterName.TextureWrapT, (int)TextureWrapMode.ClampToEdge);
    }

    private static void Upload(TextureRows rows)
    {
        var (texture, layer, first, count) = rows;
        fixed (byte* pixels = rows.Pixels)
        {
            GL.TexSubImage3D(
                Target, 0, 0, first, layer, texture.Width, count, 1, FormatOf(texture), PixelType.UnsignedByte, (nint)pixels);
        }
    }

    private sealed class Copy(int name, DrawTexture texture)
    {
        public int Name => name;

        public TextureCopy Content { get; } = new(texture);

        public long LastUsed { get; set; }
    }
}
