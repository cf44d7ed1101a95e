using System.Collections.Immutable;

namespace Embers.Persistence;

/// <summary>An idempotency key that outlives an erase, with the reply to its command and none of the command's text.</summary>
/// <param name="Hash">A hash of the key.</param>
/// <param name="Fingerprint">A hash of the command.</param>
/// <param name="At">When the command was carried out.</param>
internal sealed record KeptKey(UInt128 Hash, uint Fingerprint, DateTimeOffset At)
{
    public string? Id { get; init; }

    public ImmutableArray<ImmutableArray<string>> Ids { get; init; } = [];

    /// <summary>The sending of the command's first message, or 0.</summary>
    public long Sending { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];
}
