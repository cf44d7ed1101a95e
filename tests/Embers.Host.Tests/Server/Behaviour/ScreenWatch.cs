using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>A viewer that keeps every screen that it is given.</summary>
internal sealed class ScreenWatch : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly System.Collections.Concurrent.ConcurrentQueue<Screen> _screens = new();
    private readonly Task _reading;
    private volatile Screen _latest;

    public ScreenWatch(IEmbers embers, string player)
        : this(async (show, stop) =>
        {
            await foreach (var screen in embers.WatchAsync(player, stop))
            {
                show(screen);
            }
        })
    {
    }

    public ScreenWatch(Func<Action<Screen>, CancellationToken, Task> run) =>
        _reading = run(screen => _screens.Enqueue(_latest = screen), _stop.Token);

    public Screen[] All => [.. _screens];

    public static string Texts(Screen screen) => string.Join(' ', screen.Messages.Select(message => message.Text));

    /// <summary>Waits until the newest screen has these texts, and gives it. A viewer that fails throws its failure.</summary>
    public async Task<Screen> SeesAsync(string texts)
    {
        Screen seen = null;
        await Wait.Until(
            () => _reading.IsFaulted || ((seen = _latest) is not null && Texts(seen) == texts),
            $"the viewer sees '{texts}'");
        await (_reading.IsFaulted ? _reading : Task.CompletedTask);
        return seen;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }
}
