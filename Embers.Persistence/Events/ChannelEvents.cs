using System.Collections.Immutable;

namespace Embers.Persistence;

internal sealed record StepsQueued(ImmutableArray<Step> Steps) : EntityEvent
{
    public Placement Placement { get; init; }

    /// <summary>Replaces the channel's checkpoint. The last message is its question.</summary>
    public string? Checkpoint { get; init; }
}

internal sealed record CheckpointDeleted : EntityEvent;

/// <summary>Where new steps go. The numbers are stored.</summary>
internal enum Placement
{
    /// <summary>After the others.</summary>
    Last = 0,

    /// <summary>In place of the current step and the waiting ones.</summary>
    Instead = 1,

    /// <summary>Before the current step, which is held.</summary>
    First = 2,
}

/// <summary>Only in format 2: steps that ran out while their viewer's link was dead went back to the front of the queue.</summary>
internal sealed record StepsRequeued(ImmutableArray<Step> Steps) : EntityEvent;

/// <summary>The first waiting step began to show, at the very instant at which it could.</summary>
internal sealed record StepStarted : EntityEvent;

/// <summary>The current step runs only while it is watched, and it is not.</summary>
/// <param name="Unseen">How long it had already run unwatched. It will resume from that far back, or from its start.</param>
internal sealed record StepHeld(TimeSpan Unseen) : EntityEvent;

/// <summary>The first waiting step had been held, and shows again with its remaining time.</summary>
internal sealed record StepResumed : EntityEvent;

/// <summary>These waiting steps had not started by their last instant.</summary>
internal sealed record StepsDropped(int Index, int Count) : EntityEvent;

/// <summary>The current step is held, and nothing starts until the channel is resumed.</summary>
internal sealed record ChannelPaused : EntityEvent;

internal sealed record ChannelResumed : EntityEvent;

/// <summary>The steps that had not started were dropped.</summary>
internal sealed record QueueCleared : EntityEvent;

/// <summary>The waiting steps were dropped and the current one closed.</summary>
internal sealed record QueueStopped : EntityEvent;

/// <summary>The channel's part of its audience's close-all. In formats 1 and 2 it could be written later than that.</summary>
internal sealed record EpochRaised(int Epoch) : EntityEvent;
