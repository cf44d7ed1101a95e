using System.Collections.Immutable;
using System.Net.Http.Headers;
using System.Text.Json;
using Embers.Text;

namespace Embers.Actors;

/// <summary>A command as an HTTP request, and the server's answer as a reply.</summary>
internal static class CommandRequests
{
    /// <summary>
    /// Messages travel as packets, so one that was built from spans, or with this process's presets, arrives as it is.
    /// </summary>
    /// <exception cref="RefusedException">An id could not be written in a URL or a packet.</exception>
    public static HttpRequestMessage For(Command command, Uri server)
    {
        var to = RouteOf(command.To);
        (HttpMethod Method, string Route, Packet? Packet) Post(Packet packet) => (HttpMethod.Post, $"{to}/packets", packet);
        string Channels(string? name) => name is null ? $"{to}/channels" : $"{to}/channels/{Part("channel name", name)}";
        string Member(string group) => $"{RouteOf(Audience.Group(group))}/members/{Part("player id", command.To.Id)}";

        var (method, route, packet) = command switch
        {
            OpenMessage open => Post(new OpenMessagePacket(OptionalId(open.Id), Given(open.Message))),
            UpdateMessage update => Post(new UpdateMessagePacket(Checked("message id", update.Id), Given(update.Message))),
            CloseMessage close => Post(new CloseMessagePacket(Checked("message id", close.Id))),
            CloseAllMessages => Post(new CloseAllMessagesPacket()),
            EnqueueSteps queue => Post(new OpenQueuePacket(Checked("channel name", queue.Channel), StepsOf(queue))),
            ClearQueue clear => (HttpMethod.Delete, Channels(clear.Channel), null),
            StopQueue stop => (HttpMethod.Delete, Channels(stop.Channel) + "?stop=true", null),
            JoinGroup join => (HttpMethod.Put, Member(join.Group), null),
            LeaveGroup leave => (HttpMethod.Delete, Member(leave.Group), null),
            ErasePlayer => (HttpMethod.Delete, to, null),
            _ => throw Invalid($"{command.GetType().Name} is not a command that the server knows."),
        };

        var request = new HttpRequestMessage(method, ViewerLink.Resolve(server, route));
        AddHeader(request, HttpNames.Key, command.Key);
        AddHeader(request, HttpNames.Source, command.Source);
        if (packet is not null)
        {
            request.Content = new ByteArrayContent(PacketCodec.Write(packet));
            request.Content.Headers.ContentType = new MediaTypeHeaderValue(PacketCodec.MediaType);
        }

        return request;
    }

    public static string RouteOf(Audience to) =>
        to.IsGroup ? $"v1/groups/{Part("group name", to.Id)}" : $"v1/players/{Part("player id", to.Id)}";

    /// <summary>Reads the answer to a command. A null body stands for 204 No Content.</summary>
    public static Accepted ReadAccepted(byte[]? body)
    {
        var result = body is null ? null : JsonSerializer.Deserialize<Answer>(body, JsonSerializerOptions.Web)?.Results;
        return body is null ? new Accepted()
            : result is not [{ Ids.IsDefault: false, Warnings: not null } only] ? throw new JsonException()
            : new Accepted
            {
                Id = only.Id,
                Ids = only.Ids,

                // Those with an offset are about the message, and the sender has them on it already.
                Warnings = [.. only.Warnings.Where(warning => warning.Offset is null).Select(warning => warning.Message)],
            };
    }

    /// <summary>The server's refusal or, where something else answered, such as a proxy, what its status means.</summary>
    public static Refused ReadRefused(HttpResponseMessage response, byte[] body)
    {
        try
        {
            if (JsonSerializer.Deserialize<Problem>(body, JsonSerializerOptions.Web) is { Detail: { } detail } problem
                && Enum.TryParse<RefusalReason>(problem.Reason, ignoreCase: true, out var reason))
            {
                return new Refused(reason, detail);
            }
        }
        catch (JsonException)
        {
            // Not a problem of ours.
        }

        var status = (int)response.StatusCode;
        return new Refused(
            status switch
            {
                401 or 403 => RefusalReason.Unauthorized,
                413 => RefusalReason.TooLarge,
                429 => RefusalReason.Overloaded,
                408 or >= 500 => RefusalReason.Unavailable,
                _ => RefusalReason.Invalid,
            },
            $"The answer was {status} {response.ReasonPhrase}, and not one of an Embers server.");
    }

    private static ImmutableArray<ImmutableArray<(string?, Message)>> StepsOf(EnqueueSteps queue) =>
        queue.Steps.IsDefault ? [] : [.. queue.Steps.Select(MessagesOf)];

    private static ImmutableArray<(string?, Message)> MessagesOf(ImmutableArray<QueuedMessage> step) =>
        step.IsDefault ? [] : [.. step.Select(queued => (OptionalId(queued?.Id), Given(queued?.Message)))];

    private static void AddHeader(HttpRequestMessage request, string name, string? value)
    {
        if (value is not null)
        {
            request.Headers.TryAddWithoutValidation(name, Uri.EscapeDataString(value));
        }
    }

    private static Message Given(Message? message) => message ?? throw Invalid("A message is null.");

    private static string? OptionalId(string? id) => id is null ? null : Checked("message id", id);

    private static string Part(string what, string id) => Uri.EscapeDataString(Checked(what, id));

    private static string Checked(string what, string id) => Ids.Problem(what, id) is { } problem ? throw Invalid(problem) : id;

    private static RefusedException Invalid(string detail) => new(new Refused(RefusalReason.Invalid, detail));

    private sealed record Answer(Result[]? Results);

    private sealed record Result(string? Id, ImmutableArray<ImmutableArray<string>> Ids, Warning[]? Warnings);

    private sealed record Warning(int? Offset, string Message);

    private sealed record Problem(string? Reason, string? Detail);
}
