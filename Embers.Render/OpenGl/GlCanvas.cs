using Embers.Text;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>
/// A framebuffer in a headless context of its own, whose pixels can be read back. A thread has one current context, so when the
/// caller's thread has a game's, the work is done on another thread and the game's context is never touched.
/// </summary>
internal sealed unsafe class GlCanvas : ICanvas
{
    private readonly EglContext _context = new();
    private GlPainter? _painter;
    private (int Width, int Height) _size;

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
        fixed (uint* first = pixels.IsEmpty ? pixels : pixels[..(list.Width * list.Height)])
        {
            if (SystemGl.HasCurrentContext)
            {
                PaintOnAnotherThread(list, background, (nint)first);
            }
            else
            {
                Paint(list, background, (nint)first);
            }
        }
    }

    // Everything that the painter made goes with the context.
    public void Dispose() => _context.Dispose();

    private static GlPainter SetUp()
    {
        var storage = GL.GenRenderbuffer();
        GL.BindRenderbuffer(RenderbufferTarget.Renderbuffer, storage);
        GL.BindFramebuffer(FramebufferTarget.Framebuffer, GL.GenFramebuffer());
        GL.FramebufferRenderbuffer(
            FramebufferTarget.Framebuffer, FramebufferAttachment.ColorAttachment0, RenderbufferTarget.Renderbuffer, storage);
        BlendState.Prepare();
        return new GlPainter();
    }

    private void PaintOnAnotherThread(DrawList list, uint background, nint pixels)
    {
        var painting = Task.Factory.StartNew(
            () => Paint(list, background, pixels),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        painting.GetAwaiter().GetResult();
    }

    private void Paint(DrawList list, uint background, nint pixels)
    {
        using var current = _context.Enter();
        _painter ??= SetUp();
        if (_size != (list.Width, list.Height))
        {
            Resize(list.Width, list.Height);
        }

        Clear(background);
        _painter.Draw(list, topRowFirst: true);
        GL.Finish();
        if (pixels != 0)
        {
            GL.ReadPixels(0, 0, list.Width, list.Height, PixelFormat.Rgba, PixelType.UnsignedByte, pixels);
        }
    }

    private void Resize(int width, int height)
    {
        GL.RenderbufferStorage(RenderbufferTarget.Renderbuffer, RenderbufferStorage.Rgba8, width, height);
        if (GL.GetError() != ErrorCode.NoError)
        {
            throw new EmbersException($"OpenGL cannot draw a picture of {width}x{height}; use the cpu back end.");
        }

        GL.Viewport(0, 0, width, height);
        _size = (width, height);
    }
}
