using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>How a vote stands, as one player sees it.</summary>
/// <param name="Counts">The votes for each of the message's <see cref="Message.Choices"/>, in their order.</param>
/// <param name="OwnChoice">The id of the choice that this player has voted for. After that, the message takes no input.</param>
public sealed record VoteTally(ImmutableArray<int> Counts, string? OwnChoice = null)
{
    /// <summary>Tallies are equal when their counts and own choices are.</summary>
    public bool Equals(VoteTally? other) =>
        other is not null && OwnChoice == other.OwnChoice && Counts.AsSpan().SequenceEqual(other.Counts.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(OwnChoice, Counts.AsSpan().Length);
}
