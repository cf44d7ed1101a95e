using System.Collections.Immutable;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>The votes on a message so far. A voter is a hash, so that no snapshot of a group names an erased player.</summary>
/// <param name="Choices">Each voter's choice, or the empty string for a prompt.</param>
/// <param name="Counts">How many have picked each choice.</param>
internal sealed record Ballots(ImmutableDictionary<long, string> Choices, ImmutableDictionary<string, int> Counts)
{
    public static Ballots None { get; } = new([], []);

    public static long VoterOf(string player, ShownMessage shown) =>
        (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(player.AsSpan()), shown.Origin.Sending);

    public Ballots With(long voter, string choice) =>
        new(Choices.SetItem(voter, choice), Counts.SetItem(choice, Counts.GetValueOrDefault(choice) + 1));

    /// <summary>The count of each choice of a message, in its order.</summary>
    public Dictionary<string, int> Tally(Message message) => message.Choices
        .DistinctBy(choice => choice.Id)
        .ToDictionary(choice => choice.Id, choice => Counts.GetValueOrDefault(choice.Id));

    /// <summary>The choice with most votes. A tie goes to the default, or else the first. With no votes only a default wins.</summary>
    public string? Winner(Message message)
    {
        var fallback = message.DefaultChoice?.Id;
        var tally = Tally(message);
        var most = tally.Values.DefaultIfEmpty().Max();
        var isFallback = most == 0 || (fallback is not null && tally[fallback] == most);
        return isFallback ? fallback : message.Choices.First(choice => tally[choice.Id] == most).Id;
    }
}
