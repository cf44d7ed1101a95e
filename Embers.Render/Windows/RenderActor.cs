using System.Diagnostics;
using Akka.Actor;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Holds the newest screen and owns a window's context. Each frame is a message to itself, so screens arrive between frames.
/// </summary>
internal sealed class RenderActor(WindowOptions options, WindowSignals signals) : UntypedActor
{
    private static readonly TimeSpan FrameTime = TimeSpan.FromSeconds(1.0 / 60);
    private static readonly object NextFrame = new();

    private readonly Stopwatch _running = Stopwatch.StartNew();
    private FrameBuilder? _frames;
    private GlWindow? _window;
    private WindowInput? _input;
    private Screen _screen = new("", default, []);
    private string _title = options.Title;
    private TimeSpan _due;
    private Exception? _failure;

    protected override void PreStart() => Self.Tell(NextFrame);

    protected override void OnReceive(object message)
    {
        if (message is Screen screen)
        {
            _screen = screen;
        }
        else if (message is WindowTitle title)
        {
            _title = title.Text;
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
            if (_failure is null)
            {
                signals.Closed.TrySetResult();
            }
            else
            {
                signals.Closed.TrySetException(_failure);
            }
        }
    }

    // A failure goes to whoever opened the window. A supervisor's restart would only open a second one to fail again.
    private bool TryDrawFrame()
    {
        try
        {
            _frames ??= new FrameBuilder(options.Render with { EntityDrawer = null });
            _window ??= new GlWindow(options.Title, options.Width, options.Height);
            _input ??= new WindowInput(_window, _frames.Input, options);
            _window.ProcessEvents();
            if (_input.IsEscaped || _window.IsClosing)
            {
                return false;
            }

            _window.SetTitle(_title);
            var list = _frames.Build(_screen, options.Clock.GetUtcNow(), _window.Width, _window.Height, options.Backdrop);
            _window.Present(list, options.Backdrop.Color);
            options.OnDetails?.Invoke(_frames.Details!);
            signals.Opened.TrySetResult();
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
}
