using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>The routes that change what an audience reads. Each answers once the change is on disk.</summary>
internal sealed class CommandRoutes(EmbersEngine engine, ServerSettings settings, MarkupOptions markup)
{
    public void Map(IEndpointRouteBuilder app)
    {
        Map(app.MapGroup("/v1/players/{id}").WithTags("Players"), "Player", Audience.Player);
        app.MapDelete("/v1/players/{id}", (HttpRequest request, string id) => DoAsync(request, new ErasePlayer(id)))
            .WithTags("Players")
            .Command("erase", "Deletes all that was sent to the player, and their sessions, for good.")
            .Produces(204);
        var groups = app.MapGroup("/v1/groups/{id}").WithTags("Groups");
        Map(groups, "Group", Audience.Group);
        groups
            .MapPut("/members/{player}", (HttpRequest request, string id, string player) =>
                DoAsync(request, new JoinGroup(player, id)))
            .Command("join", "Adds a player to the group, in the middle of whatever it is showing.")
            .Produces(204);
        groups
            .MapDelete("/members/{player}", (HttpRequest request, string id, string player) =>
                DoAsync(request, new LeaveGroup(player, id)))
            .Command("leave", "Takes a player out of the group.")
            .Produces(204);
    }

    private static Command Dropping(HttpRequest request, Audience to, string? channel) =>
        Query.Flag(request, "stop") ? new StopQueue(to, channel) : new ClearQueue(to, channel);

    private static Command CommandFor(Packet packet, Audience to) =>
        packet switch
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

    private static IEnumerable<WarningBody> WarningsOf(Packet packet, Accepted reply) =>
        packet switch
        {
            OpenMessagePacket open => WarningBody.Of(open.Message).Concat(WarningBody.Of(reply)),
            UpdateMessagePacket update => WarningBody.Of(update.Message).Concat(WarningBody.Of(reply)),
            OpenQueuePacket queue => WarningBody.Of(
                reply,
                queue.Steps.SelectMany(step => step).Select(m => WarningBody.Of(m.Message))),
            _ => WarningBody.Of(reply),
        };

    private static string? Header(HttpRequest request, string name) =>
        request.Headers.TryGetValue(name, out var value) ? Uri.UnescapeDataString(value.ToString()) : null;

    // Each later packet of a request needs a key of its own, which must be no longer than a key may be.
    private static string KeyAt(int place, string key) =>
        place == 0 ? key : $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)), 0, 16)}#{place + 1}";

    private void Map(RouteGroupBuilder routes, string kind, Func<string, Audience> to)
    {
        const string Stop = "Also close the step that is showing.";
        routes.MapPost("/messages", (HttpRequest request, string id) => ShowAsync(request, to(id), updated: null))
            .Command($"open{kind}Message", "Shows a message. One that is showing under the same id is replaced.")
            .Body<MessageBody>().Produces<MessageReply>(201);
        routes
            .MapPut("/messages/{message}", (HttpRequest request, string id, string message) =>
                ShowAsync(request, to(id), message))
            .Command($"update{kind}Message", "Replaces a showing message's content, and starts its duration again.")
            .Body<MessageBody>()
            .Produces<MessageReply>();
        routes.MapDelete("/messages/{message}", (HttpRequest request, string id, string message) =>
                DoAsync(request, new CloseMessage(to(id), message)))
            .Command($"close{kind}Message", "Removes one showing message.").Produces(204);
        routes.MapDelete("/messages", (HttpRequest request, string id) => DoAsync(request, new CloseAllMessages(to(id))))
            .Command($"closeAll{kind}Messages", "Removes every message and empties every channel.").Produces(204);
        routes
            .MapPost("/channels/{name}/steps", (HttpRequest request, string id, string name) => QueueAsync(request, to(id), name))
            .Command($"queue{kind}Steps", "Appends steps to a channel, which starts at once if it was idle.")
            .Body<StepsBody>()
            .Produces<StepsReply>(201);
        routes
            .MapDelete("/channels/{name}", (HttpRequest request, string id, string name) =>
                DoAsync(request, Dropping(request, to(id), name)))
            .Command($"clear{kind}Channel", "Drops a channel's waiting steps.")
            .Query<bool>("stop", Stop)
            .Produces(204);
        routes.MapDelete("/channels", (HttpRequest request, string id) => DoAsync(request, Dropping(request, to(id), null)))
            .Command($"clear{kind}Channels", "Drops the waiting steps of every channel.").Query<bool>("stop", Stop).Produces(204);
        routes.MapPost("/packets", (HttpRequest request, string id) => ApplyPacketsAsync(request, to(id)))
            .Command($"send{kind}Packets", "Applies binary packets in order, and stops at the first that is refused.")
            .Body<Stream>(PacketCodec.MediaType).Produces<PacketsReply>();
    }

    private async Task<IResult> DoAsync(HttpRequest request, Command command) =>
        await SendAsync(request, command) is Refused refusal ? Problem.Of(refusal) : Results.NoContent();

    private async Task<IResult> ShowAsync(HttpRequest request, Audience to, string? updated)
    {
        var body = await RequestBody.ReadJsonAsync<MessageBody>(request, settings.MaxRequestSize, MessageBody.Example);
        if (updated is not null && body.Id is not null && body.Id != updated)
        {
            throw new EmbersException("The id in the body is not the one in the path; an update cannot change an id.");
        }

        var message = body.ToMessage(markup);
        var reply = await SendAsync(
            request,
            updated is null ? new OpenMessage(to, message, body.Id) : new UpdateMessage(to, updated, message));
        return reply is Accepted done
            ? Results.Json(
                new MessageReply(done.Id!, [.. body.WarningsWith(message), .. WarningBody.Of(done)]),
                statusCode: updated is null ? 201 : 200)
            : Problem.Of((Refused)reply);
    }

    private async Task<IResult> QueueAsync(HttpRequest request, Audience to, string channel)
    {
        static EmbersException Missing(string field) => new($"The field {field} is missing. An example: {StepsBody.Example}");

        var body = await RequestBody.ReadJsonAsync<StepsBody>(request, settings.MaxRequestSize, StepsBody.Example);
        var budget = new ExpansionBudget(settings.MaxRequestSize);
        var warnings = new List<IEnumerable<WarningBody>>();
        QueuedMessage Parse(MessageBody? given, string place)
        {
            var message = budget.Spend((given ?? throw Missing(place)).ToMessage(markup, place + "."));
            warnings.Add(given.WarningsWith(message));
            return new QueuedMessage(message, given.Id);
        }

        var steps = (body.Steps ?? throw Missing("steps")).Select((step, s) =>
            (step ?? throw Missing($"steps[{s}]")).Select((given, m) => Parse(given, $"steps[{s}][{m}]")).ToImmutableArray());
        var reply = await SendAsync(request, new EnqueueSteps(to, channel, [.. steps]));
        return reply is Accepted done
            ? Results.Json(new StepsReply(done.Ids, [.. WarningBody.Of(done, warnings)]), statusCode: 201)
            : Problem.Of((Refused)reply);
    }

    /// <summary>Reads every packet before it applies any, so that a malformed body changes nothing.</summary>
    private async Task<IResult> ApplyPacketsAsync(HttpRequest request, Audience to)
    {
        var body = await RequestBody.ReadAsync(request, settings.MaxRequestSize);
        var budget = new ExpansionBudget(settings.MaxRequestSize);
        var packets = PacketCodec
            .Read(body, nbt => budget.Spend(Message.FromNbt(nbt, markup)))
            .Take(settings.MaxPackets + 1)
            .ToList();
        if (packets.Count == 0 || packets.Count > settings.MaxPackets)
        {
            return Problem.Of(
                packets.Count == 0
                    ? new Refused(RefusalReason.Invalid, "The body is empty. It takes one or more packets.")
                    : new Refused(
                        RefusalReason.TooLarge,
                        $"The request has more than {settings.MaxPackets} packets (embers.server.max-packets)."));
        }

        var results = new List<PacketResult>();
        foreach (var packet in packets)
        {
            var reply = await SendAsync(request, CommandFor(packet, to), results.Count);
            if (reply is not Accepted done)
            {
                return Problem.Of((Refused)reply) with { Applied = results.Count };
            }

            results.Add(new PacketResult(done.Id, done.Ids, [.. WarningsOf(packet, done)]));
        }

        return Results.Json(new PacketsReply(results));
    }

    // It is sent once: the caller, who can see the refusal, decides whether to try again.
    private Task<Reply> SendAsync(HttpRequest request, Command command, int place = 0) => engine.SendOnceAsync(command with
    {
        Key = Header(request, HttpNames.Key) is { } key ? KeyAt(place, key) : null,
        Source = Header(request, HttpNames.Source) ?? $"http {request.HttpContext.Connection.RemoteIpAddress}",
    });
}
