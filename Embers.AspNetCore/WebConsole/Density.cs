using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>
/// How busy each log was along a span. A count is the difference of two sequence numbers, so it costs a seek, however large.
/// </summary>
internal static class Density
{
    private const int Columns = 96;
    private const int MostStrips = 8;
    private const int MostLogs = 256;

    public static async Task<(Strip[] Strips, int LeftOut)> ReadAsync(ScreenReader reader, DateTimeOffset from, DateTimeOffset to)
    {
        var logs = await reader.Lives.LogsAsync(reader.Audience);
        List<(EntityId Log, long Before, long Events)> busy = [];
        foreach (var log in logs.Take(MostLogs))
        {
            var before = await EventsByAsync(reader, log, from.AddMilliseconds(-1));
            busy.Add((log, before, await EventsByAsync(reader, log, to) - before));
        }

        busy.RemoveAll(each => each.Events == 0);
        List<Strip> strips = [];
        foreach (var (log, before, _) in busy.OrderByDescending(each => each.Events).Take(MostStrips))
        {
            var counts = new long[Columns];
            var sum = before;
            for (var i = 0; i < Columns; i++)
            {
                counts[i] = await EventsByAsync(reader, log, from + ((to - from) * (i + 1) / Columns)) - sum;
                sum += counts[i];
            }

            strips.Add(new Strip(log.Group, log.Channel, counts));
        }

        return ([.. strips], busy.Count - strips.Count + Math.Max(0, logs.Count - MostLogs));
    }

    /// <summary>The number of events in a span, in the logs that are part of the screen at both its ends.</summary>
    public static async Task<long> CountAsync(
        ScreenReader reader, DateTimeOffset from, DateTimeOffset to, Func<EntityId, bool>? leavesOut = null)
    {
        await using var first = await reader.MergeAsync(from, leavesOut);
        await using var last = await reader.MergeAsync(to, leavesOut);
        return first.States.Join(
            last.States, state => state.Id, state => state.Id, (was, now) => now.Sequence - was.Sequence).Sum();
    }

    private static async Task<long> EventsByAsync(ScreenReader reader, EntityId log, DateTimeOffset at) =>
        (await reader.Log.Source.WrittenStateAsync(log, Schedule.Later(at, reader.Extent.From), reader.Stop)).Sequence;
}
