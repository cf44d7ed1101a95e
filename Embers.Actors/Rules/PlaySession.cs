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

    public static PlaySession OnWaking(EntityState state, Node node) =>
        state.InSession
            ? new PlaySession
            {
                _lastSeen = state.At,
                GiveUpAt = state.At < node.SoleWriterSince ? node.Now : node.Now + TimeToReturn,
            }
            : default;

    public static EntityEvent[] OnLastViewerGone(EntityState state) => state.InSession ? [new SessionEnded(state.Session)] : [];

    public EntityEvent[] OnTime(EntityState state, DateTimeOffset now)
    {
        if (!(now >= GiveUpAt))
        {
            return [];
        }

        GiveUpAt = null;
        return [new SessionEnded(state.Session, _lastSeen)];
    }

    public EntityEvent[] OnViewer(EntityState state, bool isReturning)
    {
        var wasLost = GiveUpAt is not null && !isReturning;
        GiveUpAt = null;
        return wasLost ? [new SessionEnded(state.Session, _lastSeen), new SessionStarted(state.Session + 1)]
            : state.Id.IsPlayer && !state.InSession ? [new SessionStarted(state.Session + 1)]
            : [];
    }
}
