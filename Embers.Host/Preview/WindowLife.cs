using Embers.Render;

namespace Embers.Host;

internal static class WindowLife
{
    /// <summary>
    /// Runs work until it ends or the user closes the window or stops us, and says whether it ended. A failure of either is
    /// thrown.
    /// </summary>
    public static async Task<bool> WhileOpenAsync(
        this ScreenWindow window,
        Func<CancellationToken, Task> work,
        CancellationToken stopping)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var working = work(stop.Token);
        if (await Task.WhenAny(working, window.Closed) == working && !stopping.IsCancellationRequested)
        {
            await working;
            return true;
        }

        await stop.CancelAsync();
        await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (window.Closed.IsCompleted ? window.Closed : Task.CompletedTask);
        return false;
    }
}
