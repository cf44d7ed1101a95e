using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>
/// Searches one player's logs from the newest back, a bounded amount to a request. The answer says where to go on from.
/// </summary>
internal static class MessageFinder
{
    private const int EventsPerRequest = 20_000;
    private const int Enough = 200;

    // What finding the start of a span is reckoned to cost, so that a search through empty spans ends too.
    private const int EventsPerSeek = 100;

    public static async Task<object> FindAsync(ScreenReader reader, string text, bool onlyProblems, DateTimeOffset? before)
    {
        var end = before ?? reader.Now.AddMilliseconds(1);
        var length = TimeSpan.FromMinutes(1);
        var found = new List<Bar>();
        string? problem = null;
        var read = 0L;
        while (read < EventsPerRequest && found.Count < Enough)
        {
            // A pruned log may start with messages, and have no event before this.
            var isPastFirstEvent = await reader.PreviousAsync(end) is null;
            if (isPastFirstEvent && (reader.Extent == LogExtent.Whole || end <= reader.Extent.From))
            {
                return new { messages = found, before = (long?)null, problem };
            }

            var from = Schedule.Instant(!isPastFirstEvent && end - reader.Extent.From > length ? end - length : reader.Extent.From);
            var timeline = new Timeline(reader, from, end.AddMilliseconds(-1), new Muting([]))
            {
                Wanted = text,
                JudgesSight = onlyProblems,
            };
            var isRead = await timeline.ReadAsync();
            read += EventsPerSeek + timeline.Events;
            if (isRead)
            {
                found.AddRange(timeline.Messages.Where(bar => !onlyProblems || HasProblem(bar)).Reverse());
                end = from;
                length *= timeline.Events < 1000 ? 3 : 1;
                problem ??= timeline.Problem;
            }
            else if (length > TimeSpan.FromMilliseconds(1))
            {
                length = TimeSpan.FromMilliseconds(Math.Max(1, (long)length.TotalMilliseconds / 8));

                // A request that got nowhere would only be asked again.
                read -= timeline.Events;
            }
            else
            {
                end = from;
                problem = $"There are too many events at {Wording.Instant(from)} to search.";
            }
        }

        return new { messages = found, before = (long?)end.Ms(), problem };
    }

    private static bool HasProblem(Bar bar) =>
        bar.Fate == "dropped" || bar.Unseen || bar.Warnings > 0 || bar.Sight is not (null or "shown");
}
