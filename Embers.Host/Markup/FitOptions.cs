using System.CommandLine;
using System.Globalization;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary>A screen that lines are fitted to.</summary>
/// <param name="Name">As the user gave it.</param>
/// <param name="Layout">Its size in pixels, and how text is scaled on it.</param>
internal sealed record FitScreen(string Name, LayoutSettings Layout);

/// <summary>The options of <c>embers check --fit</c>.</summary>
internal sealed class FitOptions
{
    private const int MostPixelRatio = 4;

    private readonly Option<string> _script = new("--fit")
    {
        HelpName = "SCRIPT",
        Description = "Lay each message out in every language, and list what overflows, lacks a glyph or is too brief.",
    };

    private readonly Option<string[]> _size = new("--size")
    {
        HelpName = "WxH[@RATIO]",
        Description = "With --fit: a screen. With a pixel ratio it is a touch screen, in CSS pixels. [default: 1280x720]",
    };

    private readonly Option<string[]> _language = new("--language")
    {
        HelpName = "LOCALE",
        Description = $"With --fit: a language, or {PseudoLocale.Name} for lengthened English. [default: all of the packs]",
    };

    private readonly Option<string> _textScale = new("--text-scale")
    {
        HelpName = "X",
        Description = "With --fit: a player's factor on the size of all text.",
    };

    private readonly Option<string> _readingSpeed = new("--reading-speed")
    {
        HelpName = "N",
        Description = $"With --fit: the letters that a player reads in a second. [default: {ReadingTime.UsualSpeed}]",
    };

    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "With --fit: an .html page to draw the lines on.",
    };

    private Option[] Dependent => [_size, _language, _textScale, _readingSpeed, _out];

    public void AddTo(Command verb) => Array.ForEach([_script, .. Dependent], verb.Add);

    /// <summary>The script to fit, or null if that was not asked for.</summary>
    public string? Script(RunContext run)
    {
        var isAnyGiven = run.Names(_size).Concat(run.Names(_language)).Any()
            || (run.Get(_textScale) ?? run.Get(_readingSpeed) ?? run.Get(_out)) is not null;
        if (run.Get(_script) is null && isAnyGiven)
        {
            throw new UsageException($"{string.Join(", ", Dependent.Select(option => option.Name))} need --fit.");
        }

        return run.Get(_script);
    }

    public string? Page(RunContext run)
    {
        var path = run.Get(_out);
        return Path.GetExtension(path)?.ToUpperInvariant() is null or ".HTML" or ".HTM"
            ? path
            : throw new UsageException($"--out takes a file whose name ends in .html, not '{path}'.");
    }

    public double ReadingSpeed(RunContext run) =>
        Number(_readingSpeed.Name, run.Get(_readingSpeed), 1, 100) ?? ReadingTime.UsualSpeed;

    public string[] Languages(RunContext run, AssetPacks? packs)
    {
        var files = packs?.Index.Files.Where(file => file.Kind == AssetKind.Language) ?? [];
        var ofPacks = files.Select(file => Path.GetFileNameWithoutExtension(file.Path)).Order(StringComparer.Ordinal).ToList();
        foreach (var language in run.Names(_language))
        {
            var locale = Locale.Parse(language);
            if (locale.Language != Locale.English.Language && !ofPacks.Exists(name => locale.Affinity(Locale.Parse(name)) > 0))
            {
                throw new UsageException($"No pack has a language file for '{language}'.");
            }
        }

        var chosen = run.Names(_language).Any() ? run.Names(_language) : ofPacks.Prepend(Locale.Default);
        return [.. chosen.DistinctBy(Locale.Parse)];
    }

    public FitScreen[] Screens(RunContext run)
    {
        var scale = Number(_textScale.Name, run.Get(_textScale), ViewerSettings.MinTextScale, ViewerSettings.MaxTextScale) ?? 1;
        return [.. run.Names(_size).DefaultIfEmpty("1280x720").Distinct().Select(text => ScreenOf(text, scale))];
    }

    private static FitScreen ScreenOf(string text, float textScale)
    {
        var parts = text.Split('@', 2);
        var ratio = Number("The pixel ratio of --size", parts.ElementAtOrDefault(1), 1, MostPixelRatio);
        var (width, height) = PictureOperands.Size("--size", parts[0], (int)(PictureOptions.MaxSide / (ratio ?? 1)));
        var layout = new LayoutSettings((int)(width * (ratio ?? 1)), (int)(height * (ratio ?? 1)))
        {
            TextScale = textScale,
            PixelRatio = ratio ?? 0,
            IsTouch = ratio is not null,
        };
        return new FitScreen(text, layout);
    }

    private static float? Number(string what, string? text, float least, float most)
    {
        if (text is null)
        {
            return null;
        }

        var isNumber = float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        var problem = FormattableString.Invariant($"{what} takes a number from {least} to {most}, not '{text}'.");
        return isNumber && number >= least && number <= most ? number : throw new UsageException(problem);
    }
}
