using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>One request's view of the logs behind a player's screen, or behind a group's part of its members' screens.</summary>
internal sealed record ScreenReader(
    SeenReplay Replay, PackHistory Packs, Audience Audience, LogExtent Extent, DateTimeOffset Now, CancellationToken Stop)
{
    public ReplayLog Log => Replay.Log;

    public LifeReader Lives { get; } = new(Replay.Log.Source, Extent, Now, Stop);

    public static async Task<ScreenReader> OpenAsync(SeenReplay replay, Audience audience, CancellationToken stop)
    {
        var extent = await replay.Log.ExtentAsync(audience, stop);
        return new ScreenReader(replay, await replay.HistoryAsync(stop), audience, extent, replay.Log.Now(extent), stop);
    }

    public IAsyncEnumerable<Stretch> StretchesAsync(TimeRange span, long mostEvents = long.MaxValue) =>
        new ScreenWalk(Log, Audience, Packs, Replay.Transform) { MostEvents = mostEvents, FollowsArguments = true }.OverAsync(span, Stop);

    /// <summary>The events from an instant on, with those that are still to come if nothing else is sent.</summary>
    public async Task<MergedLogs> MergeAsync(DateTimeOffset from, Func<EntityId, bool>? leavesOut = null)
    {
        var logs =
            new MergedLogs(Log.Source, Extent, Audience, Stop) { DueUntil = DateTimeOffset.MaxValue, LeavesOut = leavesOut };
        await logs.SeekAsync(Schedule.Later(Schedule.Instant(from), Extent.From));
        return logs;
    }

    /// <summary>The logs as they are once everything of an instant has happened.</summary>
    /// <exception cref="PrunedException">Nothing is known of that instant.</exception>
    public Task<MergedLogs> AtAsync(DateTimeOffset at) =>
        at < Extent.From ? throw new PrunedException(Extent.From) : MergeAsync(at.AddMilliseconds(1));

    /// <summary>The instant of the last event before this one, if the log has it.</summary>
    public async Task<DateTimeOffset?> PreviousAsync(DateTimeOffset at)
    {
        await using var logs = await MergeAsync(at);
        var last = logs.States.Max(state => state.At);
        return last > Extent.From && last < at ? last : null;
    }

    public async Task<List<ReplaySession>> SessionsAsync() => (await Lives.HistoryAsync(Audience)).Sessions();
}

internal static class ConsoleTime
{
    public static long Ms(this DateTimeOffset at) => at.ToUnixTimeMilliseconds();
}
