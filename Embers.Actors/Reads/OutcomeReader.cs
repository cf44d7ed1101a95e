using System.Diagnostics;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Where the newest message with an id stands. An ending is told only once it is on disk, since until then a command could still
/// come before it.
/// </summary>
internal static class OutcomeReader
{
    private static readonly TimeSpan AfterFailure = TimeSpan.FromMilliseconds(100);

    /// <exception cref="RefusedException">There is no such message, or its entity cannot be reached.</exception>
    public static async Task<Outcome> ReadAsync(Node node, GetOutcome read, TimeSpan wait, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            var (outcome, holder) = await FindAsync(node, read, cancellationToken);
            var left = wait == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : wait - Stopwatch.GetElapsedTime(started);
            if (outcome.State == MessageState.Ended || left <= TimeSpan.Zero)
            {
                return outcome;
            }

            await AwaitEndingAsync(node, holder, read.Id, left, cancellationToken);
        }
    }

    /// <summary>
    /// Returns when the message may have ended. The entity is asked again now and then, in case it has been lost.
    /// </summary>
    private static async Task AwaitEndingAsync(
        Node node, EntityId holder, string id, TimeSpan left, CancellationToken cancellationToken)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var longest = node.Settings.Retries.AttemptTimeout * 0.9;
        patience.CancelAfter(left < longest ? left : longest);
        try
        {
            if (await node.AskAsync(holder, new AwaitEnding(id), patience.Token) is Refused)
            {
                await Task.Delay(AfterFailure, patience.Token);
            }
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            // The caller reads where the message stands.
        }
    }

    private static async Task<(Outcome Outcome, EntityId Holder)> FindAsync(Node node, GetOutcome read, CancellationToken token)
    {
        for (var attempt = 0; attempt < 3; attempt++)
        {
            var states = await LiveStates.WithChannelsAsync(node, read.To, token);
            if (Standing(states, read.Id) is var (state, holder))
            {
                return (new Outcome(state), holder);
            }

            await WakeOverdueAsync(node, states, token);
            var mention = await LastMention.FindAsync(node.Log, states[0], read.Id, token)
                ?? throw new RefusedException(
                    new Refused(RefusalReason.NotFound, $"No message '{read.Id}' was sent to {read.To}."));
            if (await LastMention.EndingAsync(node.Log, mention, read.Id, token) is var (turn, at))
            {
                return (OutcomeOf(turn, at), mention.Entity);
            }

            // Its end has fallen due, or a close-all has made it void, and its entity has yet to write that.
            if (await WakeAsync(node, mention.Entity, states[0], token) is Refused refused)
            {
                throw new RefusedException(refused);
            }
        }

        throw new RefusedException(new Refused(RefusalReason.Unavailable, $"The end of '{read.Id}' is not yet on disk."));
    }

    /// <summary>Of several messages with the id, the last to end may be one whose sleeping log has yet to write that.</summary>
    private static async Task WakeOverdueAsync(Node node, List<EntityState> states, CancellationToken token)
    {
        foreach (var state in states.Where(state => state.Sequence > 0))
        {
            if (await node.Log.LastSequenceAsync(state.Id.ToString(), token) < state.Sequence)
            {
                await node.AskAsync(state.Id, new Wake(), token);
            }
        }
    }

    private static Task<object> WakeAsync(Node node, EntityId entity, EntityState audience, CancellationToken token) =>
        entity.Channel is not null && audience.ClosedAllAt is { } at
            ? node.AskAsync(entity, new RaiseEpoch(audience.Epoch, at), token)
            : node.AskAsync(entity, new Wake(), token);

    /// <summary>If several messages have the id, the one that is furthest along counts, as it does for a command.</summary>
    private static (MessageState State, EntityId Holder)? Standing(List<EntityState> states, string id)
    {
        if (states.Find(state => state.Find(id) is not null) is { } showing)
        {
            return (MessageState.Showing, showing.Id);
        }

        if (states.Find(state => state.FindStarted(id, state.At) is not null) is { } held)
        {
            return (MessageState.Paused, held.Id);
        }

        return states.Find(state => state.Holds(id)) is { } waiting ? (MessageState.Waiting, waiting.Id) : null;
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
