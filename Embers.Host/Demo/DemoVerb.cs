using System.CommandLine;
using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers demo</c>: plays a scene through the engine, and then draws it again from nothing but the log.</summary>
internal sealed class DemoVerb
{
    private const string Player = "hero";

    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE.gif",
        Description = "Write a GIF, and open no window.",
    };
    private readonly DrawOptions _draw = new();

    public Verb Create()
    {
        var verb = new Verb("demo", "Play a scene through the engine, and replay it from the log.") { _out };
        _draw.AddTo(verb);
        return verb.Runs(async run =>
        {
            if (run.Get(_out) is { } path && !path.EndsWith(".gif", StringComparison.OrdinalIgnoreCase))
            {
                throw new UsageException($"--out takes a file whose name ends in .gif, not '{path}'.");
            }

            var folder = run.HasDataOption ? run.DataDirectory : Directory.CreateTempSubdirectory("embers-demo-").FullName;
            try
            {
                await RunAsync(run, folder);
                return ExitCode.Done;
            }
            finally
            {
                if (!run.HasDataOption)
                {
                    Directory.Delete(folder, recursive: true);
                }
            }
        });
    }

    private static Script Scene(RunContext run)
    {
        using var text = new StreamReader(typeof(DemoVerb).Assembly.GetManifestResourceStream("boss.embers")!);
        return new ScriptParser(false, Player, run.Markup, []).Parse(text.ReadToEnd());
    }

    private static async Task SendAsync(IEmbers embers, Script scene, Func<TimeSpan, Task> reach, CancellationToken stop)
    {
        foreach (var step in scene.Steps)
        {
            await reach(Duration(step.Tick));
            (await embers.ExecuteAsync(step.Command with { Source = "demo" }, stop)).EnsureAccepted();
        }

        await reach(Duration(scene.Ticks));
    }

    private static TimeSpan Duration(long ticks) => TimeSpan.FromMilliseconds(ticks * Text.Duration.MillisecondsPerTick);

    private static async Task<bool> PlayLiveAsync(
        RunContext run,
        IEmbers embers,
        Script scene,
        ScreenWindow window,
        DateTimeOffset start)
    {
        return await window.WhileOpenAsync(
            async closing =>
            {
                using var stop = CancellationTokenSource.CreateLinkedTokenSource(closing);
                var watching = WatchAsync(stop.Token);
                await SendAsync(
                    embers, scene, due => Task.Delay(Later(start + due - run.Clock.GetUtcNow()), run.Clock, closing), closing);
                await stop.CancelAsync();
                await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            },
            run.Stopping);

        static TimeSpan Later(TimeSpan wait) => wait > TimeSpan.Zero ? wait : TimeSpan.Zero;

        async Task WatchAsync(CancellationToken stop)
        {
            await foreach (var screen in embers.Player(Player).WatchAsync(stop))
            {
                window.Show(screen);
            }
        }
    }

    private async Task<ScreenWindow?> TryOpenWindowAsync(RunContext run)
    {
        var options = _draw.Window(run, "Embers: live");
        try
        {
            return run.Get(_out) is null ? await ScreenWindow.OpenAsync(options) : null;
        }
        catch (EmbersException)
        {
            run.Note("No window can be opened here, so the scene goes into a GIF.");
            return null;
        }
    }

    private async Task RunAsync(RunContext run, string folder)
    {
        var scene = Scene(run);
        var length = Duration(scene.Ticks);
        var start = Schedule.Instant(run.Clock.GetUtcNow());
        bool isLive;
        await using (var window = await TryOpenWindowAsync(run))
        {
            // With no one watching there is no need to wait: the engine's clock is stepped through the seconds just gone.
            var stepped = new HeldClock(run.Clock);
            stepped.HoldAt((isLive = window is not null) ? DateTimeOffset.MaxValue : start -= length);
            await using var embers = EmbersEngine.Start(
                new()
                {
                    DataDirectory = folder,
                    Settings = run.SettingsText,
                    TimeProvider = stepped,
                });
            run.Note($"Playing a scene for the player '{Player}'.");
            if (window is null)
            {
                await SendAsync(embers, scene, due => stepped.RunToAsync(start + due, run.Stopping), run.Stopping);
            }
            else if (!await PlayLiveAsync(run, embers, scene, window, start = Schedule.Instant(run.Clock.GetUtcNow())))
            {
                return;
            }
        }

        run.Note("The engine has stopped. This is what it logged, and the replay is drawn from that alone.");
        using var log = ReplayLog.OpenFolder(folder, run.Clock);
        using (var table = EventPrinter.NewTable(run))
        {
            await foreach (
                var happened in log.EventsAsync(Player, start, start + length, run.Stopping).Where(each => !each.IsBookkeeping))
            {
                EventPrinter.AddRow(table, happened);
            }
        }

        await using var playback = await Playback.OpenAsync(run, log, Player, start, start + length);
        if (isLive)
        {
            run.Note(Playback.Keys);
            await playback.InWindowAsync(_draw.Window(run, "Embers: replay"), closeAtEnd: true);
            return;
        }

        var path = run.Get(_out) ?? "embers-demo.gif";
        _draw.WriteGif(
            run,
            path,
            playback.ScreenAt,
            start,
            start + length,
            new()
            {
                Width = 854,
                Height = 480,
                Backdrop = Backdrop.Dusk,
            });
        run.Print($"The replay is in {Path.GetFullPath(path)}");
    }
}
