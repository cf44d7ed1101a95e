using System.CommandLine;
using System.Globalization;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>The questions about one player that have a short answer: <c>screen</c>, <c>sessions</c> and <c>why</c>.</summary>
internal static class ReadVerbs
{
    public static Verb Screen()
    {
        var source = new LogOptions();
        var json = JsonOption();
        var at = LogOptions.TimeOption("--at", "The instant; otherwise now.");
        var viewer = LogOptions.ViewerOption();
        var verb = source.Verb("screen", "Print what a player sees, or saw, or will see if nothing else is sent.");
        verb.Add(at);
        verb.Add(viewer);
        verb.Add(json);
        return verb.Runs(async run =>
        {
            using var log = source.Open(run);
            var screen = run.Transform(await log.ScreenAsync(await log.ResolveAsync(run, run.Get(at)), run.Stopping));
            var replay = await log.SeenAsync(run, screen.At, screen.At);
            var seen = await ScreenBody.AsSeenAsync(replay, screen, run.Get(viewer), run.Stopping);
            if (run.Get(json))
            {
                run.PrintJson(seen);
            }
            else
            {
                PrintScreen(run, screen, seen);
            }

            return ExitCode.Done;
        });
    }

    public static Verb Sessions()
    {
        var source = new LogOptions();
        var json = JsonOption();
        var verb = source.Verb("sessions", "List the times at which a viewer was attached to a player's screen.");
        verb.Add(json);
        return verb.Runs(async run =>
        {
            using var log = source.Open(run);
            var sessions = await (await log.CoveringAsync(null, null, run.Stopping)).SessionsAsync(log.Player, run.Stopping);
            using var table = new Table(run, "SESSION", "STARTED", "ENDED", "LASTED", "VIEWERS");
            foreach (var session in sessions)
            {
                if (run.Get(json))
                {
                    run.PrintJson(SessionBody.Of(session));
                    continue;
                }

                var end = session.LastSeen ?? session.EndedAt;
                var atLeast = session.LastSeen is null ? "" : "at least ";
                table.Add(
                    session.Number.ToString(CultureInfo.InvariantCulture),
                    Wording.Instant(session.StartedAt),
                    end is null ? "still open" : Wording.Instant(end.Value),
                    end is null ? "" : atLeast + Wording.Span(end.Value - session.StartedAt),
                    string.Join("; ", session.Viewers.Select((viewer, index) => $"{index + 1}: {Wording.Viewer(viewer)}")));
            }

            if (sessions.Count == 0)
            {
                run.Note($"No viewer has been attached to the screen of {log.Player}.");
            }

            return ExitCode.Done;
        });
    }

    public static Verb Why()
    {
        var source = new LogOptions();
        var json = JsonOption();
        var id = new Argument<string>("ID") { Description = "The message's id." };
        var at = LogOptions.TimeOption("--at", "Which one, if the id was used more than once; otherwise the latest.");
        var verb = source.Verb("why", "Tell one message's story: when it was sent, whether it showed, and what ended it.");
        verb.Add(id);
        verb.Add(at);
        verb.Add(json);
        return verb.Runs(async run =>
        {
            using var log = source.Open(run);
            var wanted = Operands.Id("message id", run.Get(id));
            var instant = await log.ResolveAsync(run, run.Get(at));
            var whole = await log.SeenAsync(run, null, null);
            if (await whole.WhyAsync(log.Player, wanted, instant, run.Stopping) is not { } story)
            {
                var player = Audience.Player(log.Player);
                var none = await (await whole.Log.LivesAsync(player, run.Stopping)).WhyNoneAsync(player, wanted);
                throw new EmbersException($"{none} 'embers replay' lists those that were.");
            }

            if (run.Get(json))
            {
                run.PrintJson(story);
                return ExitCode.Done;
            }

            run.Print(story.Summary);
            run.Print($"It reads: {Wording.Shorten(story.Words, 200)}");
            if (story.FirstWords != story.Words)
            {
                run.Print($"At first: {Wording.Shorten(story.FirstWords, 200)}");
            }

            foreach (var line in story.Lines)
            {
                run.Print($"{Wording.Instant(line.At)}  {line.Text}");
            }

            return ExitCode.Done;
        });
    }

    private static Option<bool> JsonOption() => new("--json") { Description = "Print JSON." };

    private static void PrintScreen(RunContext run, Screen screen, ScreenBody seen)
    {
        using var table = new Table(run, "ID", "FROM", "OPENED", "ENDS", "DRAWN", "TEXT");
        foreach (var (shown, body) in screen.Messages.Zip(seen.Messages))
        {
            var from = string.Join(
                ' ',
                new[] { shown.Group is null ? null : $"group:{shown.Group}", shown.Channel }.OfType<string>());
            var ends = (shown.ExpiresAt, shown.Message.Waits) switch
            {
                ({ } end, true) => $"when answered, or in {Wording.Span(end - screen.At)}",
                ({ } end, false) => $"in {Wording.Span(end - screen.At)}",
                (null, true) => "when answered",
                (null, false) => "when closed",
            };
            var drawn = Enum.TryParse<MessageSight>(body.Sight, ignoreCase: true, out var sight) ? SightStory.Describe(sight) : "-";
            table.Add(shown.Id, from.Length > 0 ? from : "-", Wording.Instant(shown.OpenedAt), ends, drawn, body.Words!);
        }

        if (table.Count == 0)
        {
            run.Note($"Nothing shows for {screen.Player} at {Wording.Instant(screen.At)}.");
        }
        else if (seen.Doubt is { } doubt)
        {
            table.Flush();
            run.Note(doubt);
        }
    }
}
