using System.Collections.Immutable;
using System.Text.Json.Serialization;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>Something that could not be used as it was written.</summary>
/// <param name="Offset">Where it starts in the markup, in UTF-16 units; null if it is not about the message's content.</param>
/// <param name="Message">What is wrong.</param>
internal sealed record WarningBody(int? Offset, string Message)
{
    /// <summary>In a queue: the id of the message that it is about.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Id { get; init; }

    public static IEnumerable<WarningBody> Of(Message message) =>
        message.Warnings.Select(warning => new WarningBody(warning.Offset, warning.Message));

    public static IEnumerable<WarningBody> Of(Accepted reply) => reply.Warnings.Select(warning => new WarningBody(null, warning));

    /// <summary>The warnings about a queue's messages, which come in the order of its ids, and then the engine's.</summary>
    public static IEnumerable<WarningBody> Of(Accepted reply, IEnumerable<IEnumerable<WarningBody>> ofEachMessage) =>
        reply.Ids.SelectMany(step => step)
            .Zip(ofEachMessage, (id, warnings) => warnings.Select(warning => warning with { Id = id }))
            .SelectMany(warnings => warnings)
            .Concat(Of(reply));
}

/// <summary>A message that is on disk and showing.</summary>
internal sealed record MessageReply(string Id, WarningBody[] Warnings);

/// <summary>Steps that are on disk, with the ids of their messages.</summary>
internal sealed record StepsReply(ImmutableArray<ImmutableArray<string>> Ids, WarningBody[] Warnings);

/// <summary>What came of each packet, in order.</summary>
internal sealed record PacketsReply(List<PacketResult> Results);

/// <summary>The id that a packet opened, updated or closed, or the ids that it queued.</summary>
internal sealed record PacketResult(string? Id, ImmutableArray<ImmutableArray<string>> Ids, WarningBody[] Warnings);

/// <summary>A token that opens one player's screen at /v1/view.</summary>
internal sealed record TokenReply(string Token, DateTime ExpiresAt);

/// <summary>The answer of a server that is well.</summary>
internal sealed record HealthReply(string Status);
