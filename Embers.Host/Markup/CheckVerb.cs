using System.CommandLine;
using System.Text.Json;
using Embers.Actors;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers check</c>.</summary>
internal sealed class CheckVerb
{
    private readonly Argument<string?> _subject = new("MARKUP")
    {
        Description = "Markup, or the path of a script or a pack.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> _json = new("--json") { Description = "Print the text, the spans and the warnings as JSON." };
    private readonly Option<bool> _strict = new("--strict") { Description = "Fail if there is a warning." };
    private readonly Option<bool> _batch = new("--batch")
    {
        Description = "Read JSON Lines of {\"markup\",\"args\"}, and write a result for each.",
    };
    private readonly Option<string> _ticks = new("--ticks")
    {
        HelpName = "TICKS",
        Description = "The duration to check a reveal against.",
    };
    private readonly Option<string[]> _arg = SendingVerbs.ArgOption();
    private readonly FitOptions _fit = new();

    public Verb Create()
    {
        var verb = new Verb("check", "Parse markup, a script or a pack, and underline each warning.")
        {
            _subject,
            _json,
            _strict,
            _batch,
            _ticks,
            _arg,
        };
        _fit.AddTo(verb);
        return verb.Runs(run =>
        {
            var (errors, warnings) = (run.Get(_subject), run.Get(_batch)) switch
            {
                var (pack, isBatch) when _fit.Script(run) is { } script => isBatch || (pack is not null && !IsPack(pack))
                    ? throw new UsageException("--fit takes its script, and check beside it only a pack.")
                    : Fit(run, script, pack),
                (null, true) => Batch(run),
                (null, false) or (_, true) => throw new UsageException("check takes either MARKUP or --batch."),
                var (path, _) when IsPack(path) => Pack(run, path),
                var (path, _) when IsScript(path) => ScriptFile(run, path),
                var (markup, _) => One(run, markup),
            };
            return errors > 0 || (warnings > 0 && run.Get(_strict)) ? ExitCode.Failed : ExitCode.Done;
        });
    }

    // A bare word is markup even if a folder has that name, unless the folder is laid out as a pack.
    private static bool IsPack(string path) => Directory.Exists(path)
        ? Directory.Exists(Path.Combine(path, "assets")) || path.AsSpan().ContainsAny('/', '\\')
        : LooksLikeFile(path, ".zip");

    private static bool IsScript(string path) =>
        File.Exists(path) || LooksLikeFile(path, ".mcfunction") || LooksLikeFile(path, ".embers");

    private static bool LooksLikeFile(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)
        && (File.Exists(path) || !path.AsSpan().ContainsAny('<', ' '));

    private static string? Refusal(RunContext run, Message message) =>
        Validation.Check(new OpenMessage(Audience.Everyone, message), run.Limits)?.Detail;

    // With no pack, nothing is known of what the viewers will have.
    private static MessageWarning[] WarningsOf(RunContext run, Message message)
    {
        var missing = run.Assets is { } packs ? run.Once(() => PackCheck.ForMessages(packs, run.Effects))(message) : [];
        return [.. MessageCheck.Of(message, run.Effects), .. missing.Select(text => new MessageWarning(0, 0, text))];
    }

    private static (int Errors, int Warnings) Report(
        RunContext run,
        List<string> errors,
        List<string> warnings,
        string checkedWhat,
        bool json)
    {
        if (json)
        {
            run.PrintJson(new { errors, warnings });
        }
        else
        {
            errors.ForEach(error => run.Note($"error: {error}"));
            warnings.ForEach(run.Warn);
            run.Print(checkedWhat);
        }

        return (errors.Count, warnings.Count);
    }

    private static (int Errors, int Warnings) Batch(RunContext run)
    {
        var errors = 0;
        var warnings = 0;
        var number = 0;
        while (run.Terminal.In.ReadLine()?.TrimStart('\uFEFF') is { } line)
        {
            number++;
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            try
            {
                using var document = JsonDocument.Parse(line);
                var root = document.RootElement;
                var args = root.TryGetProperty("args", out var given) && given.ValueKind != JsonValueKind.Null
                    ? given.EnumerateObject().Select(arg => (arg.Name, arg.Value.ToString())).ToArray()
                    : [];
                var markup = root.GetProperty("markup").GetString() ?? throw new JsonException();
                var message = Message.FromMarkup(markup, null, run.Markup, args);
                var found = WarningsOf(run, message);
                run.PrintJson(CheckBody.Of(message, found));
                warnings += found.Length;
            }
            catch (Exception e) when (e is JsonException or InvalidOperationException or KeyNotFoundException)
            {
                run.PrintJson(
                    new
                    {
                        error = $"Line {number} is not a JSON object with a string \"markup\" and, if any, an object \"args\".",
                    });
                errors++;
            }
        }

        return (errors, warnings);
    }

    private (int Errors, int Warnings) One(RunContext run, string markup)
    {
        // Sending refuses a text component that is past a limit, of which the parser can only warn.
        _ = TextComponent.ToMarkup(markup, _ => { });
        var duration = run.Get(_ticks) is { } ticks ? Operands.Ticks(ticks) : (Duration?)null;
        var message = Message.FromMarkup(markup, duration, run.Markup, Operands.Arguments(run.Get(_arg)));
        var warnings = WarningsOf(run, message);
        if (run.Get(_json))
        {
            run.PrintJson(CheckBody.Of(message, warnings));
        }
        else
        {
            Array.ForEach(message.PlainText.Split('\n'), run.Print);
            foreach (var warning in warnings)
            {
                run.Underline(markup, warning);
            }
        }

        return Refusal(run, message) is { } refusal ? throw new EmbersException(refusal) : (0, warnings.Length);
    }

    private (int Errors, int Warnings) ScriptFile(RunContext run, string path)
    {
        var script = Script.Read(path, "player", run.Markup, run.Clock.GetUtcNow(), Operands.Arguments(run.Get(_arg)));
        var messages = script
            .Steps.SelectMany(step => step.Command.Messages(), (step, message) => (step, message))
            .ToList();
        var errors = script.Errors.Concat(
            from step in script.Steps
            let refusal = Validation.Check(step.Command, run.Limits)
            where refusal is not null
            select new ScriptRemark(step.Line, refusal.Detail));
        var warnings = script.Warnings.Concat(
            from each in messages
            let timed = each.step.Command is EnqueueSteps && each.message.Duration is null
                ? each.message.WithDuration(60)
                : each.message
            from warning in WarningsOf(run, timed)
            select new ScriptRemark(each.step.Line, warning.Message));
        List<string> Placed(IEnumerable<ScriptRemark> remarks) =>
            [.. remarks.Distinct().OrderBy(remark => remark.Line).Select(remark => $"{path}:{remark.Line}: {remark.Message}")];

        var summary =
            $"{path}: {Persistence.Wording.Count(script.Steps.Length, "command")}, "
            + $"{Persistence.Wording.Count(messages.Count, "message")}.";
        return Report(run, Placed(errors), Placed(warnings), summary, run.Get(_json));
    }

    private (int Errors, int Warnings) Fit(RunContext run, string path, string? pack)
    {
        // The pack's own check names its broken files.
        var packs = pack is null ? run.Assets : new AssetPacks([.. run.PackPaths, pack]);
        var languages = _fit.Languages(run, packs);
        var screens = _fit.Screens(run);
        var page = _fit.Page(run);
        var markup = new MarkupOptions { Assets = packs, Effects = run.Effects };
        var script = Script.Read(path, "player", markup, run.Clock.GetUtcNow(), Operands.Arguments(run.Get(_arg)));
        var check = new FitCheck(packs, run.Effects, _fit.ReadingSpeed(run));
        var report = FitReport.Of(run, path, script, check, languages, screens);
        if (page is not null)
        {
            FitPage.Write(run, page, report, check, new RenderOptions { Assets = packs, Effects = run.Effects });
        }

        var ofMarkup = script.Steps.SelectMany(step => step.Command.Messages().SelectMany(message => message.Warnings)
            .Select(warning => $"{path}:{step.Line}: {warning.Message}"));
        var ofPack = pack is null ? [] : PackReport.Of(pack, run.Assets, run.Effects).Warnings;
        List<string> errors = [.. script.Errors.Select(error => $"{path}:{error.Line}: {error.Message}")];
        return Report(run, errors, [.. ofPack, .. ofMarkup, .. report.Warnings], report.Summary, run.Get(_json));
    }

    private (int Errors, int Warnings) Pack(RunContext run, string path)
    {
        var report = PackReport.Of(path, run.Assets, run.Effects);
        if (run.Get(_json))
        {
            run.PrintJson(new { errors = Array.Empty<string>(), warnings = report.Warnings, unread = report.Unread });
        }
        else
        {
            report.Warnings.ForEach(run.Warn);
            report.Unread.ForEach(file => run.Print($"Not read: {file}"));
            run.Print(report.Summary);
        }

        return (0, report.Warnings.Count);
    }
}
