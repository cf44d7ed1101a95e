using System.Text;
using Embers.Render;
using Embers.Text;
using static System.Net.WebUtility;

namespace Embers.Host;

/// <summary>The page of <c>embers check --fit --out</c>: one file, with each line in every language side by side.</summary>
internal static class FitPage
{
    /// <summary>A page with more is slow to open. Past this, only what has a fault is drawn.</summary>
    private const int MostPictures = 600;

    /// <summary>Enough for a message's fade and its panel to have come in.</summary>
    private const int SettlingTicks = 20;

    private const string Head = """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>How the lines fit</title>
        <style>
          body { margin: 24px; background: #14171f; color: #e6e8ee; font: 15px/1.45 system-ui, sans-serif; }
          h1 { margin: 0; font-size: 22px; }
          h2 { margin: 28px 0 10px; padding-top: 14px; border-top: 1px solid #333a4a; font-size: 16px; }
          h2 code, body > p { color: #a9b1c4; font-weight: normal; overflow-wrap: anywhere; }
          section { display: flex; flex-wrap: wrap; gap: 14px; align-items: start; }
          figure { max-width: min(100%, 680px); margin: 0; padding: 8px; }
          figure { border: 2px solid transparent; border-radius: 8px; background: #262b36; }
          figure.fault { border-color: #ff7a6b; }
          figcaption { margin-bottom: 4px; color: #a9b1c4; font-size: 13px; }
          figcaption p { margin: 2px 0; color: #ffb3a9; }
          img { display: block; max-width: 100%; }
        </style>
        <h1>How the lines fit</h1>

        """;

    public static void Write(RunContext run, string path, FitReport report, FitCheck check, RenderOptions options)
    {
        var lines = report.Results.GroupBy(result => result.Line)
            .OrderBy(line => !line.Any(result => result.HasFaults))
            .ThenBy(line => line.Key.Number)
            .ToList();
        var faulty = report.Results.Count(result => result.HasFaults);
        var drawn = report.Results.Where(result => result.HasFaults)
            .Concat(lines.SelectMany(line => line).Where(result => !result.HasFaults).Take(Math.Max(0, MostPictures - faulty)))
            .ToHashSet();
        using var renderer = new PictureRenderer(options, Backend.Cpu);
        using var progress = new ProgressLine(run);
        var done = 0;
        WholeFile.Write(path, file =>
        {
            using var page = new StreamWriter(file, new UTF8Encoding(false), leaveOpen: true);
            var left = report.Results.Count - drawn.Count;
            var note = left > 0 ? $" {left} pictures with no fault are left out." : "";
            page.Write(Head);
            page.WriteLine($"<p>{HtmlEncode(report.Summary)}{note}</p>");
            foreach (var line in lines.Where(line => line.Any(drawn.Contains)))
            {
                var name = line.Key.Keys is { Length: > 0 } keys ? keys : line.Key.Message.Markup;
                page.WriteLine($"<h2>Line {line.Key.Number} <code>{HtmlEncode(name)}</code></h2><section>");
                foreach (var result in line.Where(drawn.Contains).GroupBy(result => result.Screen).SelectMany(each => each))
                {
                    run.Stopping.ThrowIfCancellationRequested();
                    progress.Show($"Drawing {100 * done++ / drawn.Count}%");
                    page.WriteLine(FigureOf(result, renderer, check));
                }

                page.WriteLine("</section>");
            }
        });
    }

    private static string FigureOf(FitResult result, PictureRenderer renderer, FitCheck check)
    {
        var screen = result.Screen.Layout;
        var message = result.Line.Message;
        renderer.Viewer = new ViewerSettings
        {
            Language = result.Language,
            TextScale = screen.TextScale,
            PixelRatio = screen.PixelRatio,
            IsTouch = screen.IsTouch,
        };
        var tick = Math.Max(check.SettledTick(message, result.Language), message.Settings.Fade.InTicks) + SettlingTicks;
        var (png, width) = MessagePicture.Draw(renderer, message, tick, screen.Width, screen.Height);

        // Text is shown at about one size, whatever its screen.
        var shownWidth = (int)(width * 1.75f / screen.EffectiveGuiScale);
        var name = HtmlEncode($"{result.Language} at {result.Screen.Name}");
        var faults = string.Concat(result.OfText.Concat(result.OfSize).Select(fault => $"<p>{HtmlEncode(fault)}</p>"));
        return $"""
            <figure{(result.HasFaults ? " class=\"fault\"" : "")}><figcaption>{name}{faults}</figcaption>
            <img alt="{name}" width="{shownWidth}" src="data:image/png;base64,{Convert.ToBase64String(png)}"></figure>
            """;
    }
}
