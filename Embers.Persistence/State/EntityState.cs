using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// What one log folds to. The actors, the viewers and replay all hold this, and all reach it by <see cref="Apply"/>.
/// </summary>
internal sealed record EntityState(EntityId Id)
{
    /// <summary>The number of the last event.</summary>
    public long Sequence { get; init; }

    /// <summary>The instant of the last event.</summary>
    public DateTimeOffset At { get; init; } = DateTimeOffset.UnixEpoch;

    /// <summary>An audience's direct messages, or a channel's current step, in the order of opening.</summary>
    public ImmutableArray<ShownMessage> Showing { get; init; } = [];

    /// <summary>The number of close-alls. A channel is part of the screen only while its epoch is its audience's.</summary>
    public int Epoch { get; init; }

    /// <summary>The instant of an audience's last close-all. In a snapshot of format 1 it may be too late.</summary>
    public DateTimeOffset? ClosedAllAt { get; init; }

    /// <summary>A channel's steps after the current one. Some may be a <see cref="HeldStep"/>.</summary>
    public ImmutableList<Step> Waiting { get; init; } = [];

    /// <summary>The earliest <see cref="Step.NotAfter"/> of the waiting steps, kept so that no one has to search them.</summary>
    public DateTimeOffset? DropAt { get; init; }

    public bool IsPaused { get; init; }

    public SavedCheckpoint? Checkpoint { get; init; }

    /// <summary>The last instant at which the player is known to have had a viewer that was ready.</summary>
    public DateTimeOffset? SeenAt { get; init; }

    /// <summary>Whether a channel's current step, or else its last, runs only while it is watched.</summary>
    public bool IsWhileWatched { get; init; }

    /// <summary>An audience's channels that may hold something, in ordinal order.</summary>
    public ImmutableArray<string> Channels { get; init; } = [];

    /// <summary>A player's groups other than <c>all</c>, in ordinal order.</summary>
    public ImmutableArray<string> Groups { get; init; } = [];

    /// <summary>The group messages that a player's last close-all hid. Leaving a group forgets its own.</summary>
    public ImmutableArray<HiddenMessage> Hidden { get; init; } = [];

    /// <summary>The last reveals that a player completed.</summary>
    public ImmutableArray<RevealCompleted> Reveals { get; init; } = [];

    /// <summary>The number of a player's latest play session, or 0.</summary>
    public int Session { get; init; }

    public bool InSession { get; init; }

    /// <summary>How the screen was last drawn in that session, if its viewer has said.</summary>
    public ViewerDetails? Viewer { get; init; }

    /// <summary>The last details of each viewer of that session, in the order in which they first reported.</summary>
    public ImmutableArray<ViewerDetails> Viewers { get; init; } = [];

    /// <summary>In the snapshot that a pruned log starts at: the events whose keys still count, without their text.</summary>
    public ImmutableArray<EntityEvent> PrunedKeys { get; init; } = [];

    /// <summary>In the snapshot that an erased log starts at: the keys that still counted, its channels' included.</summary>
    public ImmutableArray<KeptKey> KeptKeys { get; init; } = [];

    /// <summary>Whether it has no message: showing, held or waiting.</summary>
    public bool IsEmpty => Showing.IsEmpty && Waiting.IsEmpty;

    /// <summary>Whether a channel has no message and is not paused.</summary>
    public bool IsIdle => IsEmpty && !IsPaused;

    /// <summary>Whether a channel is showing a step whose time runs only while it is watched.</summary>
    public bool ShowsWatchedStep => IsWhileWatched && !Showing.IsEmpty;

    /// <summary>Whether nothing would be lost, but for its numbering, if the log were removed.</summary>
    public bool IsFinished =>
        IsIdle && !InSession && Checkpoint is null
        && Channels.IsEmpty && Groups.IsEmpty && Hidden.IsEmpty
        && PrunedKeys.IsEmpty && KeptKeys.IsEmpty;

    /// <summary>The message, if it shows.</summary>
    public ShownMessage? Find(MessageRef wanted) => Find(Showing, wanted);

    /// <summary>The message if it shows or, failing that, a held one as it would be if it resumed now.</summary>
    public ShownMessage? FindStarted(MessageRef wanted, DateTimeOffset now) =>
        Find(wanted) ?? (HeldStepWith(Waiting, wanted) is { } held ? Find(held.AsOf(now).Shown, wanted) : null);

    /// <summary>The first such message of the steps that have not started.</summary>
    public StepMessage? FindWaiting(MessageRef wanted) => WaitingSteps.Find(Waiting, wanted)?.Message;

    /// <summary>Whether it has the message: showing, held or waiting.</summary>
    public bool Holds(MessageRef wanted) => FindStarted(wanted, At) is not null || FindWaiting(wanted) is not null;

    /// <summary>The ids of all its messages: showing, held or waiting.</summary>
    public IEnumerable<string> MessageIds() => Showing.Select(shown => shown.Id).Concat(Waiting.SelectMany(step =>
        step is HeldStep held ? held.Shown.Select(shown => shown.Id) : step.Messages.Select(queued => queued.Id)));

    /// <summary>The state after an event. What the event did to each message is added to <paramref name="turns"/>.</summary>
    public EntityState Apply(EntityEvent happened, List<Turn>? turns = null) => new Evolution(this, happened, turns).Run();

    internal static ShownMessage? Find(ImmutableArray<ShownMessage> messages, MessageRef wanted)
    {
        foreach (var shown in messages)
        {
            if (wanted.Matches(shown.Id, shown.Origin))
            {
                return shown;
            }
        }

        return null;
    }

    internal static HeldStep? HeldStepWith(ImmutableList<Step> steps, MessageRef wanted) =>
        steps.IsEmpty ? null : steps.OfType<HeldStep>().FirstOrDefault(held => Find(held.Shown, wanted) is not null);
}
