using Embers.Render;

namespace Embers.Host;

internal static class WindowLife
{
    /// <summary>Runs work until it ends or the window is closed, and says whether the window is still open. A failure of either is thrown.</summary>
    public static async Task<bool> WhileOpenAsync(this ScreenWindow window, Func<CancellationToken, Task> work, CancellationToken stopping)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var working = work(stop.Token);
        if (await Task.WhenAny(working, window.Closed) == working)
        {
            await working;
            return true;
        }

        await stop.CancelAsync();
        await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await window.Closed;
        return false;
    }
}
