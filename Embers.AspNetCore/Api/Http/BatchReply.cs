using System.Collections.Immutable;
using System.Text.Json.Serialization;
using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>What came of each command of a batch, in order.</summary>
internal sealed record BatchReply(BatchResult[] Results);

/// <summary>What came of one command. A command that names several players has a result for each.</summary>
/// <param name="Index">Its place among the results, from 0.</param>
/// <param name="Status">200 if it is on disk, 425 if it was not tried (send it again), or else its refusal's status.</param>
internal sealed record BatchResult(int Index, int Status)
{
    /// <summary>Which of the command's players it is for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Player { get; init; }

    /// <summary>The id of the message that was opened, updated or closed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Id { get; init; }

    /// <summary>The ids of the messages that were queued.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ImmutableArray<string>>? Ids { get; init; }

    /// <summary>For a message that was opened: what tells it from every other with its id.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Sending { get; init; }

    /// <summary>The same for each of the ids.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ImmutableArray<string?>>? Sendings { get; init; }

    /// <summary>What could not be used as it was written.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WarningBody[]? Warnings { get; init; }

    /// <summary>The kind of cause of a refusal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RefusalReason? Reason { get; init; }

    /// <summary>One sentence on why it was refused or not tried.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detail { get; init; }

    /// <summary>With the reason questionChanged: how the question that was asked before stands.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OutcomeBody? Outcome { get; init; }

    public static BatchResult Of(BatchEntry entry) => entry.Reply switch
    {
        Accepted done => new(entry.Index, StatusCodes.Status200OK)
        {
            Player = entry.NamedPlayer,
            Id = done.Id,
            Ids = done.Ids.IsEmpty ? null : done.Ids,
            Sending = done.Sending,
            Sendings = done.Sendings.IsEmpty ? null : done.Sendings,
            Warnings = WarningBody.Of(entry.Command!, done, entry.Warnings) is { Length: > 0 } warnings ? warnings : null,
        },
        Refused refusal => new(entry.Index, Problem.Of(refusal).Status)
        {
            Player = entry.NamedPlayer,
            Reason = refusal.Reason,
            Detail = refusal.Detail,
            Outcome = Problem.Of(refusal).Outcome,
        },
        _ => new(entry.Index, HttpNames.NotTried)
        {
            Player = entry.NamedPlayer,
            Detail = "It was not tried, to keep it behind an earlier command to its audience. Send it again.",
        },
    };
}
