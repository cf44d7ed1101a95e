using System.CommandLine;
using System.Globalization;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers replay</c>: a stretch of one player's log as a table, a picture, a window or a file.</summary>
internal sealed class ReplayVerb
{
    private static readonly TimeSpan LongestUnaskedClip = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Tail = TimeSpan.FromSeconds(1);

    private readonly LogOptions _source = new();
    private readonly EventPrinter _printer = new();
    private readonly DrawOptions _draw = new();
    private readonly Option<string> _from = LogOptions.TimeOption("--from", "The start.");
    private readonly Option<string> _to = new("--to") { HelpName = "TIME", Description = "The end." };
    private readonly Option<string> _at = new("--at") { HelpName = "TIME", Description = "The instant of a PNG." };
    private readonly Option<string> _session = new("--session")
    {
        HelpName = "N|last",
        Description = "One play session, in place of --from and --to.",
    };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Draw a clip as a .gif, or one frame as a .png.",
    };
    private readonly Option<string> _export = new("--export")
    {
        HelpName = "FILE",
        Description = "Write a file that --file reads with no database.",
    };
    private readonly Option<bool> _window = new("--window") { Description = "Play it in a window. " + Playback.Keys };
    private readonly Option<bool> _follow = new("--follow") { Description = "Go on listing events as they happen." };

    public Verb Create()
    {
        var verb = _source.Verb("replay", "List, draw, play or export what a player saw.");
        Array.ForEach<Option>([_from, _to, _at, _session, _out, _export, _window, _follow, .. _printer.Options], verb.Add);
        _draw.AddTo(verb);
        return verb.Runs(RunAsync);
    }

    /// <summary>From the first event to the last, counting those that are still to come. Null if there is none.</summary>
    private static async Task<(DateTimeOffset From, DateTimeOffset To)?> ExtentAsync(
        ReplayLog log, string player, DateTimeOffset? from, DateTimeOffset? to, CancellationToken stop)
    {
        if ((from ?? await log.FirstMessageAsync(player, stop)) is not { } start)
        {
            return null;
        }

        var last = start;
        if (to is null)
        {
            await foreach (var happened in log.EventsAsync(player, start, DateTimeOffset.MaxValue, stop))
            {
                last = happened.Messages.IsEmpty ? last : happened.At;
            }
        }

        return (start, to ?? last + Tail);
    }

    private async Task<int> RunAsync(RunContext run)
    {
        CheckUsage(run);
        using var source = _source.Open(run);
        if (run.Get(_out) is { } png && !DrawOptions.IsGif(png))
        {
            var screen = run.Transform(await source.ScreenAsync(await source.ResolveAsync(run, run.Get(_at)), run.Stopping));
            await DrawAsSeenAsync(run, await source.CoveringAsync(screen.At, screen.At, run.Stopping), source.Player, screen.At);
            _draw.WritePng(run, png, screen, screen.At);
            return ExitCode.Done;
        }

        var (from, to) = await StretchAsync(run, source);
        if (run.Get(_follow))
        {
            try
            {
                await _printer.PrintAsync(run, source.FollowAsync(from ?? run.Clock.GetUtcNow(), run.Stopping), asTheyCome: true);
            }
            catch (OperationCanceledException) when (run.Stopping.IsCancellationRequested)
            {
                // Ctrl+C is the usual way to stop following.
            }

            return ExitCode.Done;
        }

        var log = await source.CoveringAsync(from, to, run.Stopping);
        if (run.Get(_export) is { } path)
        {
            var count = 0L;
            WholeFile.Write(path, file =>
                count = log.ExportAsync(source.Player, file, from, to, null, run.Stopping).GetAwaiter().GetResult());
            run.Note($"Wrote {Wording.Count(count, "event")} to {path}.");
        }
        else if (run.Get(_out) is not null || run.Get(_window))
        {
            await ShowAsync(run, log, source.Player, from, to);
        }
        else if (await _printer.PrintAsync(run, log.EventsAsync(source.Player, from, to, run.Stopping), asTheyCome: false) == 0)
        {
            run.Note($"The log has no such events for {source.Player}.");
        }

        return ExitCode.Done;
    }

    private async Task ShowAsync(RunContext run, ReplayLog log, string player, DateTimeOffset? from, DateTimeOffset? to)
    {
        var (start, end) = await ExtentAsync(log, player, from, to, run.Stopping)
            ?? throw new EmbersException($"{player} has had no message, so there is nothing to show.");

        // A session starts a moment before its viewer says how it draws.
        await DrawAsSeenAsync(run, log, player, end - start > Tail ? start + Tail : end);
        await using var playback = await Playback.OpenAsync(run, log, player, start, end);
        if (run.Get(_out) is not { } gif)
        {
            run.Note(Playback.Keys);
            await playback.InWindowAsync(_draw.Window(run, $"Embers: {player}"));
        }
        else if (to is null && end - start > LongestUnaskedClip)
        {
            throw new EmbersException(
                $"That is {Wording.Span(end - start)} of log. Choose a part with --from and --to, or --session.");
        }
        else
        {
            _draw.WriteGif(run, gif, playback.ScreenAt, start, end);
        }

        playback.ThrowIfDamaged();
    }

    private async Task DrawAsSeenAsync(RunContext run, ReplayLog log, string player, DateTimeOffset at)
    {
        _draw.Seen = await log.ViewerAsync(player, at, run.Stopping);
        if (_draw.Seen is { } seen)
        {
            run.Note($"{player}'s viewer drew the screen at {Wording.Viewer(seen)}.");
        }
    }

    private void CheckUsage(RunContext run)
    {
        bool Given(Option option) => run.Parsed.GetResult(option) is { Implicit: false };
        var isPng = run.Get(_out) is { } path && !DrawOptions.IsGif(path);
        Option[] forms = [.. new Option[] { _out, _export, _window, _follow }.Where(Given)];
        var mistake = forms is [var one, var other, ..] ? $"{one.Name} and {other.Name} cannot go together."
            : Given(_at) && !isPng ? "--at goes with --out FILE.png. For the screen at an instant as text, use 'embers screen'."
            : isPng && (Given(_from) || Given(_to) || Given(_session)) ? "A PNG is one frame: give --at, or write a .gif."
            : Given(_session) && (Given(_from) || Given(_to)) ? "--session takes the place of --from and --to."
            : Given(_follow) && (Given(_to) || Given(_session)) ? "--follow has no end, so it takes no --to or --session."
            : forms is [var form] && form != _follow && _printer.Options.FirstOrDefault(Given) is { } listing
                ? $"{listing.Name} is for the list of events, and does not go with {form.Name}."
                : null;
        if (mistake is not null)
        {
            throw new UsageException(mistake);
        }
    }

    private async Task<(DateTimeOffset? From, DateTimeOffset? To)> StretchAsync(RunContext run, PlayerLog source)
    {
        if (run.Get(_session) is not { } wanted)
        {
            var from = await source.ResolveAsync(run, run.Get(_from));
            var to = await source.ResolveAsync(run, run.Get(_to));
            return from > to ? throw new UsageException("--from is later than --to.") : (from, to);
        }

        if (!int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && wanted != "last")
        {
            throw new UsageException($"--session takes a number or 'last', not '{wanted}'.");
        }

        var sessions = await (await source.CoveringAsync(null, null, run.Stopping)).SessionsAsync(source.Player, run.Stopping);
        return sessions.LastOrDefault(session => wanted == "last" || session.Number == number) is { } found
            ? (found.StartedAt, found.EndedAt)
            : throw new EmbersException(
                $"{source.Player} has {Wording.Count(sessions.Count, "session")}, and no session '{wanted}'.");
    }
}
