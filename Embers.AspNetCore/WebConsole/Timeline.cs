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

    /// <summary>In a search: only messages that get a text or have an id that holds this are listed.</summary>
    public string? Wanted { get; init; }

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
        Adopt(logs, joinedAt: DateTimeOffset.MinValue, _ => true);
        var beyond = 0;
        while (beyond < LookAhead && await logs.NextAsync(DateTimeOffset.MaxValue) is { } change)
        {
            if (change.Event.At > to)
            {
                beyond++;
            }
            else
            {
                Events++;
            }

            Take(logs, change);
            if (Events > MostEvents || (_listed.Count > MostBars && !TryMuteFlood()))
            {
                return false;
            }
        }

        var sessions = reader.Audience.IsGroup ? null : await reader.SessionsAsync();
        var bars = _listed.Where(track => Wanted is null || track.Match is not null);
        Messages = [.. bars.Select(track => track.ToBar(reader.Now, sessions)).OrderBy(bar => bar.ShownAt ?? bar.SentAt)];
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

    private void Take(MergedLogs logs, Change change)
    {
        var (before, happened, after, _) = change;
        _marks.Add(change);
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
            Adopt(logs, happened.At, log => after.Groups.Except(before.Groups).Contains(log.Group));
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
            if (givesText && change.Event.At <= to && IsWanted(turn))
            {
                track.Match = (turn.Message, change.Event.At);
            }

            if (!muting.Mutes(track) && !muting.Mutes(Muting.SourceOf(change.Event)))
            {
                _marks.Add(change, turn);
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

        return Add(new Track(life, DateTimeOffset.MinValue), change.Event.At);
    }

    private void Adopt(MergedLogs logs, DateTimeOffset joinedAt, Func<EntityId, bool> isNew)
    {
        var states = logs.States;
        var lives = Composition.InForce(states).Where(state => isNew(state.Id)).SelectMany(MessageLife.In);
        foreach (var life in lives.Where(life => !IsHidden(states[0], life)))
        {
            Add(new Track(life, joinedAt), joinedAt);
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
            open.FindAll(track => isCut(log, track.Life)).ForEach(track => track.CutAt = at);
            open.RemoveAll(track => track.CutAt is not null);
        }
    }

    private bool TryMuteFlood() => muting.MuteFlood(_listed) && _listed.RemoveAll(muting.Mutes) > 0;

    private bool IsWanted(Turn turn) => Wanted is not null
        && (turn.Id.Contains(Wanted, StringComparison.OrdinalIgnoreCase)
            || Words.Fold(turn.Message.PlainText).Contains(Words.Fold(Wanted), StringComparison.Ordinal));

    private List<Track> OpenIn(EntityId log)
    {
        _open.TryAdd(log, []);
        return _open[log];
    }
}
