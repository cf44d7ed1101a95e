using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The bars and marks of a span of time, read from what its events did to each message.</summary>
internal sealed class Timeline(ScreenReader reader, DateTimeOffset from, DateTimeOffset to, Muting muting)
{
    private const int MostEvents = 30_000;
    private const int MostBars = 2000;

    // Past the span's end, this many more events are read to learn what became of its messages.
    private const int LookAhead = 500;

    private readonly Dictionary<EntityId, List<Track>> _open = [];
    private readonly List<Track> _listed = [];
    private readonly TimelineMarks _marks = new(from, to);
    private readonly Dictionary<string, int> _tallies = [];
    private readonly EarlierSenders _senders = new(reader);

    // A session starts a moment before its viewer reports, so the last report of any session stands.
    private ViewerDetails? _viewer;
    private ViewerDetails? _latestViewer;

    /// <summary>In a search: only messages that get a text or have an id that holds this are listed.</summary>
    public string? Wanted { get; init; }

    /// <summary>Whether to work out what hid each message, which lays the span's screens out.</summary>
    public bool JudgesSight { get; init; }

    /// <summary>The instants of the span's events that are not muted, in order.</summary>
    public List<DateTimeOffset> Instants { get; } = [];

    public List<Bar> Messages { get; private set; } = [];

    public IEnumerable<Mark> Marks =>
        _marks.All.Where(mark => !muting.Mutes(Muting.StripOf(new(AudienceOf(mark.Group), mark.Channel))));

    /// <summary>
    /// How many messages each strip and each sender has, muted or not, by the names that <see cref="Muting"/> takes.
    /// </summary>
    public IReadOnlyDictionary<string, int> Tallies => _tallies;

    public long Events { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>False if the span is too busy to draw.</summary>
    public async Task<bool> ReadAsync()
    {
        if (await Density.CountAsync(reader, from, to, IsLeftOut) > MostEvents)
        {
            return false;
        }

        await using var logs = await reader.MergeAsync(from, IsLeftOut);
        _viewer = logs.States[0].Viewer;
        _latestViewer = Wanted is null ? null : (await reader.Log.StateAsync(reader.Audience, reader.Now, reader.Stop)).Viewer;
        await AdoptAsync(logs, joinedAt: DateTimeOffset.MinValue, _ => true);
        var beyond = 0;
        while (beyond < LookAhead && await logs.NextAsync(DateTimeOffset.MaxValue) is { } change)
        {
            if (change.Event.At > to)
            {
                KeepWordsOfOpen(isFirstBeyond: beyond == 0);
                beyond++;
            }
            else
            {
                Events++;
            }

            await TakeAsync(logs, change);
            if (Events > MostEvents || (_listed.Count > MostBars && !TryMuteFlood()))
            {
                return false;
            }
        }

        KeepWordsOfOpen(isFirstBeyond: beyond == 0);
        var sessions = reader.Audience.IsGroup ? null : await reader.SessionsAsync();
        var bars = _listed.FindAll(track => Wanted is null || track.Match is not null);
        if (beyond == LookAhead)
        {
            await TrackFates.ResolveAsync(reader, bars.FindAll(track => track.Life.Ending is null && track.CutAt is null));
        }

        var sights = JudgesSight ? await TrackFates.SightsAsync(reader, bars, from, to) : null;
        Messages = [.. bars.Select(track => track.ToBar(reader.Now, sessions, sights)).OrderBy(bar => bar.ShownAt ?? bar.SentAt)];
        Problem = logs.ProblemBy(to)?.Message;
        return true;
    }

    public Strip[] Strips() =>
    [
        .. Messages.Select(bar => new Strip(bar.Group, bar.Channel))
            .Concat(Marks.Select(mark => new Strip(mark.Group, mark.Channel)))
            .DefaultIfEmpty(new Strip(null, null))
            .Distinct()
            .OrderBy(strip => strip.Group, StringComparer.Ordinal)
            .ThenBy(strip => strip.Channel, StringComparer.Ordinal),
    ];

    // An audience's own log says what its parts are, and so is read even when it is muted.
    private bool IsLeftOut(EntityId log) => log.Channel is not null && muting.Mutes(Muting.StripOf(log));

    private Audience AudienceOf(string? group) => group is null ? reader.Audience : Audience.Group(group);

    private Narration WordsAt(DateTimeOffset at, ViewerDetails? viewer) => new(reader.Packs.At(at, viewer).Translate);

    private void KeepWordsOfOpen(bool isFirstBeyond)
    {
        foreach (var track in isFirstBeyond ? _open.Values.SelectMany(open => open) : [])
        {
            track.KeepWords(WordsAt(to, _viewer));
        }
    }

    private async Task TakeAsync(MergedLogs logs, Change change)
    {
        var (before, happened, after, _) = change;
        _marks.Add(change);
        _viewer = (happened as ViewerDescribed)?.Details ?? _viewer;
        if (change.Turns.Count == 0 && !muting.Mutes(Muting.StripOf(after.Id)) && !muting.Mutes(Muting.SourceOf(happened)))
        {
            NoteInstant(happened.At);
        }

        if (after.Id.Channel is null
            || logs.States.Find(state => state.Id == new EntityId(after.Id.Audience))?.Epoch == after.Epoch)
        {
            TakeTurns(change);
        }

        // What a close-all or a move between groups does to other logs is in no turn, since those logs do not change.
        if (after.Id.Channel is null && after.Epoch != before.Epoch)
        {
            Cut(happened.At, (log, life) => log.Audience == after.Id.Audience || IsHidden(after, life));
        }

        if (after.Groups != before.Groups)
        {
            Cut(happened.At, (log, _) => before.Groups.Except(after.Groups).Contains(log.Group));
            await AdoptAsync(logs, happened.At, log => after.Groups.Except(before.Groups).Contains(log.Group));
        }
    }

    private void TakeTurns(Change change)
    {
        var open = OpenIn(change.After.Id);
        Track? replaced = null;
        foreach (var turn in change.Turns)
        {
            var track = MessageLife.IsSending(change, turn) ? Start(change, turn, replaced) : Follow(open, change, turn);
            if (track is null)
            {
                continue;
            }

            replaced = turn.Kind == TurnKind.Replaced ? track : null;
            var givesText = turn.Kind == TurnKind.Updated || MessageLife.IsSending(change, turn);
            var at = change.Event.At;
            if (givesText && at <= to && MatchIn(turn.Id, turn.Message, at) is { } text)
            {
                track.Match = (text, at);
            }

            if (turn.IsEnding && at <= to)
            {
                track.KeepWords(WordsAt(at, _viewer));
            }

            // What time alone brings about has no sender of its own.
            if (!muting.Mutes(track) && !(change.Event.Source is not null && muting.Mutes(Muting.SourceOf(change.Event))))
            {
                _marks.Add(change, turn, WordsAt(at, _viewer));
                NoteInstant(at);
            }
        }
    }

    private static Track? Follow(List<Track> open, Change change, Turn turn)
    {
        var track = open.Find(each => each.Life.IsConcernedBy(turn));
        track?.Life.Take(change, turn);
        if (track is not null && turn.IsEnding)
        {
            open.Remove(track);
        }

        return track;
    }

    private static bool IsHidden(EntityState player, MessageLife life) =>
        life.Shown is { } shown && Composition.IsHidden(player, life.Found.Id, shown);

    private Track Start(Change change, Turn turn, Track? replaced)
    {
        var life = MessageLife.SentBy(change, turn);
        if (replaced?.TryContinue(life) == true)
        {
            OpenIn(change.After.Id).Add(replaced);
            return replaced;
        }

        return Add(new Track(life, DateTimeOffset.MinValue, change.Event), change.Event.At);
    }

    private async Task AdoptAsync(MergedLogs logs, DateTimeOffset joinedAt, Func<EntityId, bool> isNew)
    {
        var states = logs.States;
        var lives = Composition.InForce(states).Where(state => isNew(state.Id)).SelectMany(MessageLife.In);
        foreach (var life in lives.Where(life => !IsHidden(states[0], life)))
        {
            var sending = await _senders.SendingOfAsync(life);
            var track = Add(new Track(life, joinedAt, sending), joinedAt);

            // A search comes to no event for a message whose sending was pruned, or was before the player joined.
            var since = Schedule.Later(joinedAt, from);
            if ((joinedAt >= from || from <= reader.Extent.From) && MatchIn(life.Id, life.Message, since) is { } text)
            {
                track.Match = (text, since);
            }
        }
    }

    private Track Add(Track track, DateTimeOffset at)
    {
        OpenIn(track.Life.Found.Id).Add(track);
        if (at > to)
        {
            return track;
        }

        _tallies[track.Strip] = _tallies.GetValueOrDefault(track.Strip) + 1;
        _tallies[track.Source] = _tallies.GetValueOrDefault(track.Source) + 1;
        if (!muting.Mutes(track))
        {
            _listed.Add(track);
        }

        return track;
    }

    private void Cut(DateTimeOffset at, Func<EntityId, MessageLife, bool> isCut)
    {
        foreach (var (log, open) in _open)
        {
            foreach (var track in open.Where(track => isCut(log, track.Life)))
            {
                track.CutAt = at;
                if (at <= to)
                {
                    track.KeepWords(WordsAt(at, _viewer));
                }
            }

            open.RemoveAll(track => track.CutAt is not null);
        }
    }

    private bool TryMuteFlood() => muting.MuteFlood(_listed) && _listed.RemoveAll(muting.Mutes) > 0;

    private void NoteInstant(DateTimeOffset at)
    {
        if (at <= to)
        {
            Instants.Add(at);
        }
    }

    /// <summary>In a search: a line that has what is wanted, in the player's language of then or of now, or as keys.</summary>
    private string? MatchIn(string id, Message message, DateTimeOffset at)
    {
        if (Wanted is null)
        {
            return null;
        }

        var text = WordsAt(at, _viewer).TextOf(message);
        var found = new[] { text, WordsAt(at, _latestViewer).TextOf(message), message.PlainText }
            .FirstOrDefault(each => Words.Fold(each).Contains(Words.Fold(Wanted), StringComparison.Ordinal));
        return found is not null ? Excerpt.Around(found, Wanted, Bar.LongestText)
            : id.Contains(Wanted, StringComparison.OrdinalIgnoreCase) ? text
            : null;
    }

    private List<Track> OpenIn(EntityId log)
    {
        _open.TryAdd(log, []);
        return _open[log];
    }
}
