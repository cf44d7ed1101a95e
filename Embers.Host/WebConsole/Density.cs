using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>
/// How busy each log was along a span. A count is the difference of two sequence numbers, so it costs a seek, however large.
/// </summary>
internal static class Density
{
    private const int Columns = 96;
    private const int MostLanes = 8;
    private const int MostLogs = 256;

    public static async Task<(Lane[] Lanes, int LeftOut)> ReadAsync(PlayerReader reader, DateTimeOffset from, DateTimeOffset to)
    {
        Task<AudienceHistory> HistoryAsync(Audience audience) =>
            AudienceHistory.ReadAsync(reader.Log.Source, reader.Extent, audience, reader.Stop);
        async Task<long> EventsByAsync(EntityId log, DateTimeOffset at) =>
            (await reader.Log.Source.WrittenStateAsync(log, Schedule.Later(at, reader.Extent.From), reader.Stop)).Sequence;

        var own = await HistoryAsync(Audience.Player(reader.Player));
        var logs = own.Logs.ToList();
        foreach (var group in own.Groups)
        {
            logs.AddRange((await HistoryAsync(Audience.Group(group))).Logs);
        }

        List<(EntityId Log, long Before, long Events)> busy = [];
        foreach (var log in logs.Take(MostLogs))
        {
            var before = await EventsByAsync(log, from.AddMilliseconds(-1));
            busy.Add((log, before, await EventsByAsync(log, to) - before));
        }

        List<Lane> lanes = [];
        foreach (
            var (log, before, _) in busy.Where(each => each.Events > 0).OrderByDescending(each => each.Events).Take(MostLanes))
        {
            var counts = new long[Columns];
            var sum = before;
            for (var i = 0; i < Columns; i++)
            {
                sum += counts[i] = await EventsByAsync(log, from + ((to - from) * (i + 1) / Columns)) - sum;
            }

            lanes.Add(new(log.Group, log.Channel, counts));
        }

        return ([.. lanes], busy.Count(each => each.Events > 0) - lanes.Count + Math.Max(0, logs.Count - MostLogs));
    }
}
