using System.CommandLine;
using System.Threading.Channels;
using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers demo</c>: plays a scene through the engine, and then draws it again from nothing but the log.</summary>
internal sealed class DemoVerb
{
    private const string Player = "hero";

    private static readonly TimeSpan LongerThanTheScene = TimeSpan.FromSeconds(30);

    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE.gif",
        Description = "Write a GIF, and open no window.",
    };
    private readonly Option<bool> _browser = BrowserPage.NewOption();
    private readonly DrawOptions _draw = new();

    /// <summary>The scene's words, speakers and portraits, which the build puts beside the program.</summary>
    public static string Pack => Path.Combine(AppContext.BaseDirectory, "embers-demo");

    public Verb Create()
    {
        var verb = new Verb("demo", "Play a short scene, and see it replayed from the event log.") { _out, _browser };
        _draw.AddTo(verb, readAloud: true);
        return verb.Runs(async run =>
        {
            if (run.Get(_out) is { } path && !path.EndsWith(".gif", StringComparison.OrdinalIgnoreCase))
            {
                throw new UsageException($"--out takes a file whose name ends in .gif, not '{path}'.");
            }

            var folder = run.HasDataOption ? run.DataDirectory : Directory.CreateTempSubdirectory("embers-demo-").FullName;
            try
            {
                await RunAsync(run.WithPack(Pack), folder);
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

    private static EmbersEngine StartEngine(RunContext run, string folder, TimeProvider clock)
    {
        var engine = EmbersEngine.Start(new() { DataDirectory = folder, Settings = run.SettingsText, TimeProvider = clock });
        run.Note($"Playing a scene for the player '{Player}'.");
        return engine;
    }

    private static async Task<Played> PlayByItselfAsync(RunContext run, string folder)
    {
        var start = Schedule.Instant(run.Clock.GetUtcNow()) - LongerThanTheScene;
        var clock = new HeldClock(run.Clock);
        clock.HoldAt(start);
        await using var engine = StartEngine(run, folder, clock);
        await new Scene(engine.Player(Player), new SteppedPace(engine, Player, clock), run.Stopping).PlayAsync();
        return new Played(start, clock.GetUtcNow());
    }

    /// <summary>Gives null if the user closes the window before the end.</summary>
    private static async Task<Played?> PlayInWindowAsync(
        RunContext run,
        string folder,
        ScreenWindow window,
        ChannelReader<MessageInput> presses)
    {
        await using var engine = StartEngine(run, folder, run.Clock);
        run.Note("Enter, Space or a click goes on, the arrows or the mouse choose, and Escape quits.");
        var hero = engine.Player(Player);
        var start = Schedule.Instant(run.Clock.GetUtcNow());
        var isFinished = await window.WhileOpenAsync(PlayAsync, run.Stopping);
        return isFinished ? new Played(start, Schedule.Instant(run.Clock.GetUtcNow())) : null;

        async Task PlayAsync(CancellationToken closing)
        {
            using var over = CancellationTokenSource.CreateLinkedTokenSource(closing);
            var viewing = Task.WhenAll(ShowAsync(over.Token), PassOnPressesAsync(over.Token));
            try
            {
                await new Scene(hero, new LivePace(hero, run.Clock), closing).PlayAsync();
            }
            finally
            {
                await over.CancelAsync();
                await viewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        async Task ShowAsync(CancellationToken stop)
        {
            await foreach (var screen in hero.WatchAsync(stop))
            {
                window.Show(screen);
            }
        }

        // A press that comes just after a time-out is refused, and that is no fault.
        async Task PassOnPressesAsync(CancellationToken stop)
        {
            await foreach (var press in presses.ReadAllAsync(stop))
            {
                await engine.ExecuteAsync(press.ToCommand(Player) with { Source = "window" }, stop);
            }
        }
    }

    private async Task RunAsync(RunContext run, string folder)
    {
        if (run.Get(_browser))
        {
            var (from, to) = await BrowserScene.PlayAsync(run.WithData(folder), Player, _draw.Window(run, "Embers: live"));
            await ReplayAsync(run, folder, new Played(from, to), inWindow: false);
            return;
        }

        var presses = Channel.CreateUnbounded<MessageInput>();
        var window = await TryOpenWindowAsync(run, press => presses.Writer.TryWrite(press));
        Played? played;
        await using (window)
        {
            played = window is null
                ? await PlayByItselfAsync(run, folder)
                : await PlayInWindowAsync(run, folder, window, presses.Reader);
        }

        if (played is not null)
        {
            await ReplayAsync(run, folder, played, inWindow: window is not null);
        }
    }

    private async Task<ScreenWindow?> TryOpenWindowAsync(RunContext run, Action<MessageInput> onInput)
    {
        var options = _draw.Window(run, "Embers: live") with { OnInput = onInput };
        try
        {
            return run.Get(_out) is null ? await ScreenWindow.OpenAsync(options) : null;
        }
        catch (EmbersException e)
        {
            run.Note(e.Message);
            run.Note($"So the scene answers itself, and goes into a GIF. {BrowserPage.Offer}");
            return null;
        }
    }

    private async Task ReplayAsync(RunContext run, string folder, Played played, bool inWindow)
    {
        run.Note("The engine has stopped. This is what it logged, and the replay is drawn from that alone.");
        using var log = ReplayLog.OpenFolder(folder, run.Clock);
        var translator = new Translator(new PackLanguages(run.Assets!.Index, run.Warn), run.Markup, _ => { });
        var language = _draw.Render(run).Viewer.Language;
        string TextOf(Message message) => translator.Translate(message, language).Message.PlainText;
        using (var table = EventPrinter.NewTable(run))
        {
            var events = log.EventsAsync(Player, played.From, played.To, run.Stopping);
            await foreach (var happened in events.Where(each => !each.IsBookkeeping))
            {
                EventPrinter.AddRow(table, happened, happened.DetailWith(TextOf));
            }
        }

        await using var playback = await Playback.OpenAsync(run, log, Player, played.From, played.To);
        if (inWindow)
        {
            run.Note(Playback.Keys);
            await playback.InWindowAsync(_draw.Window(run, "Embers: replay"), closeAtEnd: true);
            return;
        }

        var path = run.Get(_out) ?? "embers-demo.gif";
        var form = new PictureOptions { Width = 854, Height = 480, Backdrop = Backdrop.Dusk };
        _draw.WriteGif(run, path, playback.ScreenAt, played.From, played.To, form);
        run.Print($"The replay is in {Path.GetFullPath(path)}");
    }

    private sealed record Played(DateTimeOffset From, DateTimeOffset To);
}
