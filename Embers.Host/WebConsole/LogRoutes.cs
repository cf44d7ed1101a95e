using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>
/// What the console asks about the log. These routes belong to the page, and change with it; programs use those under /v1. Every
/// instant is in milliseconds since 1970, and no answer takes work that grows with the length of a player's log.
/// </summary>
internal sealed class LogRoutes(EmbersEngine engine, ReplayLog log, TimeProvider clock)
{
    private const int MostPlayers = 50;
    private const int MostSessions = 200;
    private const int EventsInStretch = 300;

    private DateTimeOffset Now => Schedule.Instant(clock.GetUtcNow());

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/clock", () => new { now = Now.Ms() });
        api.MapGet("/players", (HttpRequest request, CancellationToken stop) =>
            PlayersAsync(Query.Text(request, "search") ?? "", stop));
        Map(api, "/player", (_, reader) => SummaryAsync(reader));
        Map(api, "/timeline", (request, reader) => TimelineAsync(reader, Required(request, "from"), Required(request, "to")));
        Map(api, "/moment", (request, reader) => MomentAsync(reader, Required(request, "at")));
        Map(api, "/stretch", (request, reader) => StretchAsync(reader, Required(request, "at")));
        Map(api, "/message", MessageAsync);
        Map(api, "/search", (request, reader) => MessageFinder.FindAsync(
            reader, Query.Text(request, "text") ?? "", Query.Flag(request, "problems"), Instant(request, "before")));
    }

    private static DateTimeOffset? Instant(HttpRequest request, string name) =>
        Query.Number(request, name, 0, DateTimeOffset.MaxValue.AddYears(-1).Ms()) is { } ms
            ? DateTimeOffset.FromUnixTimeMilliseconds(ms)
            : null;

    private static DateTimeOffset Required(HttpRequest request, string name) =>
        Instant(request, name) ?? throw new EmbersException($"The parameter {name} is missing.");

    private static async Task<object> SummaryAsync(PlayerReader reader)
    {
        var first = await reader.Log.FirstMessageAsync(reader.Player, reader.Stop);
        var last = first is null ? null : await reader.PreviousAsync(reader.Now.AddMilliseconds(1));
        object? latest = null;
        if (last is { } end)
        {
            // The last minute of activity, with the playhead where there is something to see.
            var from = Schedule.Later(first!.Value, end.AddMinutes(-1));
            var bar = (await Timeline.ReadAsync(reader, from, end))?.Messages.LastOrDefault(message =>
                message.ShownAt <= reader.Now.Ms());
            var at = bar is null
                ? end.Ms()
                : bar.ShownAt + Math.Min(1500, ((bar.EndedAt ?? long.MaxValue) - bar.ShownAt!.Value) / 2);
            latest = new { from = from.Ms() - 1000, to = Math.Max(end.Ms(), from.Ms() + 10_000) + 2000, at };
        }

        return new
        {
            sessions = (await reader.SessionsAsync()).TakeLast(MostSessions).Reverse(),
            firstAt = first?.Ms(),
            lastAt = last?.Ms(),
            latest,
            prunedBefore = reader.Extent == LogExtent.Whole ? null : (long?)reader.Extent.From.Ms(),
        };
    }

    private static async Task<object> TimelineAsync(PlayerReader reader, DateTimeOffset from, DateTimeOffset to)
    {
        var sessions = (await reader.SessionsAsync())
            .Where(session => session.From <= to.Ms() && !(session.To < from.Ms()))
            .TakeLast(2000);
        var timeline = await Timeline.ReadAsync(reader, from, to);
        var (lanes, leftOut) = timeline is null ? await Density.ReadAsync(reader, from, to) : (timeline.Lanes(), 0);
        return new
        {
            from = from.Ms(),
            to = to.Ms(),
            now = reader.Now.Ms(),
            isDense = timeline is null,
            events = timeline?.Events ?? lanes.Sum(lane => lane.Counts!.Sum()),
            lanes,
            lanesLeftOut = leftOut,
            messages = timeline?.Messages ?? [],
            marks = timeline?.Marks ?? [],
            sessions,
            problem = timeline?.Problem,
        };
    }

    private static async Task<object> MomentAsync(PlayerReader reader, DateTimeOffset at)
    {
        await using var feed = await reader.FeedAsync(at.AddMilliseconds(1));
        var showing = feed.Messages.Select(message => Wording.Shorten(message.Text, 200)).ToList();
        var inSession = feed.States[0].InSession;
        var next = await feed.NextAsync(DateTimeOffset.MaxValue);
        return new
        {
            at = at.Ms(),
            showing,
            inSession,
            next = next?.Event.At.Ms(),
            previous = (await reader.PreviousAsync(at))?.Ms(),
        };
    }

    private static async Task<object> StretchAsync(PlayerReader reader, DateTimeOffset at)
    {
        await using var feed = await reader.FeedAsync(await reader.PreviousAsync(at) ?? at);
        List<long> instants = [];
        while (instants.Count < EventsInStretch && await feed.NextAsync(DateTimeOffset.MaxValue) is { } change)
        {
            instants.Add(change.Event.At.Ms());
        }

        var from = instants is [var first, ..] ? first : at.Ms();
        return new { from, to = Math.Max(from + 200, instants.LastOrDefault()) };
    }

    private static async Task<object> MessageAsync(HttpRequest request, PlayerReader reader)
    {
        var id = Query.Text(request, "id") ?? "";
        var group = Query.Text(request, "group");
        var sentAt = Instant(request, "sentAt");
        EntityId? only = sentAt is null
            ? null
            : new(group is null ? Audience.Player(reader.Player) : Audience.Group(group), Query.Text(request, "channel"));
        var story = await reader.Log.WhyAsync(reader.Player, id, sentAt, only, reader.Stop)
            ?? throw new RefusedException(
                new Refused(RefusalReason.NotFound, $"No message '{id}' was sent to {reader.Player} by then."));
        return new
        {
            message = Bar.Of(story),
            story = story
                .Lines.Select(line => new { at = (long?)line.At.Ms(), line.Text })
                .Prepend(new { at = (long?)null, Text = story.Summary }),
            markup = story.Message.Markup,
            args = story.Message.Arguments.Select(argument => new { argument.Name, argument.Value }),
            warnings = story.Message.Warnings,
            events = story.Events.Select(each => new
            {
                at = each.At.Ms(),
                type = each.Type.ToString(),
                log = each.Source,
                each.Sequence,
                source = each.Sender,
            }),
        };
    }

    private void Map(IEndpointRouteBuilder api, string route, Func<HttpRequest, PlayerReader, Task<object>> answer) =>
        api.MapGet(route, async (HttpRequest request, CancellationToken stop) =>
        {
            var player = Query.Text(request, "player") ?? "";
            return await answer(request, new PlayerReader(log, player, await log.ExtentAsync(player, stop), Now, stop));
        });

    private async Task<object> PlayersAsync(string search, CancellationToken stop)
    {
        var (ids, more) = await PlayerSearch.FindAsync(engine.Log.Database, search, MostPlayers, stop);
        List<EntityState> states = [];
        foreach (var id in ids)
        {
            states.Add(await engine.Log.WrittenStateAsync(new(Audience.Player(id)), DateTimeOffset.MaxValue, stop));
        }

        var players = states.OrderByDescending(state => state.Id.Audience.Id == search).ThenByDescending(state => state.At)
            .Select(state => new { state.Id.Audience.Id, lastAt = state.At.Ms(), events = state.Sequence, state.InSession });
        return new { players, more };
    }
}
