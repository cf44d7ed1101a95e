using Embers.Text;

namespace Embers.Actors;

/// <summary>Asks for the <see cref="LabelCounts"/> of a label.</summary>
public sealed record GetLabel(string Label) : IRequest
{
    Audience IRequest.To => Audience.Everyone;
}

/// <summary>How the messages with a label stand. A group's message counts as one, and a pruned ending does not count.</summary>
/// <param name="Total">How many there are.</param>
/// <param name="States">How many are in each state.</param>
/// <param name="Outcomes">Of those that have ended: how many did so in each way.</param>
/// <param name="Choices">How many ended with each choice.</param>
/// <param name="Watched">How many ended after a viewer had been ready for them.</param>
public sealed record LabelCounts(
    long Total,
    StateCounts States,
    EndingCounts Outcomes,
    IReadOnlyDictionary<string, long> Choices,
    long Watched);

/// <summary>A count for each <see cref="MessageState"/>.</summary>
public sealed record StateCounts(long Waiting, long Showing, long Paused, long Ended);

/// <summary>A count for each <see cref="Ending"/>.</summary>
public sealed record EndingCounts(long Answered, long Expired, long Closed, long Dropped);
