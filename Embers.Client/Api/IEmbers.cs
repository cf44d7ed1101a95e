using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// The engine, whether it runs in this process, in a cluster or across HTTP. Most code starts from
/// <c>Player(id)</c>, <c>Group(name)</c> or <c>Everyone</c>, which stand on these members.
/// </summary>
public interface IEmbers
{
    /// <summary>
    /// Carries out a command. It gets a key if it has none, and is retried while the engine is unavailable.
    /// Commands to one audience take effect in the order of the calls, whether or not each is awaited.
    /// </summary>
    Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken = default);

    /// <summary>What a player sees now or, at another instant, saw or will see if nothing else is sent.</summary>
    /// <exception cref="RefusedException">The id is malformed, or the log cannot be read.</exception>
    Task<Screen> GetScreenAsync(string player, DateTimeOffset? at = null, CancellationToken cancellationToken = default);

    /// <summary>
    /// The player's screen, and then each change. A slow reader skips to the newest. The reader counts as a viewer.
    /// </summary>
    IAsyncEnumerable<Screen> WatchAsync(string player, CancellationToken cancellationToken = default);

    /// <summary>As <see cref="WatchAsync"/>, but not as a viewer: no play session starts, and no waiting step runs.</summary>
    IAsyncEnumerable<Screen> FollowAsync(string player, CancellationToken cancellationToken = default);

    /// <summary>Where a message stands: waiting, showing, paused, or ended and how.</summary>
    /// <param name="read">Which message.</param>
    /// <param name="wait">How long to wait for it to end, at most. After that the answer is where it stands.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="RefusedException">No such message is in the event log, or the log cannot be read.</exception>
    Task<Outcome> GetOutcomeAsync(GetOutcome read, TimeSpan wait = default, CancellationToken cancellationToken = default);

    /// <summary>A channel's newest checkpoint and how its question stands, or null if it has none.</summary>
    /// <exception cref="RefusedException">An id is malformed, or the event log cannot be read.</exception>
    Task<Checkpoint?> GetCheckpointAsync(Audience to, string channel, CancellationToken cancellationToken = default);

    /// <summary>How the messages with a label stand, over all players and groups.</summary>
    /// <exception cref="RefusedException">The label is malformed, or the event log cannot be read.</exception>
    Task<LabelCounts> CountLabelAsync(string label, CancellationToken cancellationToken = default);

    /// <summary>
    /// Closes every message with a label that waits or shows, and gives how many there were. Once begun, it is finished even if
    /// the caller or the server is lost.
    /// </summary>
    /// <exception cref="RefusedException">The label is malformed, or some audiences cannot be reached yet.</exception>
    Task<long> TakeBackLabelAsync(string label, CancellationToken cancellationToken = default);

    /// <summary>The channels of a player or group that are not idle, by name.</summary>
    /// <exception cref="RefusedException">The id is malformed, or the event log cannot be read.</exception>
    Task<ImmutableArray<ChannelStatus>> GetChannelsAsync(Audience to, CancellationToken cancellationToken = default);

    /// <summary>One page of the feed. <c>SubscribeAsync</c> reads page after page.</summary>
    /// <exception cref="RefusedException">The cursor is malformed or pruned, or the event log cannot be read.</exception>
    Task<FeedPage> ReadFeedAsync(FeedQuery query, CancellationToken cancellationToken = default);
}
