using Embers.Render;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>A game client as a user would wire it: a connection, a frame builder, and input from one to the other.</summary>
internal sealed class LiveViewer : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Task _running;
    private volatile Screen _screen;

    public LiveViewer(ServerUnderTest server, string player, RenderOptions options = null)
    {
        Connection = new(server.Url, _ => server.TokenAsync(player));
        Frames = new(options);
        Frames.Input.Sent += Connection.Send;
    }

    public ViewerConnection Connection { get; }

    public FrameBuilder Frames { get; }

    public Screen Screen => _screen;

    public Task ConnectAsync()
    {
        _running = Connection.RunAsync(screen => _screen = screen, _stop.Token);
        return SeesAsync(_ => true);
    }

    public Task SeesAsync(Func<Screen, bool> holds) => Wait.Until(() => _screen is { } screen && holds(screen));

    public string Draw(DateTimeOffset at) => Frames.Build(_screen, at, 1280, 720).Fingerprint();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await (_running ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Connection.Dispose();
        _stop.Dispose();
    }
}
