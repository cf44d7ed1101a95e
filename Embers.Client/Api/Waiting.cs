namespace Embers.Actors;

/// <summary>Waits that last as long as a player takes, and so must outlast a restart of the server.</summary>
internal static class Waiting
{
    /// <summary>One long poll: short enough for a proxy that ends idle requests after 30 seconds.</summary>
    public static readonly TimeSpan Poll = TimeSpan.FromSeconds(20);

    public static AskTerms Plain() => new(RandomIds.Key());

    public static AskTerms Once() => Plain() with { Once = true };

    public static AskTerms Again() => Once() with { Again = true };

    /// <summary>Sends a command that opens or queues one message, and waits for the end of that message.</summary>
    public static async Task<Outcome> AskAsync(IEmbers embers, Command question, CancellationToken cancellationToken)
    {
        var keyed = question with { Key = question.Key ?? RandomIds.Key() };
        var accepted = await UntilAnsweredAsync(SendAsync, IHasTimers.Of(embers), cancellationToken).ConfigureAwait(false);
        var read = accepted.Id is { } id
            ? new GetOutcome(question.To, id) { Sending = accepted.Sending }
            : new GetOutcome(question.To, accepted.Ids[0][0]) { Sending = accepted.Sendings is [[var only]] ? only : null };
        return await WhenEndedAsync(embers, read, cancellationToken).ConfigureAwait(false);

        async Task<Accepted> SendAsync() =>
            (await embers.ExecuteAsync(keyed, cancellationToken).ConfigureAwait(false)).EnsureAccepted();
    }

    /// <summary>Keeps to the sending that it finds first, whatever is sent under that id later.</summary>
    public static async Task<Outcome> WhenEndedAsync(IEmbers embers, GetOutcome read, CancellationToken cancellationToken)
    {
        var wait = read.Sending is null ? TimeSpan.Zero : Poll;
        while (true)
        {
            var outcome = await UntilAnsweredAsync(PollAsync, IHasTimers.Of(embers), cancellationToken).ConfigureAwait(false);
            if (outcome.State == MessageState.Ended)
            {
                return outcome;
            }

            read = read with { Sending = outcome.Sending };
            wait = Poll;
        }

        Task<Outcome> PollAsync() => embers.GetOutcomeAsync(read, wait, cancellationToken);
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
