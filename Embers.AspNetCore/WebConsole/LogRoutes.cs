using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// What the console asks about the log. These routes belong to the page, and change with it; programs use those under /v1. Every
/// instant is in milliseconds since 1970, and no answer takes work that grows with the length of a player's log.
/// </summary>
internal sealed class LogRoutes(SeenReplay replay, ViewerFolder viewer, TimeProvider clock)
{
    private DateTimeOffset Now => Schedule.Instant(clock.GetUtcNow());

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet(
            "/clock", (HttpRequest request) => new { now = Now.Ms(), scope = NamedKeys.NameOf(request.HttpContext.Scope()) });

        // A plugin's effect is code on the server, so only the server's pictures show it.
        api.MapGet("/stage", () => new
        {
            drawsInBrowser = viewer.IsBuilt && replay.Options.Effects.All.All(effect => EffectRegistry.IsBuiltIn(effect.Name)),
        });
        Map(api, "/screens", (request, reader) => StageScreens.ReadAsync(reader, Instant(request, "at") ?? reader.Now));
        Map(api, "/summary", (request, reader) => LogAnswers.SummaryAsync(reader, Query.Flag(request, "opening")));
        Map(api, "/timeline", (request, reader) =>
            LogAnswers.TimelineAsync(reader, Required(request, "from"), Required(request, "to"), [.. request.Query["mute"]]));
        Map(api, "/moment", (request, reader) => LogAnswers.MomentAsync(reader, Required(request, "at")));
        Map(api, "/step", (request, reader) =>
            EventStep.FindAsync(reader, Required(request, "at"), Query.Flag(request, "back"), new Muting(request.Query["mute"])));
        Map(api, "/detail", (request, reader) => LogAnswers.DetailAsync(reader, Required(request, "at")));
        Map(api, "/message", async (request, reader) => await LogAnswers.MessageAsync(reader, await NamedAsync(request, reader)));
        Map(api, "/sighting", async (request, reader) => await Sighting.FindAsync(
            reader, (await NamedAsync(request, reader)).Life, Instant(request, "sentAt"), Query.Text(request, "text") ?? ""));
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

    private static Task<FollowedLife> NamedAsync(HttpRequest request, ScreenReader reader)
    {
        var key = new MessageKey(Query.Text(request, "id") ?? "", Query.Text(request, "group"), Query.Text(request, "channel"));
        return LogAnswers.FindAsync(reader, key, Instant(request, "sentAt"));
    }

    private void Map<T>(IEndpointRouteBuilder api, string route, Func<HttpRequest, ScreenReader, Task<T>> answer) =>
        api.MapGet(route, async (HttpRequest request, CancellationToken stop) =>
            (object?)await answer(request, await ScreenReader.OpenAsync(replay, AudienceOf(request), stop)));
}
