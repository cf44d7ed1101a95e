using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>A play session: from a player's first viewer attaching to their last one leaving.</summary>
/// <param name="Number">Counts the player's sessions from 1.</param>
/// <param name="StartedAt">When it started or, if that is before the start of a pruned log or an export, that start.</param>
/// <param name="EndedAt">When it ended, or null if the log has it still open.</param>
public sealed record ReplaySession(int Number, DateTimeOffset StartedAt, DateTimeOffset? EndedAt)
{
    /// <summary>Set if the viewer did not say goodbye, because the server or the link died: it was still there then.</summary>
    public DateTimeOffset? LastSeen { get; init; }

    /// <summary>
    /// Set if the viewer's link died in silence: when that was noticed. The session ends at its last sign of life.
    /// </summary>
    public DateTimeOffset? LinkFoundDeadAt { get; init; }

    /// <summary>How each of its viewers last drew the screen, in the order in which they first said so.</summary>
    public ImmutableArray<ViewerDetails> Viewers { get; init; } = [];
}
