using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>
/// The bars and marks of a span of time, found by playing its events and comparing each screen with the one before.
/// </summary>
internal sealed class Timeline(DateTimeOffset to)
{
    private const int MostEvents = 4000;
    private const int MostBars = 8000;

    // Past the span's end, this many more events are read to learn what became of its messages.
    private const int LookAhead = 500;

    private readonly Dictionary<(string? Group, string? Channel, string Id, DateTimeOffset OpenedAt), Bar> _showing = [];
    private readonly Dictionary<(string? Group, string? Channel), List<Bar>> _waiting = [];

    public List<Bar> Messages { get; } = [];

    public List<Mark> Marks { get; } = [];

    public long Events { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>Null if the span is too busy to draw.</summary>
    public static async Task<Timeline?> ReadAsync(PlayerReader reader, DateTimeOffset from, DateTimeOffset to)
    {
        var timeline = new Timeline(to);
        await using var feed = await reader.FeedAsync(from);
        foreach (var state in Composition.InForce(feed.States))
        {
            timeline.Queue(state.Id, state.Waiting, state.At);
        }

        timeline.Compare(feed, null, Schedule.Later(from, reader.Extent.From));
        for (var beyond = 0; beyond < LookAhead && await feed.NextAsync(DateTimeOffset.MaxValue) is { } change;)
        {
            (beyond, timeline.Events) = change.Event.At > to ? (beyond + 1, timeline.Events) : (0, timeline.Events + 1);
            if (timeline.Events > MostEvents || timeline.Messages.Count > MostBars)
            {
                return null;
            }

            timeline.Take(change);
            timeline.Compare(feed, change.Event, change.Event.At);
        }

        timeline.Problem = feed.ProblemBy(to)?.Message;
        timeline.Settle(feed, reader.Now.Ms());
        return timeline;
    }

    public Lane[] Lanes() =>
        [
            .. Messages
                .Select(bar => new Lane(bar.Group, bar.Channel))
                .Concat(Marks.Select(mark => new Lane(mark.Group, mark.Channel)))
                .Append(new Lane(null, null))
                .Distinct()
                .OrderBy(lane => lane.Group, StringComparer.Ordinal)
                .ThenBy(lane => lane.Channel, StringComparer.Ordinal),
        ];

    private void Take(Change change)
    {
        var log = change.After.Id;
        var at = change.Event.At;
        var (kind, label) = change.Event switch
        {
            MessageUpdated e => ("update", $"{e.Id} was updated"),
            MessageClosed e => ("close", $"{e.Id} was closed"),
            AllClosed => ("sweep", "Everything was closed"),
            QueueCleared => ("sweep", "The queue was cleared"),
            QueueStopped => ("sweep", "The queue was stopped"),
            GroupJoined e => ("membership", $"Joined {e.Group}"),
            GroupLeft e => ("membership", $"Left {e.Group}"),
            _ => default,
        };
        var group = (change.Event as GroupJoined)?.Group ?? (change.Event as GroupLeft)?.Group ?? log.Group;
        if (kind is not null && at <= to)
        {
            Marks.Add(new(group, log.Channel, at.Ms(), kind, label));
        }

        Queue(log, (change.Event as StepsQueued)?.Steps ?? [], at);
        var dropped = change.Event switch
        {
            AllClosed or GroupLeft => _waiting.Keys.Where(lane => lane.Group == group).ToArray(),
            QueueCleared or QueueStopped => [(log.Group, log.Channel)],
            _ => [],
        };
        foreach (var lane in dropped)
        {
            _waiting.Remove(lane, out var bars);
            bars?.ForEach(bar => (bar.Fate, bar.EndedAt) = ("dropped", at.Ms()));
        }
    }

    private void Queue(EntityId log, IEnumerable<Step> steps, DateTimeOffset at)
    {
        foreach (var queued in steps.SelectMany(step => step.Messages))
        {
            _waiting.TryAdd((log.Group, log.Channel), []);
            _waiting[(log.Group, log.Channel)].Add(Add(new(queued.Id, log.Group, log.Channel, queued.Message, at.Ms()), at));
        }
    }

    private Bar Add(Bar bar, DateTimeOffset at)
    {
        if (at <= to)
        {
            Messages.Add(bar);
        }

        return bar;
    }

    private void Compare(PlayerFeed feed, EntityEvent? cause, DateTimeOffset at)
    {
        var gone = _showing.Keys.ToHashSet();
        var isWatched = feed.States[0].InSession;
        foreach (var shown in feed.Messages)
        {
            var key = (shown.Group, shown.Channel, shown.Id, shown.OpenedAt);
            var bar = gone.Remove(key)
                ? _showing[key]
                : _showing[key] = Show(shown, cause is GroupJoined ? at : shown.OpenedAt, at);
            bar.EndedAt = shown.ExpiresAt?.Ms();
            bar.Unseen = bar.Unseen && !isWatched;
        }

        foreach (var key in gone)
        {
            _showing.Remove(key, out var bar);
            bar!.Fate = bar.EndedAt <= at.Ms() ? "shown" : "cut";
            bar.EndedAt = at.Ms();
        }
    }

    private Bar Show(ScreenMessage shown, DateTimeOffset shownAt, DateTimeOffset at)
    {
        var waiting = _waiting.GetValueOrDefault((shown.Group, shown.Channel));
        var bar = waiting?.Find(each => each.Id == shown.Id)
            ?? Add(new(shown.Id, shown.Group, shown.Channel, shown.Message, shown.OpenedAt.Ms()), at);
        waiting?.Remove(bar);
        bar.ShownAt = shownAt.Ms();
        bar.Fate = "showing";
        bar.Unseen = true;
        return bar;
    }

    // The feed runs on into what is only due, so each fate is put back to how it stands now.
    private void Settle(PlayerFeed feed, long now)
    {
        var isUnfinished = feed.States.Max(state => state.At).Ms() < now;
        foreach (var bar in Messages)
        {
            bar.Unseen &= bar.ShownAt <= now;
            bar.Fate = bar.ShownAt > now ? "waiting"
                : bar.ShownAt is not null && bar.EndedAt > now ? "showing"
                : bar.Fate == "showing" && bar.EndedAt <= now && isUnfinished ? "shown" : bar.Fate;
        }
    }
}
