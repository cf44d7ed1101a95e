using System.Diagnostics;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// One sending of a message, followed through the log that holds it. It reads only <see cref="Change.Turns"/>, so it cannot pass
/// over a kind of event. It knows nothing of players or viewers.
/// </summary>
internal sealed class MessageLife
{
    private const int MostUpdatesKept = 3;

    private readonly List<Change> _milestones = [];

    private MessageLife(EntityState found, string id, Message message, Origin origin)
    {
        Origin = origin;
        Found = found;
        Id = id;
        Message = message;
        LastMessage = message;
    }

    public string Id { get; }

    public Origin Origin { get; }

    /// <summary>Its content when it was found.</summary>
    public Message Message { get; }

    /// <summary>Its content after the last update.</summary>
    public Message LastMessage { get; private set; }

    /// <summary>The state of its log once it was there.</summary>
    public EntityState Found { get; }

    /// <summary>The event that sent it, or null if it was found later.</summary>
    public Change? Sending { get; private init; }

    /// <summary>When it was sent or, if it was found later, the earliest that is known of it.</summary>
    public DateTimeOffset Start => Sending?.Event.At ?? (IsFoundStarted ? Shown!.FirstShownAt : Found.At);

    /// <summary>How it first showed, or null if it has not.</summary>
    public ShownMessage? Shown { get; private set; }

    public DateTimeOffset? ExpiresAt { get; private set; }

    /// <summary>The times for which it was held after it had started.</summary>
    public List<Hold> Holds { get; } = [];

    public bool IsHeld => Ending is null && Holds is [.., { Range.IsOpen: true }];

    /// <summary>The first few updates and the last.</summary>
    public List<(Change Change, Message Message)> Updates { get; } = [];

    public List<(DateTimeOffset At, Turn Turn)> Votes { get; } = [];

    public long UpdateCount { get; private set; }

    /// <summary>The event that ended or dropped it, and what that did.</summary>
    public (EntityEvent Event, Turn Turn)? Ending { get; private set; }

    /// <summary>Set if the middle of a very long life was not read, so that updates and holds may be missing.</summary>
    public bool IsAbridged { get; set; }

    /// <summary>The events of its own log that sent, started, held, updated and ended it.</summary>
    public IEnumerable<Change> Changes =>
        _milestones.Concat(Updates.Select(update => update.Change)).OrderBy(change => change.After.Sequence);

    private bool IsFoundStarted { get; init; }

    /// <summary>
    /// Whether a turn brings a message into its log. One that shows from a queue was brought in by its queueing.
    /// </summary>
    public static bool IsSending(Change change, Turn turn) =>
        turn.Kind == TurnKind.Queued
        || (turn.Kind == TurnKind.Shown && change.Before.Waiting.Count == change.After.Waiting.Count);

    public static MessageLife SentBy(Change change, Turn turn)
    {
        var life = new MessageLife(change.After, turn.Id, turn.Message, turn.Origin) { Sending = change };
        life.Take(change, turn);
        return life;
    }

    /// <summary>Every message that a state holds: showing, held or waiting.</summary>
    public static IEnumerable<MessageLife> In(EntityState state)
    {
        foreach (var shown in state.Showing)
        {
            yield return Started(state, shown);
        }

        foreach (var step in state.Waiting)
        {
            foreach (var shown in (step as HeldStep)?.Shown ?? [])
            {
                var life = Started(state, shown);
                life.Holds.Add(new Hold(TimeRange.Since(((HeldStep)step).Since), null));
                yield return life;
            }

            foreach (var queued in step.Messages)
            {
                yield return new MessageLife(state, queued.Id, queued.Message, queued.Origin);
            }
        }
    }

    /// <summary>
    /// Whether a turn is about this sending, and not another with its id. Before format 3 a message that has not started is
    /// known only by its very instance, so the turns must come from the same reading of the log as the life did.
    /// </summary>
    public bool IsConcernedBy(Turn turn)
    {
        if (turn.Id != Id || turn.Origin != Origin || Ending is not null || turn.Kind == TurnKind.Queued)
        {
            return false;
        }

        if (Origin.Sending != 0 || Shown is not null)
        {
            return Origin.Sending != 0 || turn.Shown?.Serial == Shown!.Serial;
        }

        var hasNewInstance = turn.Kind == TurnKind.Updated || UpdateCount > 0;
        return hasNewInstance ? turn.Shown is null || turn.Kind == TurnKind.Shown : ReferenceEquals(turn.Message, Message);
    }

    /// <summary>Whether a later state of its log still has it, once it has started.</summary>
    public bool IsIn(EntityState state) => Shown is not null && state.FindStarted(Id, state.At)?.Serial == Shown.Serial;

    public void Take(Change change, Turn turn)
    {
        var at = change.Event.At;
        LastMessage = turn.Message;
        ExpiresAt = turn.Shown?.OnScreen.ExpiresAt;
        switch (turn.Kind)
        {
            case TurnKind.Queued:
                break;
            case TurnKind.Shown:
                Shown = turn.Shown;
                break;
            case TurnKind.Updated:
                KeepUpdate(change, turn.Message);
                return;
            case TurnKind.Voted:
                Votes.Add((at, turn));
                return;
            case TurnKind.Held:
                EndHold(at);
                Holds.Add(new Hold(TimeRange.Since(at), change));
                break;
            case TurnKind.Resumed:
                EndHold(at);
                break;
            default:
                End(change.Event, turn.IsEnding ? turn : throw new UnreachableException($"No story tells of {turn.Kind}."));
                break;
        }

        _milestones.Add(change);
    }

    /// <summary>Ends it by its audience's close-all. The channel's own record of that names no sender.</summary>
    public void Void(AllClosed closed) =>
        End(closed, Ending?.Turn ?? new Turn(Shown is null ? TurnKind.Dropped : TurnKind.Closed, Id, LastMessage));

    /// <summary>The times for which it showed.</summary>
    public List<TimeRange> Showings()
    {
        if (Shown is null)
        {
            return [];
        }

        var from = Shown.FirstShownAt;
        List<TimeRange> showings = [];
        foreach (var (held, _) in Holds)
        {
            showings.Add(new TimeRange(from, held.From));
            from = held.To;
        }

        showings.Add(new TimeRange(from, Ending?.Event.At ?? DateTimeOffset.MaxValue));
        return showings.FindAll(showing => !showing.IsEmpty);
    }

    private static MessageLife Started(EntityState state, ShownMessage shown) =>
        new(state, shown.Id, shown.OnScreen.Message, shown.Origin)
        {
            Shown = shown,
            ExpiresAt = shown.OnScreen.ExpiresAt,
            IsFoundStarted = true,
        };

    private void End(EntityEvent happened, Turn turn)
    {
        EndHold(happened.At);
        Ending = (happened, turn);
    }

    private void EndHold(DateTimeOffset at)
    {
        if (Holds is [.., { Range.IsOpen: true } last])
        {
            Holds[^1] = last with { Range = last.Range with { To = at } };
        }
    }

    private void KeepUpdate(Change change, Message message)
    {
        UpdateCount++;
        if (Updates.Count > MostUpdatesKept)
        {
            Updates.RemoveAt(MostUpdatesKept);
        }

        Updates.Add((change, message));
    }
}

/// <summary>A time for which a message was hidden and its clock stood still.</summary>
/// <param name="Range">From the hold until it resumed or ended.</param>
/// <param name="Cause">What held it, or null if it was found held.</param>
internal readonly record struct Hold(TimeRange Range, Change? Cause);
