using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Draws screens over a game, in the game's own OpenGL 3.3 context. If the game makes its context anew, the overlay follows.
/// </summary>
public sealed class Overlay : IDisposable
{
    private readonly Func<string, nint>? _getProcAddress;
    private GuestPainter _painter;
    private bool _isDisposed;

    /// <summary>Attaches to the context that is current.</summary>
    /// <param name="options">What to draw with, and the callbacks.</param>
    /// <param name="getProcAddress">
    /// Finds an OpenGL function by name, as <c>glfwGetProcAddress</c> does. Only a game that brings an OpenGL library of its own
    /// needs it: the overlay finds the system's by itself.
    /// </param>
    /// <exception cref="EmbersException">No OpenGL 3.3 context is current, or there is no font.</exception>
    public Overlay(RenderOptions? options = null, Func<string, nint>? getProcAddress = null)
    {
        Frames = new FrameBuilder(options);
        _getProcAddress = getProcAddress;
        _painter = GuestPainter.Attach(getProcAddress);
    }

    /// <summary>What builds the frames. It has the hit test, and the viewer's settings to change while the game runs.</summary>
    public FrameBuilder Frames { get; }

    /// <summary>Where the game passes the player's presses and pointer, for the messages that wait.</summary>
    public PlayerInput Input => Frames.Input;

    /// <summary>Blends a screen over the framebuffer that is bound, and leaves OpenGL's state as it was.</summary>
    /// <param name="screen">The newest screen.</param>
    /// <param name="at">The frame's instant, on the server's clock.</param>
    /// <param name="width">The framebuffer's width in pixels.</param>
    /// <param name="height">The framebuffer's height in pixels.</param>
    /// <exception cref="EmbersException">No OpenGL 3.3 context is current.</exception>
    public void Draw(Screen screen, DateTimeOffset at, int width, int height)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        var list = Frames.Build(screen, at, width, height);
        if (!list.Quads.IsEmpty)
        {
            if (!_painter.IsInItsContext)
            {
                _painter = GuestPainter.Attach(_getProcAddress);
            }

            _painter.Draw(list);
        }

        foreach (ref readonly var entity in list.Entities)
        {
            Frames.Options.EntityDrawer?.Draw(entity);
        }
    }

    /// <summary>Deletes its programs, buffers and textures if their context is current. It is safe at any time.</summary>
    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _painter.Dispose();
        }
    }
}
