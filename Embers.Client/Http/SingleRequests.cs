using System.Collections.Immutable;
using System.Net.Http.Headers;
using System.Text.Json;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Sends a command in a request of its own, by the routes that every release has. That is for an erase, and for a server that
/// takes no batches. A new command needs nothing here.
/// </summary>
internal sealed class SingleRequests(ServerLink link)
{
    public static bool Takes(Command command) => command switch
    {
        EnqueueSteps queue => queue is { Mode: QueueMode.Append, WhileWatched: false, NotBefore: null, NotAfter: null },
        OpenMessage or UpdateMessage or CloseMessage or CloseAllMessages or ClearQueue or StopQueue => true,
        JoinGroup or LeaveGroup or ErasePlayer => true,
        _ => false,
    };

    public async Task<Reply> SendAsync(Command command)
    {
        try
        {
            var request = RequestFor(command);
            AddHeader(request, HttpNames.Key, command.Key);
            AddHeader(request, HttpNames.Source, command.Source);
            var body = await link.FetchAsync(request, CancellationToken.None).ConfigureAwait(false);
            return body is null ? new Accepted() : link.Decode(() => ReadResult(body));
        }
        catch (RefusedException e)
        {
            return e.Refusal;
        }
    }

    private static Accepted ReadResult(byte[] body)
    {
        using var json = JsonDocument.Parse(body);
        return ReplyReader.Accepted(json.RootElement.GetProperty("results").EnumerateArray().Single());
    }

    private static void AddHeader(HttpRequestMessage request, string name, string? value)
    {
        if (value is not null)
        {
            request.Headers.TryAddWithoutValidation(name, Uri.EscapeDataString(value));
        }
    }

    private static ImmutableArray<ImmutableArray<(string?, Message)>> StepsOf(EnqueueSteps queue) =>
        queue.Steps.IsDefault ? [] : [.. queue.Steps.Select(MessagesOf)];

    private static ImmutableArray<(string?, Message)> MessagesOf(ImmutableArray<QueuedMessage> step) =>
        step.IsDefault ? [] : [.. step.Select(queued => (OptionalId(queued?.Id), Given(queued?.Message)))];

    private static Message Given(Message? message) => message ?? throw Invalid("A message is null.");

    private static string? OptionalId(string? id) => id is null ? null : Id(id);

    private static string Id(string id) => Routes.Checked("message id", id);

    private static RefusedException Invalid(string detail) => new(new Refused(RefusalReason.Invalid, detail));

    private HttpRequestMessage RequestFor(Command command)
    {
        var to = Routes.Of(command.To);
        return command switch
        {
            OpenMessage open => Post(new OpenMessagePacket(OptionalId(open.Id), Given(open.Message))),
            UpdateMessage update => Post(new UpdateMessagePacket(Id(update.Id), Given(update.Message))),
            CloseMessage close => Post(new CloseMessagePacket(Id(close.Id))),
            CloseAllMessages => Post(new CloseAllMessagesPacket()),
            EnqueueSteps queue => Post(new OpenQueuePacket(Routes.Checked("channel name", queue.Channel), StepsOf(queue))),
            ClearQueue clear => link.Request(HttpMethod.Delete, Channels(clear.Channel)),
            StopQueue stop => link.Request(HttpMethod.Delete, $"{Channels(stop.Channel)}?stop=true"),
            JoinGroup join => link.Request(HttpMethod.Put, Member(join.Group)),
            LeaveGroup leave => link.Request(HttpMethod.Delete, Member(leave.Group)),
            ErasePlayer => link.Request(HttpMethod.Delete, $"{to}?confirm={Uri.EscapeDataString(command.To.Id)}"),
            _ => throw Invalid($"{command.GetType().Name} is not a command that the server knows."),
        };

        string Channels(string? name) => name is null ? $"{to}/channels" : $"{to}/channels/{Routes.Part("channel name", name)}";

        string Member(string group) => $"{Routes.Of(Audience.Group(group))}/members/{Routes.Part("player id", command.To.Id)}";

        HttpRequestMessage Post(Packet packet)
        {
            var request = link.Request(HttpMethod.Post, $"{to}/packets");
            request.Content = new ByteArrayContent(PacketCodec.Write(packet));
            request.Content.Headers.ContentType = new MediaTypeHeaderValue(PacketCodec.MediaType);
            return request;
        }
    }
}
