using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary>A stretch of one player's log, played screen after screen.</summary>
internal sealed class Playback(RunContext run, Playhead playhead, DateTimeOffset from, DateTimeOffset to) : IAsyncDisposable
{
    public const string Keys =
        "Space pauses, Left and Right step a tick, Page Up and Down jump 10 s, Up and Down set the speed, Home restarts.";

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(Duration.MillisecondsPerTick);

    public static async Task<Playback> OpenAsync(
        RunContext run,
        ReplayLog log,
        string player,
        DateTimeOffset from,
        DateTimeOffset to) =>
        new(run, log.Play(player, await log.ExtentAsync(player, run.Stopping), run.Stopping), from, to);

    /// <summary>Told of each screen's instant and of the player's own log then, before the screen is drawn.</summary>
    public Action<DateTimeOffset, EntityState>? OnScreen { get; set; }

    public Screen ScreenAt(DateTimeOffset at) => ScreenAsync(at).GetAwaiter().GetResult();

    /// <summary>Plays until the window is closed or, if asked, until the end.</summary>
    public async Task InWindowAsync(WindowOptions options, bool closeAtEnd = false)
    {
        var clock = new PlaybackClock(run.Clock, from, to);
        var first = ScreenAt(from);
        await using var window = await ScreenWindow.OpenAsync(options with { Clock = clock, OnKey = key => Press(clock, key) });
        window.Show(first);
        clock.Set(from, 1, isPaused: false);

        // The log is read here and not in a frame, which never waits for a database.
        await window.WhileOpenAsync(
            async stop =>
            {
                for (; !(closeAtEnd && clock.IsAtEnd); await Task.Delay(5, stop))
                {
                    var at = clock.GetUtcNow();
                    window.Show(await ScreenAsync(at));
                    var state =
                        clock.IsAtEnd ? "end"
                        : clock.IsPaused ? "paused"
                        : FormattableString.Invariant($"{clock.Speed}x");
                    window.SetTitle(FormattableString.Invariant($"{options.Title}  +{(long)((at - from) / Tick)}  {state}"));
                }
            },
            run.Stopping);
    }

    /// <summary>What came before the damage has been shown by now.</summary>
    public void ThrowIfDamaged()
    {
        if (playhead.Problem is { } problem)
        {
            throw problem;
        }
    }

    public ValueTask DisposeAsync() => playhead.DisposeAsync();

    private async Task<Screen> ScreenAsync(DateTimeOffset at)
    {
        var screen = await playhead.ScreenAsync(at);
        OnScreen?.Invoke(at, playhead.Own);
        return run.Transform(screen);
    }

    private void Press(PlaybackClock clock, ConsoleKey key)
    {
        var at = clock.GetUtcNow();
        var speed = clock.Speed;
        var isPaused = clock.IsPaused;
        var tick = from + (Tick * Math.Floor((at - from) / Tick));
        (at, speed, isPaused) = key switch
        {
            ConsoleKey.Spacebar => clock.IsAtEnd ? (from, speed, false) : (at, speed, !isPaused),
            ConsoleKey.LeftArrow => (tick - Tick, speed, true),
            ConsoleKey.RightArrow => (tick + Tick, speed, true),
            ConsoleKey.PageUp => (at - (Tick * 200), speed, isPaused),
            ConsoleKey.PageDown => (at + (Tick * 200), speed, isPaused),
            ConsoleKey.UpArrow => (at, speed * 2, isPaused),
            ConsoleKey.DownArrow => (at, speed / 2, isPaused),
            ConsoleKey.Home => (from, speed, isPaused),
            _ => (at, speed, isPaused),
        };
        clock.Set(at, speed, isPaused);
    }
}
