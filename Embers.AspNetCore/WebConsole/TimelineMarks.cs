using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// The instants that a timeline marks. Of a kind that comes often, it keeps only as many as could be told apart.
/// </summary>
internal sealed class TimelineMarks(DateTimeOffset from, DateTimeOffset to)
{
    private const int MostOfOneKind = 600;

    private readonly long _leastApart = Math.Max(1, (to - from).Ticks / TimeSpan.TicksPerMillisecond / MostOfOneKind);
    private readonly HashSet<(EntityId Log, string Kind, long Cell)> _taken = [];

    public List<Mark> All { get; } = [];

    /// <summary>Marks what an event did to its whole log.</summary>
    public void Add(Change change)
    {
        var log = change.After.Id;
        var happened = change.Event;
        var (strip, kind, label) = happened switch
        {
            AllClosed => (log, "sweep", "Everything was closed"),
            QueueCleared => (log, "sweep", "The queue was cleared"),
            QueueStopped => (log, "sweep", "The queue was stopped"),
            StepsQueued { Placement: Placement.Instead } => (log, "sweep", "The queue was replaced"),
            StepsDropped => (log, "sweep", "Steps were too late to start"),
            PlayerErased => (log, "sweep", "The player was erased"),
            ChannelPaused => (log, "pause", "The channel was paused"),
            ChannelResumed => (log, "resume", "The channel was resumed"),
            RevealCompleted e => (e.Entity, "hurry", $"{e.Id} was hurried"),
            GroupJoined e => (new EntityId(Audience.Group(e.Group)), "membership", $"Joined {e.Group}"),
            GroupLeft e => (new EntityId(Audience.Group(e.Group)), "membership", $"Left {e.Group}"),
            _ => default,
        };
        Add(strip, happened.At, kind, label);
        if (happened.StampedAt is { } stamp)
        {
            Add(log, happened.At, "clock", $"The server's clock was wrong, and read {Wording.Instant(stamp)}");
        }
    }

    /// <summary>Marks what an event did to one message, unless the message's bar shows that.</summary>
    public void Add(Change change, Turn turn, Narration words)
    {
        var (kind, label) = turn switch
        {
            { Kind: TurnKind.Updated } => ("update", $"{turn.Id} was updated"),
            { Kind: TurnKind.Closed or TurnKind.Dropped } when change.Event is MessageClosed => ("close", $"{turn.Id} was closed"),
            { Kind: TurnKind.Answered or TurnKind.Voted } => ("answer", words.AnswerOf(turn)),
            _ => default,
        };
        Add(change.After.Id, change.Event.At, kind, label);
    }

    private void Add(EntityId log, DateTimeOffset at, string? kind, string label)
    {
        if (kind is not null && at <= to && _taken.Add((log, kind, at.Ms() / _leastApart)))
        {
            All.Add(new Mark(log.Group, log.Channel, at.Ms(), kind, label));
        }
    }
}
