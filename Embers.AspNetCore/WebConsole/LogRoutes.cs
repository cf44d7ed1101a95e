using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// What the console asks about the log. These routes belong to the page, and change with it; programs use those under /v1. Every
/// instant is in milliseconds since 1970, and no answer takes work that grows with the length of a player's log.
/// </summary>
internal sealed class LogRoutes(ReplayLog log, TimeProvider clock)
{
    private const int MostSessions = 200;
    private const int EventsInDetail = 300;

    private DateTimeOffset Now => Schedule.Instant(clock.GetUtcNow());

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet(
            "/clock", (HttpRequest request) => new { now = Now.Ms(), scope = NamedKeys.NameOf(request.HttpContext.Scope()) });
        Map(api, "/summary", (request, reader) => SummaryAsync(reader, Query.Flag(request, "opening")));
        Map(api, "/timeline", TimelineAsync);
        Map(api, "/moment", (request, reader) => MomentAsync(reader, Required(request, "at")));
        Map(api, "/detail", (request, reader) => DetailAsync(reader, Required(request, "at")));
        Map(api, "/message", MessageAsync);
        Map(api, "/search", (request, reader) => MessageFinder.FindAsync(
            reader, Query.Text(request, "text") ?? "", Query.Flag(request, "problems"), Instant(request, "before")));
    }

    /// <summary>The parameter <c>player</c> or, without that, <c>group</c>.</summary>
    public static Audience AudienceOf(HttpRequest request) => Query.Text(request, "player") is { } player
        ? Audience.Player(player)
        : Audience.Group(Query.Text(request, "group") ?? "");

    public static DateTimeOffset? Instant(HttpRequest request, string name) =>
        Query.Number(request, name, 0, DateTimeOffset.MaxValue.AddYears(-1).Ms()) is { } ms
            ? DateTimeOffset.FromUnixTimeMilliseconds(ms)
            : null;

    private static DateTimeOffset Required(HttpRequest request, string name) =>
        Instant(request, name) ?? throw new EmbersException($"The parameter {name} is missing.");

    private static async Task<object> SummaryAsync(ScreenReader reader, bool withOpening)
    {
        var history = await reader.Lives.HistoryAsync(reader.Audience);
        var first = await reader.Log.FirstMessageAsync(reader.Audience, reader.Stop);
        var last = first is null ? null : await reader.PreviousAsync(reader.Now.AddMilliseconds(1));
        return new
        {
            sessions = history.Sessions().TakeLast(MostSessions).Reverse().Select(SessionBar.Of),
            firstAt = first?.Ms(),
            lastAt = last?.Ms(),
            opening = withOpening && last is { } end ? await OpeningSpan.FindAsync(reader, first!.Value, end) : null,
            prunedBefore = reader.Extent == LogExtent.Whole ? null : (long?)reader.Extent.From.Ms(),
            erasedAt = history.ErasedAt?.Ms(),
        };
    }

    private static async Task<object> TimelineAsync(HttpRequest request, ScreenReader reader)
    {
        var from = Required(request, "from");
        var to = Required(request, "to");
        var sessions = (await reader.SessionsAsync()).Select(SessionBar.Of)
            .Where(session => session.From <= to.Ms() && !(session.To < from.Ms()))
            .TakeLast(2000);
        var muting = new Muting(request.Query["mute"]) { MutesFloods = true };
        var timeline = new Timeline(reader, from, to, muting);
        var isDense = !await timeline.ReadAsync();
        var (strips, leftOut) = isDense ? await Density.ReadAsync(reader, from, to) : (timeline.Strips(), 0);
        return new
        {
            from = from.Ms(),
            to = to.Ms(),
            now = reader.Now.Ms(),
            isDense,
            events = isDense ? strips.Sum(strip => strip.Counts!.Sum()) : timeline.Events,
            strips,
            stripsLeftOut = leftOut,
            messages = timeline.Messages,
            marks = isDense ? [] : timeline.Marks,
            tallies =
                timeline.Tallies.OrderByDescending(tally => tally.Value).Take(60).Select(tally => new { tally.Key, tally.Value }),
            floods = isDense ? [] : muting.Floods,
            sessions,
            problem = timeline.Problem,
        };
    }

    private static async Task<object> MomentAsync(ScreenReader reader, DateTimeOffset at)
    {
        await using var logs = await reader.MergeAsync(at.AddMilliseconds(1));
        var showing = logs.Messages.Select(message => Wording.Shorten(message.Text, Bar.LongestText)).ToList();
        var next = await logs.NextAsync(DateTimeOffset.MaxValue);
        return new
        {
            at = at.Ms(),
            showing,
            inSession = (await reader.SessionsAsync()).Exists(session => TimeRange.Of(session).Contains(at)),
            viewer = await reader.Lives.ViewerAsync(reader.Audience, at) is { } seen ? StageViewer.Of(seen) : null,
            next = next?.Event.At.Ms(),
            previous = (await reader.PreviousAsync(at))?.Ms(),
        };
    }

    /// <summary>A span from about an instant that has few enough events to draw.</summary>
    private static async Task<object> DetailAsync(ScreenReader reader, DateTimeOffset at)
    {
        await using var logs = await reader.MergeAsync(await reader.PreviousAsync(at) ?? at);
        List<long> instants = [];
        while (instants.Count < EventsInDetail && await logs.NextAsync(DateTimeOffset.MaxValue) is { } change)
        {
            instants.Add(change.Event.At.Ms());
        }

        var from = instants is [var first, ..] ? first : at.Ms();
        return new { from, to = Math.Max(from + 200, instants.LastOrDefault()) };
    }

    private static async Task<object> MessageAsync(HttpRequest request, ScreenReader reader)
    {
        var id = Query.Text(request, "id") ?? "";
        var owner = Query.Text(request, "group") is { } group ? Audience.Group(group) : reader.Audience;
        var sentAt = Instant(request, "sentAt");
        EntityId? only = sentAt is null ? null : new(owner, Query.Text(request, "channel"));
        var followed = await reader.Lives.LatestAsync(reader.Audience, id, sentAt, only)
            ?? throw new RefusedException(
                new Refused(RefusalReason.NotFound, await reader.Lives.WhyNoneAsync(reader.Audience, id)));
        var story = await StoryTeller.TellAsync(reader.Lives, reader.Audience, followed);
        var message = followed.Life.LastMessage;
        return new
        {
            message = Bar.Of(story, isOfPlayer: !reader.Audience.IsGroup),
            story = story.Lines.Select(line => new { at = (long?)line.At.Ms(), line.Text })
                .Prepend(new { at = (long?)null, Text = story.Summary }),
            markup = message.Markup,
            args = message.Arguments.Select(argument => new { argument.Name, argument.Value }),
            warnings = message.Warnings,
            events = story.Events.Select(each => new
            {
                at = each.At.Ms(),
                type = each.Type.ToString(),
                log = each.Source,
                each.Sequence,
                source = each.Sender,
                each.KeyName,
            }),
        };
    }

    private void Map(IEndpointRouteBuilder api, string route, Func<HttpRequest, ScreenReader, Task<object>> answer) =>
        api.MapGet(route, async (HttpRequest request, CancellationToken stop) =>
        {
            var audience = AudienceOf(request);
            return await answer(request, new ScreenReader(log, audience, await log.ExtentAsync(audience, stop), Now, stop));
        });
}
