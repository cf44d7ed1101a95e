using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary>A message of a script, and the number of the line that sends it.</summary>
internal sealed record FitLine(int Number, Message Message)
{
    /// <summary>Its translation keys, for a translator to find it by.</summary>
    public string Keys => string.Join(
        ", ", Message.Spans.Select(span => span.Inline).OfType<InlineTranslation>().Select(each => each.Key).Distinct());

    /// <summary>A theme may give a speaker a translated name.</summary>
    public bool IsTranslated => Keys.Length > 0 || Message.Settings.Speaker is not null;
}

/// <summary>One line in one language on one screen.</summary>
/// <param name="Line">The line.</param>
/// <param name="Language">The language.</param>
/// <param name="Screen">The screen.</param>
/// <param name="OfSize">The faults that come of this screen.</param>
/// <param name="OfText">The faults that every screen has. Only the first screen lists them.</param>
internal sealed record FitResult(FitLine Line, string Language, FitScreen Screen, List<string> OfSize, List<string> OfText)
{
    public bool HasFaults => OfSize.Count + OfText.Count > 0;
}

/// <summary>What <c>embers check --fit</c> finds.</summary>
internal sealed record FitReport(string Path, List<FitResult> Results, string Summary)
{
    /// <summary>From this many layouts on, the work takes long enough for a log to show how far it is.</summary>
    private const int Many = 1000;

    public IEnumerable<string> Warnings => Results.OrderBy(result => result.Line.Number).SelectMany(result =>
    {
        var keys = result.Line.Keys.Length > 0 ? $"{result.Line.Keys}: " : "";
        var place = $"{Path}:{result.Line.Number}: {keys}{result.Language}";
        return result.OfText.Select(fault => $"{place}: {fault}")
            .Concat(result.OfSize.Select(fault => $"{place} at {result.Screen.Name}: {fault}"));
    });

    public static FitReport Of(
        RunContext run, string path, Script script, FitCheck check, string[] languages, FitScreen[] screens)
    {
        FitLine[] lines = [.. LinesOf(script)];
        List<FitResult> results = [];
        using var progress = new ProgressLine(run);
        foreach (var (index, language) in languages.Index())
        {
            foreach (var (done, line) in lines.Index().Where(each => index == 0 || each.Item.IsTranslated))
            {
                run.Stopping.ThrowIfCancellationRequested();
                var percent = 100 * ((index * lines.Length) + done) / (languages.Length * lines.Length);
                progress.Show($"Fitting {language}, {percent}%");
                foreach (var screen in screens)
                {
                    var (ofSize, ofText) = check.FaultsOf(line.Message, screen.Layout with { Language = language });
                    results.Add(new FitResult(line, language, screen, ofSize, screen == screens[0] ? ofText : []));
                }
            }

            if (!run.Terminal.IsInteractive && lines.Length * languages.Length * screens.Length >= Many)
            {
                run.Note($"Fitted {language}, {index + 1} of {languages.Length}.");
            }
        }

        var faulty = results.Where(result => result.HasFaults).DistinctBy(result => (result.Line, result.Language)).Count();
        var verdict = faulty == 0 ? "All fit." : $"{Wording.Count(faulty, "text")} to mend.";
        var summary = $"{path}: {Wording.Count(lines.Length, "message")} in {Wording.Count(languages.Length, "language")} on "
            + $"{Wording.Count(screens.Length, "screen")}. {verdict}";
        return new FitReport(path, results, summary);
    }

    // A line that changes arguments makes a message of its own to fit.
    private static IEnumerable<FitLine> LinesOf(Script script)
    {
        Dictionary<(Audience, string?), Message> showing = [];
        foreach (var (number, _, command) in script.Steps)
        {
            var messages = command switch
            {
                OpenMessage open => [showing[(open.To, open.Id)] = open.Message],
                UpdateMessage update => [showing[(update.To, update.Id)] = update.Message],
                ChangeArguments change when showing.TryGetValue((change.To, change.Id), out var shown) =>
                    [showing[(change.To, change.Id)] = shown.ChangeArguments(change.Arguments, out _, out _)],
                _ => command.Messages().Select(AsQueued),
            };
            foreach (var message in messages)
            {
                yield return new FitLine(number, message);
            }
        }
    }

    private static Message AsQueued(Message message) =>
        message is { Duration: null, Waits: false } ? message.WithDuration(ChannelRules.DefaultTicks) : message;
}
