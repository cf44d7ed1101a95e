using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What the console's stage asks: whether it can draw in the browser, and the screens ahead of an instant.</summary>
internal sealed class StageRoutes(
    ReplayLog log, ScreenTransform transform, ViewerFolder viewer, MarkupOptions markup, TimeProvider clock)
{
    private const int MostEvents = 100;
    private const int MostBytes = 256 * 1024;
    private static readonly TimeSpan LongestSpan = TimeSpan.FromSeconds(20);

    public void Map(IEndpointRouteBuilder api)
    {
        // A plugin's effect is code on the server, so only the server's pictures show it.
        api.MapGet("/stage", () => new
        {
            drawsInBrowser = viewer.IsBuilt && markup.Effects.All.All(effect => EffectRegistry.IsBuiltIn(effect.Name)),
        });
        api.MapGet("/screens", ScreensAsync);
    }

    /// <summary>The packets that a viewer would get from an instant on. The header Embers-Until says where they end.</summary>
    private async Task<IResult> ScreensAsync(HttpRequest request, CancellationToken stop)
    {
        var audience = LogRoutes.AudienceOf(request);
        var at = Query.Number(request, "at", 0, DateTimeOffset.MaxValue.AddYears(-1).Ms()) is { } given
            ? DateTimeOffset.FromUnixTimeMilliseconds(given)
            : clock.GetUtcNow();
        var extent = await log.ExtentAsync(audience, stop);
        if (at < extent.From && extent != LogExtent.Whole)
        {
            throw new PrunedException(extent.From);
        }

        await using var logs = await log.MergeAsync(audience, extent, at.AddMilliseconds(1), DateTimeOffset.MaxValue, stop);
        if (logs.ProblemBy(at) is { } problem)
        {
            throw problem;
        }

        using var writer = new PacketWriter();
        var screen = Write(writer, null, new Screen(audience.Id, at, logs.Messages));
        var until = at + LongestSpan;
        for (var events = 0; await logs.NextAsync(until) is { } change; events++)
        {
            if (events == MostEvents || writer.Length > MostBytes)
            {
                until = change.Event.At;
                break;
            }

            screen = Write(writer, screen, new Screen(audience.Id, change.Event.At, logs.Messages));
        }

        // Past damage nothing is known, so each instant there is asked about by itself.
        until = logs.ProblemBy(until) is null ? until : at.AddMilliseconds(1);
        request.HttpContext.Response.Headers["Embers-Until"] = FormattableString.Invariant($"{until.Ms()}");
        return Results.Bytes(writer.Written.ToArray(), PacketCodec.MediaType);
    }

    private Screen Write(PacketWriter writer, Screen? before, Screen next)
    {
        var screen = transform(next);
        ScreenChange.Between(before, screen).ForEach(change => change.WriteTo(writer));
        writer.Frame(screen.At);
        return screen;
    }
}
