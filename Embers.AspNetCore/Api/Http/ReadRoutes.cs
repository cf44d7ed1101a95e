using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The routes that read what a player or a group sees or saw.</summary>
internal sealed class ReadRoutes(
    EmbersEngine engine,
    ReplayLog log,
    SeenReplay replay,
    ScreenTransform transform,
    ServerPictures pictures,
    TimeProvider clock)
{
    private const string WhichViewer = "Which of the session's viewers, from 1. The default is the last to report.";

    public void Map(IEndpointRouteBuilder app)
    {
        var player = app.MapGroup("/v1/players/{id}").WithTags("Reads").Allows(Callers.Read);
        player.MapGet("/screen", (HttpRequest request, string id) => ScreenReplyAsync(request, id))
            .Named("screen", "What shows, or showed, or will show if nothing else is sent.")
            .Query<string>("at", TimeOperand.Help)
            .Query<bool>("drawn", "Adds each message's words in the player's language, and whether it was drawn.")
            .Query<int>("viewer", WhichViewer)
            .Produces<ScreenBody>();
        var picture = player.MapGet("/frame.png", (HttpRequest request, string id) => FrameAsync(request, id));
        Drawn(picture.Named("frame", "The same screen, drawn as its viewer drew it, with the packs of that time."))
            .Query<string>("at", TimeOperand.Help)
            .Query<int>("viewer", WhichViewer);
        player
            .MapGet("/events", (HttpRequest request, string id) => EventsAsync(request, Audience.Player(id)))
            .Named("events", "The events of the player's screen, oldest first, a page at a time.")
            .Paged()
            .Produces<ReplayPage>();
        player
            .MapGet("/sessions", async (string id, CancellationToken stop) =>
                new SessionsBody([.. (await log.SessionsAsync(id, stop)).Select(SessionBody.Of)]))
            .Named("sessions", "The times at which a viewer was attached.");
        player
            .MapGet("/export", (HttpRequest request, string id) => ExportAsync(request, id))
            .Named("export", "A file that `embers replay --file` reads with no database.")
            .Query<string>("from", TimeOperand.Help)
            .Query<string>("to", TimeOperand.Help)
            .Query<bool>("packs", "False leaves out the packs, which only pictures and stories need.")
            .Produces<Stream>(contentType: "application/jsonl");

        var group = app.MapGroup("/v1/groups/{id}").WithTags("Reads").Allows(Callers.Read);
        group.MapGet("/screen", (HttpRequest request, string id) => GroupScreenReplyAsync(request, id))
            .Named("groupScreen", "What the group and its channels put on its members' screens.")
            .Query<string>("at", Paging.InstantHelp);
        var frame = group.MapGet("/frame.png", async (HttpRequest request, string id) =>
            await PngAsync(request, Audience.Group(id), await GroupScreenAsync(request, id)));
        Drawn(frame.Named("groupFrame", "The same screen, drawn.").Query<string>("at", Paging.InstantHelp));
        group.MapGet("/events", (HttpRequest request, string id) => EventsAsync(request, Audience.Group(id)))
            .Named("groupEvents", "The events of the group and its channels, oldest first, a page at a time.")
            .Paged()
            .Produces<ReplayPage>();
    }

    private static RouteHandlerBuilder Drawn(RouteHandlerBuilder route) => route
        .Query<string>("size", "WxH. The default is the viewer's, or else 1280x720.")
        .Query<string>("backdrop", "slate, dusk, transparent or a colour.")
        .Query<string>("language", "The locale of lang tags. The default is the viewer's.")
        .Produces<Stream>(contentType: "image/png");

    private async Task<IResult> ScreenReplyAsync(HttpRequest request, string player)
    {
        var screen = await ScreenAsync(request, player);
        if (Query.Flag(request, "drawn"))
        {
            var stop = request.HttpContext.RequestAborted;
            return Results.Json(await ScreenBody.AsSeenAsync(replay, screen, ViewerIn(request), stop));
        }

        return request.Headers.Accept == PacketCodec.MediaType
            ? Results.Bytes(PacketCodec.WriteScreen(screen), PacketCodec.MediaType)
            : Results.Json(ScreenBody.Of(screen));
    }

    private static int? ViewerIn(HttpRequest request) => (int?)Query.Number(request, "viewer", 1, int.MaxValue);

    private async Task<IResult> FrameAsync(HttpRequest request, string player) =>
        await PngAsync(request, Audience.Player(player), await ScreenAsync(request, player));

    private async Task<IResult> PngAsync(HttpRequest request, Audience audience, Screen screen)
    {
        var seen = await replay.AtAsync(audience, screen.At, ViewerIn(request), request.HttpContext.RequestAborted);
        return await pictures.PngAsync(request, screen, seen);
    }

    private async Task<Screen> ScreenAsync(HttpRequest request, string player) =>
        transform(
            await engine.GetScreenAsync(player, await TimeAsync(request, "at", player), request.HttpContext.RequestAborted));

    private async Task<GroupScreenBody> GroupScreenReplyAsync(HttpRequest request, string group)
    {
        var screen = ScreenBody.Of(await GroupScreenAsync(request, group));
        return new GroupScreenBody(group, screen.At, screen.Messages);
    }

    private async Task<Screen> GroupScreenAsync(HttpRequest request, string group)
    {
        var at = Paging.Instant(request, "at", clock.GetUtcNow());
        return transform(await log.ScreenAsync(Audience.Group(group), at, request.HttpContext.RequestAborted));
    }

    private async Task<IResult> EventsAsync(HttpRequest request, Audience audience) =>
        Results.Json(
            await log.PageAsync(audience, Paging.After(request), Paging.Limit(request), request.HttpContext.RequestAborted));

    private async Task<IResult> ExportAsync(HttpRequest request, string player)
    {
        var from = await TimeAsync(request, "from", player);
        var to = await TimeAsync(request, "to", player);
        var stop = request.HttpContext.RequestAborted;
        await log.ExtentAsync(player, stop);
        var hasPacks = Query.Text(request, "packs") is null || Query.Flag(request, "packs");
        return Results.Stream(WriteAsync, "application/jsonl");

        async Task WriteAsync(Stream body)
        {
            using var writer = new ExportWriter(log.Source, body, stop) { HasPacks = hasPacks };
            await writer.WriteAsync(log, player, from, to, progress: null);
        }
    }

    private async Task<DateTimeOffset?> TimeAsync(HttpRequest request, string name, string player) =>
        Query.Time(request, name, clock.GetUtcNow()) is { } time
            ? await time.ResolveAsync(log, player, request.HttpContext.RequestAborted)
            : null;
}

/// <summary>A player's play sessions, oldest first.</summary>
internal sealed record SessionsBody(SessionBody[] Sessions);

/// <summary>What a group shows at one instant.</summary>
internal sealed record GroupScreenBody(string Group, DateTime At, ShownBody[] Messages);
