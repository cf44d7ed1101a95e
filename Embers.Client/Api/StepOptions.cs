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
}
