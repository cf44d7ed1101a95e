namespace Embers.Actors;

/// <summary>Plans on after a wait, with the time as it is then. What has fallen due meanwhile is not yet recorded.</summary>
internal delegate Plan NextPlan(DateTimeOffset now);

/// <summary>What is left to do about a request once its events are recorded. The actor does it when they are on disk.</summary>
internal abstract record Plan
{
    /// <summary>Holds later requests back until some work is done, and then plans on with its result.</summary>
    public static Wait After<T>(Func<Task<T>> work, Func<T, DateTimeOffset, Plan> then) => new(async () =>
    {
        var result = await work().ConfigureAwait(false);
        return now => then(result, now);
    });

    /// <summary>Answers the sender. With null, the request needs no answer.</summary>
    internal sealed record Answer(object? Reply) : Plan
    {
        /// <summary>Whether a repeat of the command would get this same reply.</summary>
        public bool HasReceipt { get; init; }
    }

    /// <summary>Answers the sender with the result of a read. Later requests do not wait for it.</summary>
    internal sealed record Read(Func<Task<object>> Work) : Plan;

    /// <summary>See <see cref="After"/>.</summary>
    internal sealed record Wait(Func<Task<NextPlan>> Work) : Plan;

    /// <summary>Wakes a channel, and then plans the request again.</summary>
    internal sealed record WakeChannel(string Channel) : Plan;

    /// <summary>Plans the request again.</summary>
    internal sealed record Again : Plan;

    /// <summary>The logs have been changed behind the journal's back, so the actor stops. Its successor reads them again.</summary>
    /// <param name="Reply">The answer to this request, or null to leave the request to the successor.</param>
    internal sealed record Stop(Reply? Reply = null) : Plan;
}
