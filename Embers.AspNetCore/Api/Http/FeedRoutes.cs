using System.Text.Json;
using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>The feed, as pages for a long poll or as server-sent events.</summary>
internal sealed class FeedRoutes(IEmbers embers)
{
    public void Map(IEndpointRouteBuilder app) => app
        .MapGet("/v1/feed", (HttpRequest request) => LongRequests.RunAsync(request.HttpContext, stop => ReadAsync(request, stop)))
        .WithTags("Conversations")
        .Allows(Callers.Read | Callers.Send)
        .Named("feed", "What happened, over all players and groups. With Accept: text/event-stream, as server-sent events.")
        .Query<string>("after", "A cursor, or now. With none it starts at the oldest event. The header Last-Event-ID wins.")
        .Query<int>("limit", $"Up to {FeedQuery.MaxLimit}; 100 unless given.")
        .Query<double>("wait", "How many seconds to wait for an event if there is none.")
        .Query<string>("type", "Only these types, joined by commas.")
        .Query<string>("player", "Only this player's events.")
        .Query<string>("group", "Only this group's events.")
        .Produces<FeedPage>();

    private static FeedQuery QueryOf(HttpRequest request)
    {
        InputCheck.RefuseStrayParameters(request);
        var resumed = request.Headers["Last-Event-ID"].ToString();
        var after = resumed is "" ? Query.Text(request, "after") : resumed;
        const StringSplitOptions Words = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var types = request.Query["type"].ToString().Split(',', Words);
        return new FeedQuery
        {
            After = after is "" ? null : after,
            Limit = (int)(Query.Number(request, "limit", 1, FeedQuery.MaxLimit) ?? 100),
            Wait = Query.Wait(request),
            Types = [.. types.Select(type => ApiJson.Parse<FeedEventType>(type, "The parameter type"))],
            Player = Query.Text(request, "player") is { } player ? Query.Id("player id", player) : null,
            Group = Query.Text(request, "group") is { } group ? Query.Id("group name", group) : null,
        };
    }

    private async Task<IResult> ReadAsync(HttpRequest request, CancellationToken stop)
    {
        var query = QueryOf(request);
        if (!EventStream.IsAskedFor(request))
        {
            return Results.Json(await embers.ReadFeedAsync(query, stop), ApiJson.Options);
        }

        // The first page is read before the stream starts, so that a bad cursor gets its status.
        var page = await embers.ReadFeedAsync(query with { Wait = TimeSpan.Zero }, stop);
        var stream = new EventStream(request.HttpContext.Response);
        while (true)
        {
            var events = page.Events.Select(each =>
                EventStream.Event(each.Cursor, JsonSerializer.Serialize(each, ApiJson.Options)));
            await stream.SendAsync(page.Events.IsEmpty ? EventStream.Event(page.Next, null) : string.Concat(events), stop);
            page = await embers.ReadFeedAsync(query with { After = page.Next, Wait = EventStream.Heartbeat }, stop);
        }
    }
}
