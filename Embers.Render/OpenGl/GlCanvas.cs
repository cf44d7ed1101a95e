using Embers.Text;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>A framebuffer in a headless context of its own, whose pixels can be read back.</summary>
internal sealed unsafe class GlCanvas : IDisposable
{
    private readonly EglContext _context = new();
    private readonly GlPainter _painter;
    private (int Width, int Height) _size;

    public GlCanvas()
    {
        using var current = _context.Enter();
        _painter = new GlPainter();
        var storage = GL.GenRenderbuffer();
        GL.BindRenderbuffer(RenderbufferTarget.Renderbuffer, storage);
        GL.BindFramebuffer(FramebufferTarget.Framebuffer, GL.GenFramebuffer());
        GL.FramebufferRenderbuffer(
            FramebufferTarget.Framebuffer, FramebufferAttachment.ColorAttachment0, RenderbufferTarget.Renderbuffer, storage);
    }

    /// <summary>Fills the framebuffer with one premultiplied colour.</summary>
    public static void Clear(uint color)
    {
        GL.ClearColor((byte)color / 255f, (byte)(color >> 8) / 255f, (byte)(color >> 16) / 255f, (color >> 24) / 255f);
        GL.Clear(ClearBufferMask.ColorBufferBit);
    }

    /// <summary>
    /// Draws the list over a colour and waits for the frame. Unless <paramref name="pixels"/> is empty, reads it back.
    /// </summary>
    public void Draw(DrawList list, uint background, Span<uint> pixels)
    {
        using var current = _context.Enter();
        if (_size != (list.Width, list.Height))
        {
            GL.RenderbufferStorage(RenderbufferTarget.Renderbuffer, RenderbufferStorage.Rgba8, list.Width, list.Height);
            _size = GL.GetError() == ErrorCode.NoError
                ? (list.Width, list.Height)
                : throw new EmbersException($"OpenGL cannot draw a picture of {list.Width}x{list.Height}; use the cpu back end.");
        }

        Clear(background);
        _painter.Draw(list, topRowFirst: true);
        GL.Finish();
        if (!pixels.IsEmpty)
        {
            fixed (uint* first = pixels[..(list.Width * list.Height)])
            {
                GL.ReadPixels(0, 0, list.Width, list.Height, PixelFormat.Rgba, PixelType.UnsignedByte, (nint)first);
            }
        }
    }

    // Everything that the painter made goes with the context.
    public void Dispose() => _context.Dispose();
}
