using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The routes that take commands as binary packets.</summary>
internal sealed class PacketRoutes(EmbersEngine engine, ServerSettings settings, MarkupOptions markup)
{
    public void Map(IEndpointRouteBuilder app)
    {
        foreach (var audience in AudienceRoutes.All)
        {
            audience.MapIn(app)
                .MapPost("/packets", (HttpRequest request, string id) => ApplyAsync(request, audience.Of(id)))
                .Allows(Callers.Send)
                .Command(
                    $"send{audience.Name}Packets",
                    "Applies binary packets in order, and stops at the first that is refused.")
                .Body<Stream>(PacketCodec.MediaType)
                .Produces<PacketsReply>();
        }
    }

    private static Command CommandFor(Packet packet, Audience to) => packet switch
    {
        OpenMessagePacket open => new OpenMessage(to, open.Message, open.Id),
        UpdateMessagePacket update => new UpdateMessage(to, update.Id, update.Message),
        CloseMessagePacket close => new CloseMessage(to, close.Id),
        OpenQueuePacket queue => new EnqueueSteps(
            to,
            queue.Channel,
            [.. queue.Steps.Select(step => step.Select(m => new QueuedMessage(m.Message, m.Id)).ToImmutableArray())]),
        ClearQueuePacket { Channel: { } channel } => new ClearQueue(to, channel),
        _ => new CloseAllMessages(to),
    };

    // Each later packet of a request needs a key of its own, which must be no longer than a key may be.
    private static string? KeyAt(int place, string? key) => place == 0 || key is null
        ? key
        : $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)), 0, 16)}#{place + 1}";

    private async Task<IResult> ApplyAsync(HttpRequest request, Audience to)
    {
        var labels = CommandLabels.Of(request);
        var results = new List<PacketResult>();
        foreach (var packet in await ReadAsync(request))
        {
            var command = labels.On(CommandFor(packet, to)) with { Key = KeyAt(results.Count, labels.Key) };
            var reply = await engine.SendOnceAsync(command);
            if (reply is not Accepted done)
            {
                return Problem.Of((Refused)reply) with { Applied = results.Count };
            }

            results.Add(new PacketResult(done.Id, done.Ids, done.Sending, done.Sendings, WarningBody.Of(command, done, [])));
        }

        return Results.Json(new PacketsReply(results));
    }

    /// <summary>Reads every packet before any is applied, so that a malformed body changes nothing.</summary>
    private async Task<List<Packet>> ReadAsync(HttpRequest request)
    {
        var body = await RequestBody.ReadAsync(request, settings.MaxRequestSize);
        var context = new RequestContext(markup, settings.MaxRequestSize);
        var packets = PacketCodec
            .Read(body, nbt => context.Spend(Message.FromNbt(nbt, markup)))
            .Take(settings.MaxPackets + 1)
            .ToList();
        if (packets.Count > settings.MaxPackets)
        {
            var detail = $"The request has more than {settings.MaxPackets} packets (embers.server.max-packets).";
            throw new RefusedException(new Refused(RefusalReason.TooLarge, detail));
        }

        return packets.Count > 0 ? packets : throw new EmbersException("The body is empty. It takes one or more packets.");
    }
}
