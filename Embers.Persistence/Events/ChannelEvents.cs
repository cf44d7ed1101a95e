using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

internal sealed record StepsQueued(ImmutableArray<Step> Steps) : EntityEvent;

/// <summary>The messages that show together.</summary>
internal sealed record Step(ImmutableArray<StepMessage> Messages);

/// <param name="Id">The id that it shows under.</param>
/// <param name="Message">What shows.</param>
/// <param name="Duration">How long it shows.</param>
/// <param name="IsDefaultDuration">Whether the sender gave no duration.</param>
internal sealed record StepMessage(string Id, Message Message, Duration Duration, bool IsDefaultDuration);

/// <summary>The first waiting step began to show, at the very instant at which the one before it ended.</summary>
internal sealed record StepStarted : EntityEvent;

/// <summary>The waiting steps were dropped.</summary>
internal sealed record QueueCleared : EntityEvent;

/// <summary>The waiting steps were dropped and the current one closed.</summary>
internal sealed record QueueStopped : EntityEvent;

/// <summary>The channel learnt of its audience's close-all, and dropped what it held, which has been void since then.</summary>
internal sealed record EpochRaised(int Epoch) : EntityEvent;
