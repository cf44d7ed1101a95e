using Embers.Text;

namespace Embers.Render;

/// <summary>Draws screens over a game, in the game's own OpenGL 3.3 context. Use it only while that context is current.</summary>
public sealed class Overlay : IDisposable
{
    private readonly GlState _state = new();
    private readonly GlPainter _painter;
    private bool _isDisposed;

    /// <summary>Attaches to the context that is current.</summary>
    /// <param name="options">What to draw with, and the callbacks.</param>
    /// <param name="getProcAddress">
    /// Finds an OpenGL function by name, as <c>glfwGetProcAddress</c> does. A game that uses OpenTK 2 needs none.
    /// </param>
    /// <exception cref="EmbersException">No OpenGL 3.3 context is current, or there is no font.</exception>
    public Overlay(RenderOptions? options = null, Func<string, nint>? getProcAddress = null)
    {
        GlBindings.RequireCurrentContext(getProcAddress);
        Frames = new FrameBuilder(options);
        _painter = new GlPainter();
    }

    /// <summary>What builds the frames. It has the hit test, and the viewer's settings to change while the game runs.</summary>
    public FrameBuilder Frames { get; }

    /// <summary>Blends a screen over the framebuffer that is bound, and leaves OpenGL's state as it was.</summary>
    /// <param name="screen">The newest screen.</param>
    /// <param name="at">The frame's instant, on the server's clock.</param>
    /// <param name="width">The framebuffer's width in pixels.</param>
    /// <param name="height">The framebuffer's height in pixels.</param>
    public void Draw(Screen screen, DateTimeOffset at, int width, int height)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        var list = Frames.Build(screen, at, width, height);
        if (!list.Quads.IsEmpty)
        {
            _state.SaveAndReset();
            try
            {
                _painter.Draw(list);
            }
            finally
            {
                _state.Restore();
            }
        }

        foreach (ref readonly var entity in list.Entities)
        {
            Frames.Options.EntityDrawer?.Draw(entity);
        }
    }

    /// <summary>Deletes its programs, buffers and textures.</summary>
    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _painter.Dispose();
        }
    }
}
