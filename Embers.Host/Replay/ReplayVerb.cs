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
        Description = "Draw a clip as a .gif, one frame as a .png, or save the console's replay as an .html page that needs no server.",
    };
    private readonly Option<string> _export = new("--export")
    {
        HelpName = "FILE",
        Description = "Write a file that --file reads with no database.",
    };
    private readonly Option<string[]> _against = new("--against")
    {
        HelpName = "PACK",
        Description = "List the messages that these packs would draw differently, and exit with 1 if there are any. "
            + $"Their pictures go to the folder --out. [default: {AgainstReport.UsualFolder}]",
    };

    private readonly Option<int?> _viewer = LogOptions.ViewerOption();
    private readonly Option<bool> _window = new("--window") { Description = "Play it in a window. " + Playback.Keys };
    private readonly Option<bool> _follow = new("--follow") { Description = "Go on listing events as they happen." };

    public Verb Create()
    {
        var verb = _source.Verb("replay", "List, draw, play or export what a player saw.");
        Option[] own = [_from, _to, _at, _session, _viewer, _out, _export, _against, _window, _follow];
        Array.ForEach([.. own, .. _printer.Options], verb.Add);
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
        if (IsPng(run))
        {
            var screen = run.Transform(await source.ScreenAsync(await source.ResolveAsync(run, run.Get(_at)), run.Stopping));
            await DrawAsSeenAsync(run, await source.SeenAsync(run, screen.At, screen.At), source.Player, screen.At);
            _draw.WritePng(run, run.Get(_out)!, screen, screen.At);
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

        if (run.Get(_against) is [_, ..] against)
        {
            var comparison = new PackComparison(await source.SeenAsync(run, from, to), new AssetPacks(against, run.Warn));
            var changes = comparison.RunAsync(Audience.Player(source.Player), from, to, run.Stopping);
            return await AgainstReport.RunAsync(run, comparison, changes, run.Get(_out) ?? AgainstReport.UsualFolder);
        }

        if (run.Get(_out) is not null || run.Get(_window))
        {
            await ShowAsync(run, await source.SeenAsync(run, from, to), source.Player, from, to);
            return ExitCode.Done;
        }

        var log = await source.CoveringAsync(from, to, run.Stopping, withPacks: run.Get(_export) is not null);
        if (run.Get(_export) is { } path)
        {
            var count = 0L;
            WholeFile.Write(path, file =>
                count = log.ExportAsync(source.Player, file, from, to, null, run.Stopping).GetAwaiter().GetResult());
            run.Note($"Wrote {Wording.Count(count, "event")} to {path}.");
        }
        else if (await _printer.PrintAsync(run, log.EventsAsync(source.Player, from, to, run.Stopping), asTheyCome: false) == 0)
        {
            run.Note($"The log has no such events for {source.Player}.");
        }

        return ExitCode.Done;
    }

    private async Task ShowAsync(RunContext run, SeenReplay replay, string player, DateTimeOffset? from, DateTimeOffset? to)
    {
        var log = replay.Log;
        var (start, end) = await ExtentAsync(log, player, from, to, run.Stopping)
            ?? throw new EmbersException($"{player} has had no message, so there is nothing to show.");

        if (IsPage(run))
        {
            var viewer = ViewerFolder.Find(run.Terminal.Variable);
            var page = await SavedReplay.MakeAsync(replay, player, new TimeRange(start, end), viewer, assets: null, run.Stopping);
            WholeFile.Write(run.Get(_out)!, file => file.Write(page));
            run.Note($"Wrote {run.Get(_out)}. It holds what {player} was sent in that span, so share it as you would the event log.");
            return;
        }

        // A session starts a moment before its viewer says how it draws.
        await DrawAsSeenAsync(run, replay, player, end - start > Tail ? start + Tail : end);
        await using var playback = await Playback.OpenAsync(run, log, player, start, end);
        var packs = await replay.HistoryAsync(run.Stopping);
        playback.OnScreen = (at, own) =>
        {
            var viewer = run.Get(_viewer) is { } number ? own.Viewers.ElementAtOrDefault(number - 1) : own.Viewer;
            _draw.Packs!.Become(packs.At(at, viewer).Version.Packs);
        };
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

    private async Task DrawAsSeenAsync(RunContext run, SeenReplay replay, string player, DateTimeOffset at)
    {
        var seen = await replay.AtAsync(Audience.Player(player), at, run.Get(_viewer), run.Stopping);
        _draw.Seen = seen.Viewer;
        _draw.Packs = new AssetPacks(PackIndex.Empty);
        _draw.Packs.Become(seen.Version.Packs);
        if (seen.Viewer is { } viewer)
        {
            run.Note($"{player}'s viewer drew the screen at {Wording.Viewer(viewer)}.");
        }

        if (seen.Doubt is { } doubt)
        {
            run.Note(doubt);
        }
        else if (run.Assets is not null && seen.Version.Edition.Version != replay.Versions.Today.Edition.Version)
        {
            run.Note("The packs of that time are used, from the event log, and not those of --pack. --against compares the two.");
        }
    }

    private bool IsPng(RunContext run) => KindOfOut(run) == ".PNG";

    private bool IsPage(RunContext run) => KindOfOut(run) == ".HTML";

    /// <summary>The ending of the file to write, in capitals. With --against, --out is a folder.</summary>
    private string? KindOfOut(RunContext run) => Path.GetExtension(run.Get(_out))?.ToUpperInvariant() switch
    {
        _ when run.Get(_against) is [_, ..] => null,
        null => null,
        (".PNG" or ".GIF" or ".HTML") and var ending => ending,
        _ => throw new UsageException($"--out takes a file whose name ends in .png or .gif, or in .html, not '{run.Get(_out)}'."),
    };

    private void CheckUsage(RunContext run)
    {
        bool Given(Option option) => run.Parsed.GetResult(option) is { Implicit: false };
        var isPng = IsPng(run);
        Option[] forms = [.. new Option[] { Given(_against) ? _against : _out, _export, _window, _follow }.Where(Given)];
        var mistake = forms is [var one, var other, ..] ? $"{one.Name} and {other.Name} cannot go together."
            : Given(_at) && !isPng ? "--at goes with --out FILE.png. For the screen at an instant as text, use 'embers screen'."
            : isPng && (Given(_from) || Given(_to) || Given(_session)) ? "A PNG is one frame: give --at, or write a .gif."
            : Given(_session) && (Given(_from) || Given(_to)) ? "--session takes the place of --from and --to."
            : (IsPage(run) || Given(_against)) && _draw.Options.Append(_viewer).FirstOrDefault(Given) is { } drawing
                ? $"{drawing.Name} is for a picture or a window. A saved page and --against draw as the player's viewer did."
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
