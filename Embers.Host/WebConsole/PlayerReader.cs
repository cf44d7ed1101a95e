using Embers.Persistence;

namespace Embers.Host;

/// <summary>One request's view of one player's log.</summary>
internal sealed record PlayerReader(ReplayLog Log, string Player, LogExtent Extent, DateTimeOffset Now, CancellationToken Stop)
{
    /// <summary>The events from an instant on, with those that are still to come if nothing else is sent.</summary>
    public Task<PlayerFeed> FeedAsync(DateTimeOffset from) => Log.FeedAsync(Player, Extent, from, DateTimeOffset.MaxValue, Stop);

    /// <summary>The instant of the last event before this one, if the log has it.</summary>
    public async Task<DateTimeOffset?> PreviousAsync(DateTimeOffset at)
    {
        await using var feed = await FeedAsync(at);
        return feed.States.Max(state => state.At) is var last && last > Extent.From && last < at ? last : null;
    }

    public async Task<IEnumerable<SessionBar>> SessionsAsync() =>
        (await Log.SessionsAsync(Player, Stop)).Select(session => new SessionBar(
            session.Number, session.StartedAt.Ms(), (session.LastSeen ?? session.EndedAt)?.Ms(), session.LastSeen is not null));
}

internal static class ConsoleTime
{
    public static long Ms(this DateTimeOffset at) => at.ToUnixTimeMilliseconds();
}
