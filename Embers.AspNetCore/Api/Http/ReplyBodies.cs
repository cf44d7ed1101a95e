using System.Collections.Immutable;
using System.Text.Json.Serialization;
using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>Something that could not be used as it was written.</summary>
/// <param name="Offset">Where it starts in the markup, in UTF-16 units; null if it is not about the message's content.</param>
/// <param name="Message">What is wrong.</param>
internal sealed record WarningBody(int? Offset, string Message)
{
    /// <summary>In a queue: the id of the message that it is about.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Id { get; init; }

    /// <summary>The warnings about each of a command's messages, then those about its other fields, then the engine's.</summary>
    public static WarningBody[] Of(Command command, Accepted reply, IReadOnlyList<FieldWarning> ofFields)
    {
        var warnings = new List<WarningBody>();
        var queuedIds = reply.Ids.IsEmpty ? null : reply.Ids.SelectMany(step => step).ToList();
        var number = 0;
        foreach (var message in command.Messages())
        {
            var id = queuedIds?.ElementAtOrDefault(number);
            foreach (var warning in message.Warnings)
            {
                warnings.Add(new WarningBody(warning.Offset, warning.Message) { Id = id });
            }

            number++;
        }

        foreach (var warning in ofFields)
        {
            var id = warning.Message is { } about ? queuedIds?.ElementAtOrDefault(about) : null;
            warnings.Add(new WarningBody(null, warning.Text) { Id = id });
        }

        foreach (var warning in reply.Warnings)
        {
            warnings.Add(new WarningBody(null, warning));
        }

        return [.. warnings];
    }
}

/// <summary>A message that is on disk.</summary>
/// <param name="Id">The message's id.</param>
/// <param name="Sending">For a message that was opened: what tells it from every other with its id.</param>
/// <param name="Warnings">What could not be used as it was written.</param>
internal sealed record MessageReply(string Id, string? Sending, WarningBody[] Warnings);

/// <summary>Steps that are on disk, with the id and the sending of each message.</summary>
internal sealed record StepsReply(
    ImmutableArray<ImmutableArray<string>> Ids, ImmutableArray<ImmutableArray<string?>> Sendings, WarningBody[] Warnings);

/// <summary>What came of each packet, in order.</summary>
internal sealed record PacketsReply(List<PacketResult> Results);

/// <summary>The id that a packet opened, updated or closed, or the ids that it queued.</summary>
internal sealed record PacketResult(
    string? Id,
    ImmutableArray<ImmutableArray<string>> Ids,
    string? Sending,
    ImmutableArray<ImmutableArray<string?>> Sendings,
    WarningBody[] Warnings);

/// <summary>A token that opens one player's screen at /v1/view.</summary>
internal sealed record TokenReply(string Token, DateTime ExpiresAt);

/// <summary>The answer of a server that is well.</summary>
internal sealed record HealthReply(string Status);
