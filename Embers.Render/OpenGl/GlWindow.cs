using System.Runtime.InteropServices;
using Embers.Text;
using OpenTK;
using OpenTK.Graphics;
using OpenTK.Graphics.OpenGL4;
using OpenTK.Input;

namespace Embers.Render;

/// <summary>A desktop window with an OpenGL 3.3 context. Only the thread that opened it may use it.</summary>
internal sealed class GlWindow : IDisposable
{
    // An unchanged frame is still drawn now and then, in case another window has covered this one.
    private const int MaxFramesSkipped = 15;

    private readonly List<Quad> _shown = [];
    private readonly NativeWindow _window;
    private readonly GraphicsContext _context;
    private readonly GlPainter _painter;
    private string _title;
    private int _skipsLeft;

    public GlWindow(string title, int width, int height)
    {
        _title = title;
        try
        {
            RequireDisplay();
            var mode = new GraphicsMode(new ColorFormat(8, 8, 8, 0), depth: 0, stencil: 0, samples: 0);
            _window = new NativeWindow(width, height, title, GameWindowFlags.Default, mode, DisplayDevice.Default);
            _context = new GraphicsContext(mode, _window.WindowInfo, 3, 3, GraphicsContextFlags.ForwardCompatible);
            _context.MakeCurrent(_window.WindowInfo);
            _context.LoadAll();
            RequireVersion();
            _context.SwapInterval = 1;
            BlendState.Prepare();
            _painter = new GlPainter();
        }
        catch (Exception e)
        {
            _context?.Dispose();
            _window?.Dispose();
            if (e is EmbersException)
            {
                throw;
            }

            throw new EmbersException(
                $"A window with OpenGL 3.3 cannot be opened: {e.GetBaseException().Message.Split('\n')[0].TrimEnd('.', ' ')}. " +
                "On Debian, install libgl1, libgl1-mesa-dri, libxi6, libxrandr2, libxinerama1 and libxcursor1.", e);
        }

        // The context must go before its window does, so closing is only noted here.
        _window.Closing += (_, closing) =>
        {
            closing.Cancel = true;
            IsClosing = true;
        };
        _window.Resize += (_, _) => _context.Update(_window.WindowInfo);
        _window.KeyDown += (_, pressed) => KeyPressed?.Invoke(ToConsoleKey(pressed.Key), pressed.IsRepeat);
        _window.MouseMove += (_, mouse) => PointerMoved?.Invoke(mouse.X, mouse.Y);
        _window.MouseDown += (_, mouse) =>
        {
            if (mouse.Button == MouseButton.Left)
            {
                PointerPressed?.Invoke(mouse.X, mouse.Y);
            }
        };
        _window.MouseUp += (_, mouse) =>
        {
            if (mouse.Button == MouseButton.Left)
            {
                PointerReleased?.Invoke(mouse.X, mouse.Y);
            }
        };
        _window.MouseWheel += (_, mouse) => WheelTurned?.Invoke(mouse.X, mouse.Y, -mouse.DeltaPrecise);
        _window.KeyPress += (_, typed) => CharacterTyped?.Invoke(typed.KeyChar);
        _window.Visible = true;
    }

    /// <summary>Raised with a key, and whether it only repeats because it is held down.</summary>
    public event Action<ConsoleKey, bool>? KeyPressed;

    /// <summary>Raised with the pointer's place, in pixels from the top left.</summary>
    public event Action<int, int>? PointerMoved;

    /// <summary>Raised with the place of a press of the main button.</summary>
    public event Action<int, int>? PointerPressed;

    /// <summary>Raised with the place at which the main button comes up.</summary>
    public event Action<int, int>? PointerReleased;

    /// <summary>Raised with the pointer's place, and the notches by which the wheel scrolls down.</summary>
    public event Action<int, int, float>? WheelTurned;

    /// <summary>Raised with each UTF-16 unit that the keyboard's layout gives.</summary>
    public event Action<char>? CharacterTyped;

    /// <summary>Whether the user has asked to close it.</summary>
    public bool IsClosing { get => field || !_window.Exists; private set; }

    public int Width => Math.Max(1, _window.Width);

    public int Height => Math.Max(1, _window.Height);

    public void SetTitle(string title)
    {
        if (title != _title)
        {
            _title = title;
            _window.Title = title;
        }
    }

    public void ProcessEvents() => _window.ProcessEvents();

    public void Present(DrawList list, uint background)
    {
        var shown = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_shown));
        if (_skipsLeft > 0 && MemoryMarshal.AsBytes(list.Quads).SequenceEqual(shown))
        {
            _skipsLeft--;
            return;
        }

        _skipsLeft = MaxFramesSkipped;
        _shown.Clear();
        _shown.AddRange(list.Quads);
        GL.Viewport(0, 0, list.Width, list.Height);
        GlCanvas.Clear(background);
        _painter.Draw(list);
        _context.SwapBuffers();
    }

    public void Dispose()
    {
        _painter.Dispose();
        _context.MakeCurrent(null);
        _context.Dispose();
        _window.Dispose();
    }

    private static void RequireDisplay()
    {
        if (WindowSupport.Obstacle is { } obstacle)
        {
            throw new EmbersException($"A window cannot be opened: {obstacle}.");
        }

        X11.MapLibraries();
        Toolkit.Init(new ToolkitOptions { Backend = PlatformBackend.PreferNative });
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        if (!Configuration.RunningOnX11)
        {
            var display = Environment.GetEnvironmentVariable("DISPLAY");
            throw new EmbersException(
                $"A window cannot be opened: the X display '{display}' does not answer, or libx11-6 is missing.");
        }

        X11.SurviveErrorsOnThisThread();
    }

    // When the driver lacks the version that was asked for, OpenTK makes an older context and says nothing.
    private static void RequireVersion()
    {
        var version = GL.GetString(StringName.Version);
        if (!GlBindings.IsRecentEnough(version))
        {
            throw new EmbersException($"A window cannot be opened: it needs OpenGL 3.3, and this driver has '{version}'.");
        }
    }

    private static ConsoleKey ToConsoleKey(Key key) => key switch
    {
        >= Key.A and <= Key.Z => ConsoleKey.A + (key - Key.A),
        >= Key.Number0 and <= Key.Number9 => ConsoleKey.D0 + (key - Key.Number0),
        >= Key.F1 and <= Key.F12 => ConsoleKey.F1 + (key - Key.F1),
        Key.Space => ConsoleKey.Spacebar,
        Key.Enter or Key.KeypadEnter => ConsoleKey.Enter,
        Key.BackSpace => ConsoleKey.Backspace,
        Key.Escape => ConsoleKey.Escape,
        Key.Left => ConsoleKey.LeftArrow,
        Key.Right => ConsoleKey.RightArrow,
        Key.Up => ConsoleKey.UpArrow,
        Key.Down => ConsoleKey.DownArrow,
        Key.Home => ConsoleKey.Home,
        Key.End => ConsoleKey.End,
        Key.PageUp => ConsoleKey.PageUp,
        Key.PageDown => ConsoleKey.PageDown,
        Key.Comma => ConsoleKey.OemComma,
        Key.Period => ConsoleKey.OemPeriod,
        Key.Plus or Key.KeypadPlus => ConsoleKey.OemPlus,
        Key.Minus or Key.KeypadMinus => ConsoleKey.OemMinus,
        _ => ConsoleKey.None,
    };
}
