using Embers.Text;

namespace Embers.Persistence;

/// <summary>One sending of a message, followed through the log that holds it. It knows nothing of players or viewers.</summary>
internal sealed class MessageLife
{
    private const int MostUpdatesKept = 3;

    private readonly List<Change> _turns = [];

    // How many steps must start until it shows; its own counts.
    private int _startsLeft;

    private MessageLife(EntityState state, string id, Message message)
    {
        Found = state;
        Id = id;
        Message = message;
    }

    public string Id { get; }

    public Message Message { get; }

    /// <summary>The state of its log once it was there.</summary>
    public EntityState Found { get; }

    /// <summary>The event that sent it, or null if it was there when the log starts.</summary>
    public Change? Sending { get; private init; }

    public StepMessage? Queued { get; private init; }

    /// <summary>The steps that were before it in the queue, the showing one first: the first message of each.</summary>
    public List<(string Id, Message Message, bool IsEndless)> Ahead { get; } = [];

    /// <summary>How it showed at first, or null if it has not.</summary>
    public ShownMessage? Shown { get; private set; }

    public DateTimeOffset? ExpiresAt { get; private set; }

    /// <summary>The first few updates and the last.</summary>
    public List<Change> Updates { get; } = [];

    public long UpdateCount { get; private set; }

    /// <summary>The event that ended or dropped it.</summary>
    public EntityEvent? Ending { get; private set; }

    /// <summary>The events of its own log that sent, started, updated and ended it.</summary>
    public IEnumerable<Change> Changes =>
        _turns.Concat(Updates).Concat(Sending is { } sending ? [sending] : []).OrderBy(each => each.After.Sequence);

    /// <summary>The last state of its log that was followed.</summary>
    public EntityState Last { get; private set; } = null!;

    public static bool Sends(EntityEvent happened, string id) => happened switch
    {
        MessageOpened e => e.Id == id,
        StepsQueued e => e.Steps.Any(step => step.Messages.Any(queued => queued.Id == id)),
        _ => false,
    };

    /// <summary>
    /// The message that a state holds under an id, or null. If <paramref name="sending"/> is given, the one that it sent.
    /// </summary>
    public static MessageLife? In(EntityState state, string id, Change? sending)
    {
        if (sending?.Event is not StepsQueued && state.Find(id) is { } shown)
        {
            return new MessageLife(state, id, shown.OnScreen.Message)
            {
                Sending = sending,
                Shown = shown,
                ExpiresAt = shown.OnScreen.ExpiresAt,
                Last = state,
            };
        }

        var index = state.Waiting.FindIndex(sending?.Before.Waiting.Count ?? 0, step =>
            step.Messages.Any(queued => queued.Id == id));
        if (index < 0)
        {
            return null;
        }

        var queued = state.Waiting[index].Messages.First(queued => queued.Id == id);
        var life = new MessageLife(state, id, queued.Message)
        {
            Sending = sending,
            Queued = queued,
            _startsLeft = index + 1,
            Last = state,
        };
        if (state.Showing.MaxBy(each => each.OnScreen.ExpiresAt ?? DateTimeOffset.MaxValue) is { OnScreen: var longest })
        {
            life.Ahead.Add((longest.Id, longest.Message, longest.ExpiresAt is null));
        }

        life.Ahead.AddRange(state.Waiting.Take(index)
            .Select(step => step.Messages.MaxBy(each => each.Duration.Ticks ?? long.MaxValue)!)
            .Select(each => (each.Id, each.Message, each.Duration.IsForever)));
        return life;
    }

    /// <summary>
    /// Follows the log from <see cref="Found"/> until the message ends, or <paramref name="voided"/> makes its channel void.
    /// </summary>
    public async Task FollowAsync(LogCursor cursor, AllClosed? voided)
    {
        while (Ending is null && cursor.Next is { } next && !(next.At > voided?.At))
        {
            if (await cursor.TakeAsync() is var change && change.After.Sequence > Found.Sequence)
            {
                Last = change.After;
                Follow(change);
            }
        }

        // The channel's own record of a close-all does not say who sent it.
        Ending = Ending is null or EpochRaised ? voided ?? Ending : Ending;
    }

    private void Follow(Change change)
    {
        switch (change.Event)
        {
            case StepStarted when Shown is null && --_startsLeft == 0:
                Shown = change.After.Find(Id);
                ExpiresAt = Shown?.OnScreen.ExpiresAt;
                _turns.Add(change);
                break;
            case QueueCleared when Shown is null:
            case AllClosed or QueueStopped or EpochRaised:
            case MessageOpened
            or MessageClosed
            or MessageExpired when Shown is not null && change.After.Find(Id)?.Serial != Shown.Serial:
                Ending = change.Event;
                _turns.Add(change);
                break;
            case MessageUpdated update when Shown is not null && update.Id == Id:
                ExpiresAt = update.ExpiresAt;
                UpdateCount = UpdateCount + 1;
                if (Updates.Count > MostUpdatesKept)
                {
                    Updates.RemoveAt(MostUpdatesKept);
                }

                Updates.Add(change);
                break;
        }
    }
}
