using System.Diagnostics;
using Akka.Actor;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Holds the newest screen and owns a window's context. Each frame is a message to itself, so screens arrive between frames.
/// </summary>
internal sealed class RenderActor(WindowOptions options, WindowLink link) : UntypedActor
{
    private static readonly TimeSpan FrameTime = TimeSpan.FromSeconds(1.0 / 60);
    private static readonly object NextFrame = new();

    private readonly Stopwatch _running = Stopwatch.StartNew();
    private FrameBuilder? _frames;
    private GlWindow? _window;
    private string _title = options.Title;
    private TimeSpan _due;
    private bool _isEscaped;
    private Exception? _failure;

    protected override void PreStart() => Self.Tell(NextFrame);

    protected override void OnReceive(object message)
    {
        if (message is Screen screen)
        {
            link.Screen = screen;
        }
        else if (message != NextFrame)
        {
            Unhandled(message);
        }
        else if (TryDrawFrame())
        {
            Self.Tell(NextFrame);
        }
        else
        {
            Context.Stop(Self);
        }
    }

    protected override void PostStop()
    {
        try
        {
            _window?.Dispose();
        }
        finally
        {
            _ = _failure is null ? link.Closed.TrySetResult() : link.Closed.TrySetException(_failure);
        }
    }

    // A failure goes to whoever opened the window. A supervisor's restart would only open a second one to fail again.
    private bool TryDrawFrame()
    {
        try
        {
            _frames ??= new FrameBuilder(options.Render with { EntityDrawer = null });
            _window ??= new GlWindow(options.Title, options.Width, options.Height, KeyPressed);
            _window.ProcessEvents();
            if (_isEscaped || _window.IsClosing)
            {
                return false;
            }

            if (link.Title is { } title && title != _title)
            {
                _window.SetTitle(_title = title);
            }

            var now = options.Clock.GetUtcNow();
            var screen = link.Screen;
            _window.Present(_frames.Build(screen, now, _window.Width, _window.Height, options.Backdrop), options.Backdrop.Color);
            link.Opened.TrySetResult();
            AwaitNextFrame();
            return true;
        }
        catch (Exception e)
        {
            _failure = e;
            return false;
        }
    }

    // Where the driver does not wait for the display, nothing else would keep this thread from spinning.
    private void AwaitNextFrame()
    {
        var now = _running.Elapsed;
        _due = _due + FrameTime > now ? _due + FrameTime : now;
        Thread.Sleep(_due - now);
    }

    private void KeyPressed(ConsoleKey key)
    {
        if (key == ConsoleKey.Escape)
        {
            _isEscaped = true;
        }
        else if (key != ConsoleKey.None)
        {
            options.OnKey?.Invoke(key);
        }
    }
}
