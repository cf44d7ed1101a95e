using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>The routes that read what a player sees or saw.</summary>
internal sealed class ReadRoutes(EmbersEngine engine, ScreenTransform transform, TimeProvider clock)
{
    public void Map(IEndpointRouteBuilder app)
    {
        var player = app.MapGroup("/v1/players/{id}").WithTags("Reads");
        player.MapGet("/screen", (HttpRequest request, string id) => ScreenReplyAsync(request, id))
            .Named("screen", "What shows, or showed, or will show if nothing else is sent.")
            .Query<string>("at", TimeOperand.Help).Produces<ScreenBody>();
    }

    private async Task<IResult> ScreenReplyAsync(HttpRequest request, string player)
    {
        var screen = await ScreenAsync(request, player);
        return request.Headers.Accept == PacketCodec.MediaType
            ? Results.Bytes(PacketCodec.WriteScreen(screen), PacketCodec.MediaType)
            : Results.Json(ScreenBody.Of(screen));
    }

    private async Task<Screen> ScreenAsync(HttpRequest request, string player)
    {
        var at = Query.Time(request, "at", clock.GetUtcNow()) is { } time
            ? time.Instant ?? throw new EmbersException("The parameter at takes an instant, or a span back from now.")
            : (DateTimeOffset?)null;
        return transform(await engine.GetScreenAsync(player, at, request.HttpContext.RequestAborted));
    }
}
