using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// When play sessions start and end. A player may wake to find one open: either they have moved between nodes and their
/// viewers are about to return, or the server died with the viewers on it.
/// </summary>
internal struct PlaySession
{
    private static readonly TimeSpan TimeToReturn = TimeSpan.FromSeconds(30);

    private DateTimeOffset _lastSeen;

    /// <summary>Until when the viewers of a session that was found open may return.</summary>
    public DateTimeOffset? GiveUpAt { get; private set; }

    /// <param name="state">The state that the player woke to.</param>
    /// <param name="now">The time.</param>
    /// <param name="soleWriterSince">Set if no viewer from before this instant can still be attached.</param>
    public static PlaySession OnWaking(EntityState state, DateTimeOffset now, DateTimeOffset? soleWriterSince) => state.InSession
        ? new PlaySession { _lastSeen = state.At, GiveUpAt = state.At < soleWriterSince ? now : now + TimeToReturn }
        : default;

    public EntityEvent? OnTime(EntityState state, DateTimeOffset now)
    {
        if (GiveUpAt is null || now < GiveUpAt)
        {
            return null;
        }

        GiveUpAt = null;
        return Lost(state, now) with { At = now };
    }

    /// <param name="state">The player's state.</param>
    /// <param name="presence">What is known of their viewers.</param>
    /// <param name="isReturning">Whether the news is from a node that was watching before the player moved or failed.</param>
    /// <param name="now">The time.</param>
    public EntityEvent[] OnPresence(EntityState state, Presence presence, bool isReturning, DateTimeOffset now)
    {
        if (!presence.HasViewer)
        {
            var lastSeen = presence.LastSeen < now ? presence.LastSeen : null;
            return state.InSession && GiveUpAt is null
                ? [new SessionEnded(state.Session, lastSeen) { IsLinkLost = lastSeen is not null }]
                : [];
        }

        var wasLost = GiveUpAt is not null && !isReturning;
        GiveUpAt = null;
        if (wasLost)
        {
            return [Lost(state, now), new SessionStarted(state.Session + 1)];
        }

        return state.Id.IsPlayer && !state.InSession ? [new SessionStarted(state.Session + 1)] : [];
    }

    private readonly SessionEnded Lost(EntityState state, DateTimeOffset now) =>
        new(state.Session, _lastSeen < now ? _lastSeen : now);
}
