using System.Text.Json;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The routes by which a game learns where a message, a channel or a screen stands.</summary>
internal sealed class ConversationRoutes(IEmbers embers, ScreenTransform transform)
{
    public void Map(IEndpointRouteBuilder app)
    {
        foreach (var audience in AudienceRoutes.All)
        {
            var routes = app.MapGroup($"/v1/{audience.Path}").WithTags("Conversations").Allows(Callers.Read | Callers.Send);
            routes
                .MapGet("/messages/{message}/outcome", (HttpRequest request, string id, string message) =>
                    OutcomeAsync(request, audience.Of(id), message))
                .Named($"get{audience.Name}Outcome", "Where the newest message with this id stands, or how it ended.")
                .Query<double>("wait", "How many seconds to wait for it to end.")
                .Query<string>("sending", "Asks about this sending of the id, and not the newest.")
                .Produces<OutcomeBody>();
            routes
                .MapGet("/channels/{name}/checkpoint", (string id, string name, CancellationToken stop) =>
                    CheckpointAsync(audience.Of(id), name, stop))
                .Named($"get{audience.Name}Checkpoint", "The channel's newest checkpoint, and how its question stands.")
                .Produces<CheckpointBody>();
            routes
                .MapGet("/channels", (string id, CancellationToken stop) => ChannelsAsync(audience.Of(id), stop))
                .Named($"get{audience.Name}Channels", "The channels that are not idle, with what shows and what waits.")
                .Produces<ChannelList>();
            routes
                .MapGet("/channels/{name}", (string id, string name, CancellationToken stop) =>
                    ChannelAsync(audience.Of(id), name, stop))
                .Named($"get{audience.Name}Channel", "A channel's state, what shows and what waits.")
                .Produces<ChannelStatus>();
        }

        app.MapGet("/v1/players/{id}/screens", (HttpRequest request, string id) =>
                LongRequests.RunAsync(request.HttpContext, stop => FollowAsync(request, id, stop)))
            .WithTags("Reads")
            .Allows(Callers.Read)
            .Named("followScreen", "The screen and then each change, as server-sent events. The reader is not a viewer.")
            .Query<string>("format", "json, or packets for each screen as a viewer's packets in base64.")
            .Produces<ScreenBody>(contentType: HttpNames.EventStream);
    }

    private Task<IResult> OutcomeAsync(HttpRequest request, Audience to, string id)
    {
        InputCheck.RefuseStrayParameters(request);
        var wait = Query.Wait(request);
        var read = new GetOutcome(to, id) { Sending = Query.Text(request, "sending") };
        return LongRequests.RunAsync(request.HttpContext, async stop =>
            Results.Json(OutcomeBody.Of(await embers.GetOutcomeAsync(read, wait, stop)), ApiJson.Options));
    }

    private async Task<IResult> CheckpointAsync(Audience to, string name, CancellationToken stop) =>
        await embers.GetCheckpointAsync(to, name, stop) is { } saved
            ? Results.Json(CheckpointBody.Of(saved), ApiJson.Options)
            : Problem.Of(new Refused(RefusalReason.NotFound, $"The channel {name} of {to} has no checkpoint."));

    private async Task<IResult> ChannelsAsync(Audience to, CancellationToken stop) =>
        Results.Json(new ChannelList(await embers.GetChannelsAsync(to, stop)), ApiJson.Options);

    private async Task<IResult> ChannelAsync(Audience to, string name, CancellationToken stop)
    {
        var channel = new ChannelHandle(embers, to, Query.Id("channel name", name));
        return Results.Json(await channel.GetStatusAsync(stop), ApiJson.Options);
    }

    private async Task<IResult> FollowAsync(HttpRequest request, string player, CancellationToken stop)
    {
        Func<Screen, string> encode = Query.Text(request, "format") switch
        {
            null or "json" => screen => JsonSerializer.Serialize(ScreenBody.Of(screen), ApiJson.Options),
            "packets" => screen => Convert.ToBase64String(PacketCodec.WriteScreen(screen)),
            _ => throw new EmbersException("The parameter format takes json or packets."),
        };

        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        await using var screens = embers.FollowAsync(player, over.Token).GetAsyncEnumerator(over.Token);
        var next = screens.MoveNextAsync().AsTask();
        try
        {
            await next;
            var stream = new EventStream(request.HttpContext.Response);
            while (!next.IsCompleted || await next)
            {
                var data = default(string);
                if (next.IsCompletedSuccessfully && next.Result)
                {
                    data = encode(transform(screens.Current));
                    next = screens.MoveNextAsync().AsTask();
                }

                await stream.SendAsync(EventStream.Event(null, data), stop);
                await ((Task)next).WaitAsync(EventStream.Heartbeat, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            return Results.Empty;
        }
        finally
        {
            // An enumerator may not be disposed while it is moving.
            await over.CancelAsync();
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
