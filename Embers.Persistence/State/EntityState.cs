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

    /// <summary>A channel's steps after the current one.</summary>
    public ImmutableList<Step> Waiting { get; init; } = [];

    /// <summary>An audience's channels that may hold something, in ordinal order.</summary>
    public ImmutableArray<string> Channels { get; init; } = [];

    /// <summary>A player's groups other than <c>all</c>, in ordinal order.</summary>
    public ImmutableArray<string> Groups { get; init; } = [];

    /// <summary>The group messages that a player's last close-all hid. Leaving a group forgets its own.</summary>
    public ImmutableArray<HiddenMessage> Hidden { get; init; } = [];

    /// <summary>The number of a player's latest play session, or 0.</summary>
    public int Session { get; init; }

    public bool InSession { get; init; }

    /// <summary>In the snapshot that a pruned log starts at: the events whose keys still count, without their text.</summary>
    public ImmutableArray<EntityEvent> PrunedKeys { get; init; } = [];

    public ShownMessage? Find(string id)
    {
        foreach (var shown in Showing)
        {
            if (shown.Id == id)
            {
                return shown;
            }
        }

        return null;
    }

    public EntityState Apply(EntityEvent happened)
    {
        var next = this with { Sequence = Sequence + 1, At = happened.At };
        return happened switch
        {
            MessageOpened e => next with { Showing = Without(e.Id).Add(next.Show(e.Id, e.Message, e.ExpiresAt)) },
            MessageUpdated e => next with { Showing = Updated(e) },
            MessageClosed e => next with { Showing = Without(e.Id) },
            MessageExpired e => next with { Showing = Without(e.Id) },

            AllClosed e => next with { Showing = [], Channels = [], Epoch = Epoch + 1, Hidden = e.Hidden },
            ChannelOpened e => next with { Channels = Including(Channels, e.Channel) },
            ChannelRetired e => next with { Channels = Channels.Remove(e.Channel) },
            CommandRouted => next,
            GroupJoined e => next with { Groups = Including(Groups, e.Group) },
            GroupLeft e => next with
            {
                Groups = Groups.Remove(e.Group),
                Hidden = Hidden.RemoveAll(h => h.Entity.Group == e.Group),
            },
            SessionStarted e => next with { Session = e.Number, InSession = true },
            SessionEnded => next with { InSession = false },

            StepsQueued e => next with { Waiting = Waiting.AddRange(e.Steps) },
            StepStarted => next with { Showing = [.. Waiting[0].Messages.Select(next.Show)], Waiting = Waiting.RemoveAt(0) },
            QueueCleared => next with { Waiting = [] },
            QueueStopped => next with { Showing = [], Waiting = [] },
            EpochRaised e => next with { Showing = [], Waiting = [], Epoch = e.Epoch },
            _ => throw new ArgumentException($"{happened.GetType().Name} is not an event of this release.", nameof(happened)),
        };
    }

    private static ImmutableArray<string> Including(ImmutableArray<string> names, string name) =>
        names.Contains(name) ? names : names.Add(name).Sort(StringComparer.Ordinal);

    private ImmutableArray<ShownMessage> Without(string id) =>
        Find(id) is { } shown ? Showing.Remove(shown, ReferenceEqualityComparer.Instance) : Showing;

    private ImmutableArray<ShownMessage> Updated(MessageUpdated e)
    {
        var shown = Find(e.Id)!;
        var revealedFrom = e.TextChanged ? e.At : shown.OnScreen.RevealedFrom;
        var updated = shown.OnScreen with { Message = e.Message, ExpiresAt = e.ExpiresAt, RevealedFrom = revealedFrom };
        return Showing.Replace(shown, shown with { OnScreen = updated }, ReferenceEqualityComparer.Instance);
    }

    private ShownMessage Show(StepMessage queued) => Show(queued.Id, queued.Message, Schedule.End(At, queued.Duration));

    private ShownMessage Show(string id, Message message, DateTimeOffset? expiresAt) => new(
        new ScreenMessage(id, message, At, expiresAt) { Group = Id.Group, Channel = Id.Channel },
        Sequence);
}
