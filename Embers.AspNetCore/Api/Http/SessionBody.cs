using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>
/// A time in which a viewer was attached. If its server or its link died, it is known to have lasted until it was last seen.
/// </summary>
internal sealed record SessionBody(int Number, DateTime StartedAt, DateTime? EndedAt, DateTime? LastSeen)
{
    public static SessionBody Of(ReplaySession session) =>
        new(session.Number, session.StartedAt.UtcDateTime, session.EndedAt?.UtcDateTime, session.LastSeen?.UtcDateTime);
}
