namespace Embers.Persistence;

/// <summary>A play session: from a player's first viewer attaching to their last one leaving.</summary>
/// <param name="Number">Counts the player's sessions from 1.</param>
/// <param name="StartedAt">When it started or, if that is before the start of a pruned log or an export, that start.</param>
/// <param name="EndedAt">When it ended, or null if the log has it still open.</param>
public sealed record ReplaySession(int Number, DateTimeOffset StartedAt, DateTimeOffset? EndedAt)
{
    /// <summary>Set if the server died during it: the viewer left between this instant and <see cref="EndedAt"/>.</summary>
    public DateTimeOffset? LastSeen { get; init; }
}
