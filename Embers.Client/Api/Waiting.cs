using Embers.Text;

namespace Embers.Actors;

/// <summary>Waits that last as long as a player takes, and so must outlast a restart of the server.</summary>
internal static class Waiting
{
    /// <summary>One long poll: short enough for a proxy that ends idle requests after 30 seconds.</summary>
    public static readonly TimeSpan Poll = TimeSpan.FromSeconds(20);

    /// <summary>Sends a command that opens or queues one message, and waits for the end of that message.</summary>
    public static async Task<Outcome> AskAsync(IEmbers embers, Command question, CancellationToken cancellationToken)
    {
        var keyed = question with { Key = question.Key ?? RandomIds.Key() };
        var accepted = await UntilAnsweredAsync(SendAsync, IHasTimers.Of(embers), cancellationToken).ConfigureAwait(false);
        var id = accepted.Id ?? accepted.Ids[0][0];
        return await WhenEndedAsync(embers, question.To, id, cancellationToken).ConfigureAwait(false);

        async Task<Accepted> SendAsync() =>
            (await embers.ExecuteAsync(keyed, cancellationToken).ConfigureAwait(false)).EnsureAccepted();
    }

    /// <summary>The same, but it sends nothing if the event log already has a message with this id.</summary>
    public static async Task<Outcome> AskOnceAsync(
        IEmbers embers,
        Command question,
        string id,
        CancellationToken cancellationToken)
    {
        try
        {
            return await WhenEndedAsync(embers, question.To, id, cancellationToken).ConfigureAwait(false);
        }
        catch (RefusedException e) when (e.Refusal.Reason == RefusalReason.NotFound)
        {
            // The key settles a race with an earlier asking that is still on its way.
            return await AskAsync(embers, question with { Key = $"once:{id}" }, cancellationToken).ConfigureAwait(false);
        }
    }

    public static async Task<Outcome> WhenEndedAsync(IEmbers embers, Audience to, string id, CancellationToken cancellationToken)
    {
        while (true)
        {
            var outcome = await UntilAnsweredAsync(PollAsync, IHasTimers.Of(embers), cancellationToken).ConfigureAwait(false);
            if (outcome.State == MessageState.Ended)
            {
                return outcome;
            }
        }

        Task<Outcome> PollAsync() => embers.GetOutcomeAsync(to, id, Poll, cancellationToken);
    }

    /// <summary>Tries again for as long as the engine is unavailable or overloaded. Any other refusal is thrown.</summary>
    public static async Task<T> UntilAnsweredAsync<T>(
        Func<Task<T>> attempt, TimeProvider timers, CancellationToken cancellationToken)
    {
        for (var failures = 0; ; failures++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                return await attempt().ConfigureAwait(false);
            }
            catch (RefusedException e) when (e.Refusal.IsTransient)
            {
                await Task.Delay(RetryPause.After(failures), timers, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
