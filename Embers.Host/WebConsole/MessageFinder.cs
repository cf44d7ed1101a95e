using Embers.Persistence;

namespace Embers.Host;

/// <summary>
/// Searches a player's log from the newest back, a bounded stretch to a request. The answer says where to go on from.
/// </summary>
internal static class MessageFinder
{
    private const int EventsPerRequest = 20_000;
    private const int Enough = 200;

    // What finding the start of a stretch is reckoned to cost, so that a search through empty stretches ends too.
    private const int EventsPerSeek = 100;

    public static async Task<object> FindAsync(PlayerReader reader, string text, bool onlyProblems, DateTimeOffset? before)
    {
        var end = before ?? reader.Now.AddMilliseconds(1);
        var length = TimeSpan.FromMinutes(1);
        var found = new List<Bar>();
        var problem = (string?)null;
        var isDone = false;
        var read = 0L;
        while (read < EventsPerRequest && found.Count < Enough && !(isDone = await reader.PreviousAsync(end) is null))
        {
            read += EventsPerSeek;
            var from = Schedule.Instant(end - reader.Extent.From > length ? end - length : reader.Extent.From);
            if (await Timeline.ReadAsync(reader, from, end.AddMilliseconds(-1)) is { } timeline)
            {
                var bars = timeline.Messages.Where(bar => bar.SentAt >= from.Ms() && bar.Holds(text));
                found.AddRange(
                    bars.Where(bar => !onlyProblems || bar.Fate == "dropped" || bar.Unseen || bar.Warnings > 0).Reverse());
                end = from;
                length *= timeline.Events < 1000 ? 3 : 1;
                read += timeline.Events;
                problem ??= timeline.Problem;
            }
            else if (length > TimeSpan.FromMilliseconds(1))
            {
                length = TimeSpan.FromMilliseconds(Math.Max(1, (long)length.TotalMilliseconds / 8));
            }
            else
            {
                end = from;
                problem = $"There are too many events at {Wording.Instant(from)} to search.";
            }
        }

        return new { messages = found, before = isDone ? null : (long?)end.Ms(), problem };
    }
}
