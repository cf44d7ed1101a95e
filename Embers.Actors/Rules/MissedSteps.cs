using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// A dead link is noticed late, and meanwhile steps run out as if they were watched. This remembers them, so that they can be
/// queued again.
/// </summary>
internal sealed class MissedSteps
{
    /// <summary>Longer than it takes to find a link, or a node, dead.</summary>
    public static readonly TimeSpan Memory = TimeSpan.FromMinutes(2);

    private readonly List<(ShownMessage Shown, DateTimeOffset EndedAt)> _expired = [];

    public void Observe(Change change)
    {
        while (_expired is [var oldest, ..] && change.Event.At - oldest.EndedAt > Memory)
        {
            _expired.RemoveAt(0);
        }

        switch (change.Event)
        {
            case MessageExpired expired when change.Before.IsWhileWatched && change.Before.Find(expired.Id) is { } shown:
                _expired.Add((shown, expired.At));
                break;

            // The game has moved on, or they are back in the queue.
            case QueueStopped or QueueCleared or EpochRaised or StepsRequeued or StepsQueued { Placement: Placement.Instead }:
                _expired.Clear();
                break;
        }
    }

    /// <summary>What a change of viewers does to a channel: it holds its step, and takes back what no one saw.</summary>
    public IEnumerable<EntityEvent> OnPresence(EntityState state, Presence presence, DateTimeOffset now)
    {
        // An instant after now was read from a clock that has gone back since.
        _expired.RemoveAll(each => each.EndedAt > now);

        // Between these two instants no viewer was both ready and alive.
        var from = presence.LastSeen < now ? presence.LastSeen.Value : now;
        var until = presence.ReadySince > now ? now : presence.ReadySince ?? DateTimeOffset.MaxValue;
        if (until <= from)
        {
            yield break;
        }

        var missed = _expired.Where(each => each.EndedAt > from && each.Shown.RunningSince < until).ToList();
        var wasUnseen = state.Showing.Any(shown => shown.RunningSince < until) || missed.Count > 0;
        if (state.IsWhileWatched && !state.Showing.IsEmpty && wasUnseen)
        {
            yield return new StepHeld(now - from);
        }

        if (missed.Count > 0)
        {
            var steps = missed.GroupBy(each => each.Shown.Serial, each => Again(each.Shown.OnScreen, each.EndedAt));
            yield return new StepsRequeued([.. steps.Select(step => new Step([.. step]) { WhileWatched = true })]);
        }
    }

    private static StepMessage Again(ScreenMessage shown, DateTimeOffset endedAt)
    {
        var lasted = Math.Max(1, (endedAt - shown.OpenedAt).TotalMilliseconds);
        return new StepMessage(shown.Id, shown.Message, TimeSpan.FromMilliseconds(lasted), IsDefaultDuration: false);
    }
}
