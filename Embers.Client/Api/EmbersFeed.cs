using System.Runtime.CompilerServices;

namespace Embers.Actors;

/// <summary>The feed as a stream: what happened, over all players and groups, in order.</summary>
public static class EmbersFeed
{
    /// <summary>Each event after a cursor, once, and then each new one. It carries on through restarts of the server.</summary>
    /// <param name="embers">The engine.</param>
    /// <param name="cursor">
    /// The <see cref="FeedEvent.Cursor"/> of the last event that you handled, <see cref="FeedQuery.Now"/>, or null for the
    /// oldest.
    /// </param>
    /// <param name="cancellationToken">Ends the stream.</param>
    /// <exception cref="RefusedException">The cursor is malformed or pruned.</exception>
    public static IAsyncEnumerable<FeedEvent> SubscribeAsync(
        this IEmbers embers,
        string? cursor,
        CancellationToken cancellationToken = default) =>
        embers.SubscribeAsync(new FeedQuery { After = cursor }, cancellationToken);

    /// <summary>
    /// Each event that a query picks, once, and then each new one. It carries on through restarts of the server.
    /// </summary>
    /// <exception cref="RefusedException">The cursor is malformed or pruned.</exception>
    public static async IAsyncEnumerable<FeedEvent> SubscribeAsync(
        this IEmbers embers,
        FeedQuery query,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        // The first read does not wait. It turns "now" into a cursor, so that a poll which fails cannot move the start.
        var next = query with { Wait = TimeSpan.Zero };
        while (true)
        {
            var page = await Waiting.UntilAnsweredAsync(ReadAsync, IHasTimers.Of(embers), cancellationToken).ConfigureAwait(false);
            foreach (var happened in page.Events)
            {
                yield return happened;
            }

            next = query with { After = page.Next, Wait = Waiting.Poll };
        }

        Task<FeedPage> ReadAsync() => embers.ReadFeedAsync(next, cancellationToken);
    }
}
