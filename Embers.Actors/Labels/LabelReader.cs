using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Counts the messages of a label.</summary>
internal static class LabelReader
{
    public static async Task<LabelCounts> CountAsync(Database database, string label, CancellationToken cancellationToken)
    {
        await Ledger.CatchUpAsync(database, cancellationToken);
        var tallies = await LabelledMessages.CountAsync(database, label, cancellationToken);
        var outcomes = new EndingCounts(
            With(NoticeKind.Answered), With(NoticeKind.Expired), With(NoticeKind.Closed), With(NoticeKind.Dropped));
        var states = new StateCounts(
            Waiting: With(null),
            Showing: With(NoticeKind.Shown) + With(NoticeKind.Resumed),
            Paused: With(NoticeKind.Held),
            Ended: outcomes.Answered + outcomes.Expired + outcomes.Closed + outcomes.Dropped);
        var choices = tallies.Where(tally => tally.Choice is not null)
            .GroupBy(tally => tally.Choice!)
            .ToDictionary(choice => choice.Key, Sum);
        return new LabelCounts(Sum(tallies), states, outcomes, choices, Sum(tallies.Where(tally => tally.WasWatched)));

        long With(NoticeKind? last) => Sum(tallies.Where(tally => tally.Last == last));
    }

    private static long Sum(IEnumerable<LabelTally> tallies) => tallies.Sum(tally => tally.Count);
}
