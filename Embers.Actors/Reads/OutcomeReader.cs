using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>A message that was sent before: how it stands, and a hash of its wording.</summary>
internal sealed record Earlier(Outcome Outcome, uint Wording);

/// <summary>
/// Where a message stands. The audience's actor knows the messages that have not ended. An ending is read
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

            // It keeps to this sending, whatever is sent under the id later.
            read = read with { Sending = outcome.Sending };
            var awaited = new AwaitEnding(read.To, read.Id, Origin.SendingNamed(read.Sending));

            // The audience is asked again now and then, in case its node has been lost.
            var longest = node.Settings.Retries.AttemptTimeout * 0.9;
            using var patience = new TimeLimit(left < longest ? left : longest, node.Timers, cancellationToken);
            Task ending = node.AskAsync(awaited, patience.Token);
            await ending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public static async Task<Checkpoint?> CheckpointAsync(Node node, GetCheckpoint read, CancellationToken cancellationToken) =>
        await node.AskAsync(read, cancellationToken) switch
        {
            Refused { Reason: RefusalReason.NotFound } => null,
            Refused refusal => throw new RefusedException(refusal),
            var answer => (Checkpoint)answer,
        };

    /// <summary>The outcome of a message that its audience no longer holds.</summary>
    public static async Task<Outcome> EndingAsync(Node node, EntityState audience, MessageRef wanted)
    {
        var finder = new EndingFinder(node.Log, wanted, node.Stopping);
        var to = audience.Id.Audience;
        var mention = await finder.LastMentionAsync(audience) ?? throw NeverSent(to, wanted);
        if (finder.NoticedIn(mention) is { } noticed)
        {
            return OutcomeOf(noticed);
        }

        // A channel of format 1 may have left its audience's list without writing how its messages ended.
        await node.ReadAsync<Woken>(new Wake(to, mention.Entity.Channel));
        return OutcomeOf(await finder.FoldedFromAsync(mention) ?? throw NeverSent(to, wanted));
    }

    /// <summary>The same with the message's wording, or null if there is none. It asks nothing of the audience's actor.</summary>
    public static async Task<Earlier?> EarlierAsync(Node node, EntityState audience, MessageRef wanted)
    {
        var finder = new EndingFinder(node.Log, wanted, node.Stopping);
        if (await finder.LastMentionAsync(audience) is not { } mention)
        {
            return null;
        }

        // A kept ending has no event in the log to fold.
        if (finder.NoticedIn(mention) is { } noticed && (noticed.Notice.Origin.Question != 0 || mention.Sequence == 0))
        {
            return new Earlier(OutcomeOf(noticed), noticed.Notice.Origin.Question);
        }

        return await finder.FoldedFromAsync(mention) is { } folded
            ? new Earlier(OutcomeOf(folded), Fingerprint.OfWording(folded.Message!))
            : null;
    }

    private static RefusedException NeverSent(Audience to, MessageRef wanted)
    {
        var sending = wanted.Sending == 0 ? "" : $" as the sending {Origin.NameOf(wanted.Sending)}";
        return new RefusedException(new Refused(RefusalReason.NotFound, $"No message '{wanted.Id}' was sent to {to}{sending}."));
    }

    private static Outcome OutcomeOf(FoundEnding found) => new(MessageState.Ended)
    {
        Sending = Origin.NameOf(found.Notice.Origin.Sending),
        Ending = found.Notice.Kind switch
        {
            NoticeKind.Answered => Ending.Answered,
            NoticeKind.Expired => Ending.Expired,
            NoticeKind.Dropped => Ending.Dropped,
            _ => Ending.Closed,
        },
        Choice = Notices.ChoiceIn(found.Event),
        By = (found.Event as PlayerAnswer)?.By,
        Text = (found.Event as PlayerAnswer)?.Text,
        Votes = found.Notice.Votes,
        Watched = found.Notice.WasWatched,
        At = found.Event.At,
    };
}
