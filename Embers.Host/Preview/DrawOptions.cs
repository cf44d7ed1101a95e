using System.CommandLine;
using System.Globalization;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary>The options of every command that draws: the picture's form, and the viewer's settings.</summary>
internal sealed class DrawOptions
{
    private readonly Option<string> _size = Valued("--size", "WxH", "The size in pixels.");
    private readonly Option<string> _backdrop = Valued(
        "--backdrop",
        "NAME",
        "Behind the text: slate, dusk, transparent or a colour.");
    private readonly Option<string> _backend = Valued(
        "--backend",
        "gl|cpu",
        "What draws a picture. [default: gl, or cpu without OpenGL]");
    private readonly Option<string> _fps = Valued("--fps", "N", "A GIF's frames a second, up to 50.");
    private readonly Option<string> _language = Valued("--language", "LOCALE", "The language of <lang> tags. [default: en_us]");
    private readonly Option<string> _textScale = Valued("--text-scale", "X", "A factor on the size of all text, from 0.25 to 8.");
    private readonly Option<string> _guiScale = Valued("--gui-scale", "N", "Screen pixels to a logical pixel. [default: to fit]");
    private readonly Option<bool> _reducedMotion = new("--reduced-motion") { Description = "Keep text still." };
    private readonly Option<bool> _noFlashing = new("--no-flashing") { Description = "Calm or leave out effects that flicker." };
    private readonly Option<string[]> _noEffect = new("--no-effect") { HelpName = "NAME", Description = "Leave an effect out." };
    private readonly Option<bool> _plainText = new("--plain-text")
    {
        Description = "Print each message as it appears in the window, for a screen reader.",
    };

    /// <summary>For a replay: how the player's viewer drew the screen. It stands in for the options that are not given.</summary>
    public ViewerDetails? Seen { get; set; }

    /// <summary>For a replay: the packs of its time, in place of the run's.</summary>
    public AssetPacks? Packs { get; set; }

    public Option[] Options => [_size, _backdrop, _fps, _language, _textScale, _guiScale, _reducedMotion, _noFlashing, _noEffect];

    /// <summary>Only the packs and the warnings, for a command that has none of these options.</summary>
    public static RenderOptions Defaults(RunContext run) =>
        new()
        {
            Assets = run.Assets,
            Effects = run.Effects,
            OnWarning = run.Warn,
        };

    /// <summary>Whether a path names a GIF and not a PNG.</summary>
    public static bool IsGif(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".GIF" => true,
        ".PNG" => false,
        _ => throw new UsageException($"--out takes a file whose name ends in .png or .gif, not '{path}'."),
    };

    public void AddTo(Command verb, bool pictures = true, bool readAloud = false)
    {
        Option[] options =
        [
            _size, _backdrop, .. pictures ? [_backend, _fps] : Array.Empty<Option>(),
            _language,
            _textScale,
            _guiScale,
            _reducedMotion,
            _noFlashing,
            _noEffect,
            .. readAloud ? [_plainText] : Array.Empty<Option>(),
        ];
        Array.ForEach(options, verb.Add);
    }

    public RenderOptions Render(RunContext run)
    {
        var seen = PictureOperands.SettingsOf(Seen, Picture(run));
        var viewer = seen with
        {
            ReducedMotion = seen.ReducedMotion || run.Get(_reducedMotion),
            NoFlashing = seen.NoFlashing || run.Get(_noFlashing),
            DisabledEffects = [.. seen.DisabledEffects.Union(run.Names(_noEffect))],
            TextScale = Number(run, _textScale, ViewerSettings.MinTextScale, ViewerSettings.MaxTextScale) ?? seen.TextScale,
            GuiScale = Number(run, _guiScale, 1, ViewerSettings.MaxGuiScale) ?? seen.GuiScale,
            Language = run.Get(_language) ?? seen.Language,
        };
        var options = Defaults(run) with
        {
            Assets = Packs ?? run.Assets,
            Viewer = Seen is null ? run.WithModSettings(viewer) : viewer,
            OnText = run.Get(_plainText) ? (_, text) => run.Print(text.ReplaceLineEndings(" ")) : null,
        };
        var asked = new ViewerSettings { DisabledEffects = [.. run.Names(_noEffect)] };
        return asked.UnknownEffects(options.Effects).FirstOrDefault() is { } unknown
            ? throw new UsageException(unknown)
            : options;
    }

    public PictureOptions Picture(RunContext run, PictureOptions? defaults = null)
    {
        defaults ??= new();
        var usual = Seen is null ? (defaults.Width, defaults.Height) : PictureOperands.SizeOf(Seen, PictureOptions.MaxSide);
        var (width, height) = run.Get(_size) is { } size
            ? PictureOperands.Size("--size", size, PictureOptions.MaxSide)
            : usual;
        return new PictureOptions
        {
            Width = width,
            Height = height,
            Backdrop = run.Get(_backdrop) is { } name ? PictureOperands.BackdropNamed("--backdrop", name) : defaults.Backdrop,
            FramesPerSecond = Number(run, _fps, 1, PictureOptions.MaxFramesPerSecond) ?? defaults.FramesPerSecond,
        };
    }

    public WindowOptions Window(RunContext run, string title)
    {
        var form = Picture(run, new PictureOptions { Backdrop = Backdrop.Dusk });
        return new()
        {
            Title = title,
            Width = form.Width,
            Height = form.Height,
            Backdrop = form.Backdrop,
            Render = Render(run),
            Clock = run.Clock,
            OnFocus = run.Get(_plainText) ? choice => run.Print($"> {choice}") : null,
        };
    }

    public PictureRenderer Renderer(RunContext run) => new(Render(run), run.Get(_backend)?.ToUpperInvariant() switch
    {
        null => Backend.Auto,
        "GL" => Backend.OpenGl,
        "CPU" => Backend.Cpu,
        _ => throw new UsageException($"--backend takes gl or cpu, not '{run.Get(_backend)}'."),
    });

    public void WritePng(RunContext run, string path, Screen screen, DateTimeOffset at, PictureOptions? defaults = null)
    {
        var form = Picture(run, defaults);
        using var renderer = Renderer(run);
        WholeFile.Write(path, file => file.Write(renderer.Png(screen, at, form)));
    }

    public void WriteGif(
        RunContext run, string path, Func<DateTimeOffset, Screen> screenAt, DateTimeOffset from, DateTimeOffset to,
        PictureOptions? defaults = null)
    {
        var form = Picture(run, defaults);
        if (form.Backdrop == Backdrop.Transparent && run.Get(_backdrop) is not null)
        {
            run.Warn("A GIF cannot hold soft edges over a transparent backdrop, so this one is on black. A PNG can.");
        }

        using var renderer = Renderer(run);
        using var progress = new ProgressLine(run);
        WholeFile.Write(path, file =>
            renderer.WriteGif(
                file, screenAt, from, to, form, done => progress.Show($"Drawing {(int)(done * 100)}%"), run.Stopping));
    }

    private static Option<string> Valued(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static T? Number<T>(RunContext run, Option<string> option, T min, T max)
        where T : struct, System.Numerics.INumber<T>
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max)
        {
            return number;
        }

        var kind = min is int ? "a whole number" : "a number";
        throw new UsageException(FormattableString.Invariant($"{option.Name} takes {kind} from {min} to {max}, not '{text}'."));
    }
}
