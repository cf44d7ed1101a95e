using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Makes saved pages, one at a time, so that they cannot take every core from the game.</summary>
internal sealed class SavedReplayRoute(SeenReplay replay, ViewerFolder viewer, ServedAssets assets, TimeProvider clock)
{
    private static readonly SemaphoreSlim Turn = new(1);

    public void Map(IEndpointRouteBuilder app) => app
        .MapGet("/v1/players/{id}/replay.html", (HttpRequest request, string id) => SaveAsync(request, id))
        .WithTags("Reads")
        .Allows(Callers.Read)
        .Named("savedReplay", "A span of the player's screen as a page that opens from the disk, with no server.")
        .Query<string>("from", $"The start. It is required. {Paging.InstantHelp}")
        .Query<string>("to", $"The end; otherwise now. {Paging.InstantHelp}")
        .Produces<Stream>(contentType: "text/html");

    private async Task<IResult> SaveAsync(HttpRequest request, string player)
    {
        var stop = request.HttpContext.RequestAborted;
        var now = clock.GetUtcNow();
        var from = Paging.Instant(request, "from", now) ?? throw new EmbersException("The parameter from is missing.");
        var span = new TimeRange(from, Paging.Instant(request, "to", now) ?? now);
        await Turn.WaitAsync(stop);
        try
        {
            return Results.File(await SavedReplay.MakeAsync(replay, player, span, viewer, assets, stop), "text/html", "replay.html");
        }
        finally
        {
            Turn.Release();
        }
    }
}
