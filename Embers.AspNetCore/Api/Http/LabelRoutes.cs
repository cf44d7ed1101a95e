using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>The routes that count the messages of a label, and take them back.</summary>
internal sealed class LabelRoutes(IEmbers embers)
{
    private const string Path = "/v1/labels/{label}";

    public void Map(IEndpointRouteBuilder app)
    {
        app.MapGet(Path, (HttpContext http, string label) => LongRequests.RunAsync(http, stop => CountAsync(label, stop)))
            .WithTags("Labels")
            .Allows(Callers.Read | Callers.Send)
            .Named("countLabel", "How the messages with a label stand, by state, outcome, choice and watched.")
            .Produces<LabelCounts>();
        app.MapDelete(Path, (HttpContext http, string label) => LongRequests.RunAsync(http, stop => TakeBackAsync(label, stop)))
            .WithTags("Labels")
            .Allows(Callers.Send)
            .Named("takeBackLabel", "Closes every message with a label that waits or shows. Once begun, it outlives a crash.")
            .Produces<TakeBackBody>();
    }

    private async Task<IResult> CountAsync(string label, CancellationToken stop) =>
        Results.Json(await embers.CountLabelAsync(label, stop), ApiJson.Options);

    private async Task<IResult> TakeBackAsync(string label, CancellationToken stop) =>
        Results.Json(new TakeBackBody(await embers.TakeBackLabelAsync(label, stop)), ApiJson.Options);
}
