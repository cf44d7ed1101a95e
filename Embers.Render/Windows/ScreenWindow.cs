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

    private readonly WindowSignals _signals = new();
    private readonly ActorSystem? _ownSystem;

    private ScreenWindow(WindowOptions options, ActorSystem? system)
    {
        if (system is null)
        {
            _ownSystem = ActorSystem.Create("embers-window", QuietSystem);
            system = _ownSystem;
        }

        var signals = _signals;
        var actor = Props.Create(() => new RenderActor(options, signals));
        Actor = system.ActorOf(actor.WithDispatcher(PinnedDispatcher).WithMailbox(NewestWinsMailbox.AddTo(system)));
    }

    /// <summary>
    /// The render actor. Tell it a <see cref="Screen"/> to show it. One that still waits in its mailbox gives way to a newer.
    /// </summary>
    public IActorRef Actor { get; }

    /// <summary>Completes once the window has gone. It fails if a frame or a callback did.</summary>
    public Task Closed => _signals.Closed.Task;

    /// <summary>Opens a window, and returns once it shows.</summary>
    /// <param name="options">What it shows.</param>
    /// <param name="system">Your actor system, or null for one of the window's own.</param>
    /// <exception cref="EmbersException">There is no display, no OpenGL 3.3 or no font.</exception>
    public static async Task<ScreenWindow> OpenAsync(WindowOptions? options = null, ActorSystem? system = null)
    {
        options ??= new();
        PictureOptions.CheckSize(options.Width, options.Height);
        var window = new ScreenWindow(options, system);
        if (await Task.WhenAny(window._signals.Opened.Task, window.Closed) == window.Closed && window.Closed.IsFaulted)
        {
            await window.DisposeAsync();
            await window.Closed;
        }

        return window;
    }

    /// <summary>Tells <see cref="Actor"/> a screen. It never waits, and any thread may call it.</summary>
    public void Show(Screen screen) => Tell(screen ?? throw new ArgumentNullException(nameof(screen)));

    /// <summary>Changes the text of the title bar. Any thread may call it.</summary>
    public void SetTitle(string title) => Tell(new WindowTitle(title));

    /// <summary>Closes the window if it is still open.</summary>
    public async ValueTask DisposeAsync()
    {
        Tell(PoisonPill.Instance);
        await Closed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (_ownSystem?.Terminate() ?? Task.CompletedTask);
    }

    // The user may close the window at any time, and that is no cause for dead letters.
    private void Tell(object message)
    {
        if (!Closed.IsCompleted)
        {
            Actor.Tell(message, ActorRefs.NoSender);
        }
    }
}
