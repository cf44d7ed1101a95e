using System.Runtime.CompilerServices;
using Akka;
using Akka.Actor;
using Akka.Streams.Dsl;

namespace Embers.Actors;

/// <summary>The feed, for a game that uses Akka.Streams.</summary>
public static class EmbersStreams
{
    private static readonly TimeSpan LongPoll = TimeSpan.FromSeconds(5);

    /// <summary>
    /// The events after the query's cursor, as fast as the stream takes them. It outlasts restarts and failovers, and fails with
    /// a <see cref="RefusedException"/> if the cursor is malformed or pruned.
    /// </summary>
    /// <param name="gateway">The actor that takes commands, in this process or as a cluster's proxy.</param>
    /// <param name="query">Where to start, and which events. The default is all of them, from the oldest.</param>
    public static Source<FeedEvent, NotUsed> Feed(IActorRef gateway, FeedQuery? query = null)
    {
        ArgumentNullException.ThrowIfNull(gateway);
        return Source.From(() => ReadAsync(gateway, query ?? new FeedQuery()));
    }

    private static async IAsyncEnumerable<FeedEvent> ReadAsync(
        IActorRef gateway, FeedQuery query, [EnumeratorCancellation] CancellationToken stop = default)
    {
        // The first read does not wait, so that "now" is fixed at once and not again after a failure.
        var next = query with { Wait = TimeSpan.Zero };
        while (true)
        {
            var page = await Waiting.UntilAnsweredAsync(() => AskAsync(gateway, next, stop), TimeProvider.System, stop)
                .ConfigureAwait(false);
            foreach (var found in page.Events)
            {
                yield return found;
            }

            next = query with { After = page.Next, Wait = LongPoll };
        }
    }

    private static async Task<FeedPage> AskAsync(IActorRef gateway, FeedQuery query, CancellationToken stop)
    {
        try
        {
            var answer = await gateway.Ask<object>(query, 3 * LongPoll, stop).ConfigureAwait(false);
            return answer as FeedPage ?? throw new RefusedException((Refused)answer);
        }
        catch (AskTimeoutException)
        {
            throw new RefusedException(new Refused(RefusalReason.Unavailable, "The feed did not answer in time."));
        }
    }
}
