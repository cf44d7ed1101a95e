using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Where the newest message with an id stands. The audience's actor knows the messages that have not ended. An ending is read
/// from the event log, so it is told only once it is on disk.
/// </summary>
internal static class OutcomeReader
{
    /// <exception cref="RefusedException">There is no such message, or its audience cannot be reached.</exception>
    public static async Task<Outcome> ReadAsync(Node node, GetOutcome read, TimeSpan wait, CancellationToken cancellationToken)
    {
        var started = node.Timers.GetTimestamp();
        while (true)
        {
            var outcome = await node.ReadAsync<Outcome>(read, cancellationToken);
            var left = wait == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : wait - node.Timers.GetElapsedTime(started);
            if (outcome.State == MessageState.Ended || left <= TimeSpan.Zero)
            {
                return outcome;
            }

            // The audience is asked again now and then, in case its node has been lost.
            var longest = node.Settings.Retries.AttemptTimeout * 0.9;
            using var patience = new TimeLimit(left < longest ? left : longest, node.Timers, cancellationToken);
            Task ending = node.AskAsync(new AwaitEnding(read.To, read.Id), patience.Token);
            await ending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>If several messages have the id, the one that is furthest along counts, as it does for a command.</summary>
    public static MessageState? Standing(List<EntityState> states, string id)
    {
        if (states.Exists(state => state.Find(id) is not null))
        {
            return MessageState.Showing;
        }

        if (states.Exists(state => state.FindStarted(id, state.At) is not null))
        {
            return MessageState.Paused;
        }

        return states.Exists(state => state.Holds(id)) ? MessageState.Waiting : null;
    }

    /// <summary>The outcome of a message that its audience no longer holds.</summary>
    public static async Task<Outcome> EndingAsync(Node node, EntityState audience, GetOutcome read)
    {
        var mention = await LastMention.FindAsync(node.Log, audience, read.Id, node.Stopping)
            ?? throw new RefusedException(new Refused(RefusalReason.NotFound, $"No message '{read.Id}' was sent to {read.To}."));

        // A channel of format 1 may have left its audience's list without writing how its messages ended.
        await node.ReadAsync<Woken>(new Wake(read.To, mention.Entity.Channel));
        return await LastMention.EndingAsync(node.Log, mention, read.Id, node.Stopping) is var (turn, at)
            ? OutcomeOf(turn, at)
            : await node.ReadAsync<Outcome>(read);
    }

    private static Outcome OutcomeOf(Turn turn, DateTimeOffset at) => new(MessageState.Ended)
    {
        Ending = turn.Kind switch
        {
            TurnKind.Answered => Ending.Answered,
            TurnKind.Expired => Ending.Expired,
            TurnKind.Dropped => Ending.Dropped,
            _ => Ending.Closed,
        },
        Choice = turn.Choice,
        By = turn.By,
        At = at,
    };
}
