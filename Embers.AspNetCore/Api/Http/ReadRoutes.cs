using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The routes that read what a player or a group sees or saw.</summary>
internal sealed class ReadRoutes(
    EmbersEngine engine,
    ReplayLog log,
    ScreenTransform transform,
    ServerPictures pictures,
    TimeProvider clock)
{
    public void Map(IEndpointRouteBuilder app)
    {
        var player = app.MapGroup("/v1/players/{id}").WithTags("Reads").Allows(Callers.Read);
        player.MapGet("/screen", (HttpRequest request, string id) => ScreenReplyAsync(request, id))
            .Named("screen", "What shows, or showed, or will show if nothing else is sent.")
            .Query<string>("at", TimeOperand.Help).Produces<ScreenBody>();
        var picture = player.MapGet("/frame.png", (HttpRequest request, string id) => FrameAsync(request, id));
        Drawn(picture.Named("frame", "The same screen, drawn as its viewer drew it.").Query<string>("at", TimeOperand.Help));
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
            .Produces<Stream>(contentType: "application/jsonl");

        var group = app.MapGroup("/v1/groups/{id}").WithTags("Reads").Allows(Callers.Read);
        group.MapGet("/screen", (HttpRequest request, string id) => GroupScreenReplyAsync(request, id))
            .Named("groupScreen", "What the group and its channels put on its members' screens.")
            .Query<string>("at", Paging.InstantHelp);
        var frame = group.MapGet("/frame.png", async (HttpRequest request, string id) =>
            await pictures.PngAsync(request, await GroupScreenAsync(request, id)));
        Drawn(frame.Named("groupFrame", "The same screen, drawn.").Query<string>("at", Paging.InstantHelp));
        group.MapGet("/events", (HttpRequest request, string id) => EventsAsync(request, Audience.Group(id)))
            .Named("groupEvents", "The events of the group and its channels, oldest first, a page at a time.")
            .Paged()
            .Produces<ReplayPage>();
    }

    private static void Drawn(RouteHandlerBuilder route) => route
        .Query<string>("size", "WxH. The default is the viewer's, or else 1280x720.")
        .Query<string>("backdrop", "slate, dusk, transparent or a colour.")
        .Query<string>("language", "The locale of lang tags. The default is the viewer's.")
        .Produces<Stream>(contentType: "image/png");

    private async Task<IResult> ScreenReplyAsync(HttpRequest request, string player)
    {
        var screen = await ScreenAsync(request, player);
        return request.Headers.Accept == PacketCodec.MediaType
            ? Results.Bytes(PacketCodec.WriteScreen(screen), PacketCodec.MediaType)
            : Results.Json(ScreenBody.Of(screen));
    }

    private async Task<IResult> FrameAsync(HttpRequest request, string player)
    {
        var screen = await ScreenAsync(request, player);
        return await pictures.PngAsync(request, screen, await log.ViewerAsync(player, screen.At, request.HttpContext.RequestAborted));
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
        return Results.Stream(body => log.ExportAsync(player, body, from, to, null, stop), "application/jsonl");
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
