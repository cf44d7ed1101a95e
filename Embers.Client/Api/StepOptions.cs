namespace Embers.Actors;

/// <summary>When and how queued steps play.</summary>
public sealed record StepOptions
{
    /// <inheritdoc cref="EnqueueSteps.Mode"/>
    public QueueMode Mode { get; init; }

    /// <inheritdoc cref="EnqueueSteps.WhileWatched"/>
    public bool WhileWatched { get; init; }

    /// <inheritdoc cref="EnqueueSteps.NotBefore"/>
    public DateTimeOffset? NotBefore { get; init; }

    /// <inheritdoc cref="EnqueueSteps.NotAfter"/>
    public DateTimeOffset? NotAfter { get; init; }

    /// <summary>
    /// Up to 64 KiB of the game's own state, stored in the same write as the steps. It replaces the channel's checkpoint.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>
    /// The sending of the question of the checkpoint that these steps follow, or <see cref="Actors.Checkpoint.None"/>. If the
    /// channel's checkpoint is another, they are refused as a <see cref="RefusalReason.Conflict"/>.
    /// </summary>
    public string? AfterCheckpoint { get; init; }
}
