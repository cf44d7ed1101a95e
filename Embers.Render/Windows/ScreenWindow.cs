using Akka.Actor;
using Embers.Text;

namespace Embers.Render;

/// <summary>A desktop window that shows the newest screen it was given. An actor draws it, on a thread of its own.</summary>
public sealed class ScreenWindow : IAsyncDisposable
{
    // Akka's own dispatcher that gives an actor one thread for life, as an OpenGL context needs.
    private const string PinnedDispatcher = "akka.io.pinned-dispatcher";

    private const string QuietSystem = """
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
        """;

    private readonly WindowLink _link = new();
    private readonly ActorSystem? _ownSystem;

    private ScreenWindow(WindowOptions options, ActorSystem? system)
    {
        system ??= _ownSystem = ActorSystem.Create("embers-window", QuietSystem);
        var link = _link;
        Actor = system.ActorOf(Props.Create(() => new RenderActor(options, link)).WithDispatcher(PinnedDispatcher));
    }

    /// <summary>The render actor. Telling it a <see cref="Screen"/> does what <see cref="Show"/> does.</summary>
    public IActorRef Actor { get; }

    /// <summary>Completes once the window has gone. It fails if a frame or a callback did.</summary>
    public Task Closed => _link.Closed.Task;

    /// <summary>Opens a window, and returns once it shows.</summary>
    /// <param name="options">What it shows.</param>
    /// <param name="system">Your actor system, or null for one of the window's own.</param>
    /// <exception cref="EmbersException">There is no display, no OpenGL 3.3 or no font.</exception>
    public static async Task<ScreenWindow> OpenAsync(WindowOptions? options = null, ActorSystem? system = null)
    {
        options ??= new();
        PictureOptions.CheckSize(options.Width, options.Height);
        var window = new ScreenWindow(options, system);
        if (await Task.WhenAny(window._link.Opened.Task, window.Closed) == window.Closed && window.Closed.IsFaulted)
        {
            await window.DisposeAsync();
            await window.Closed;
        }

        return window;
    }

    /// <summary>Shows a screen from the next frame on. It never waits, and any thread may call it.</summary>
    public void Show(Screen screen) => _link.Screen = screen ?? throw new ArgumentNullException(nameof(screen));

    /// <summary>Changes the text of the title bar. Any thread may call it.</summary>
    public void SetTitle(string title) => _link.Title = title;

    /// <summary>Closes the window if it is still open.</summary>
    public async ValueTask DisposeAsync()
    {
        Actor.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        await Closed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (_ownSystem?.Terminate() ?? Task.CompletedTask);
    }
}

/// <summary>
/// What passes between a window and its actor. Only the newest value is held, so a stalled window costs no memory.
/// </summary>
internal sealed class WindowLink
{
    public volatile Screen Screen = new("", default, []);
    public volatile string? Title;

    public TaskCompletionSource Opened { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Closed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
