using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>A message that has not ended, and the log that holds it.</summary>
internal sealed record Holder(OpenLog Log, MessageState State, Message Message, Origin Origin)
{
    public Outcome Outcome => new(State) { Sending = Origin.NameOf(Origin.Sending) };

    public static Holder? In(OpenLog log, MessageRef wanted)
    {
        var state = log.Tentative;
        if (state.FindStarted(wanted, state.At) is { } shown)
        {
            var isShowing = state.Find(wanted) is not null;
            return new Holder(log, isShowing ? MessageState.Showing : MessageState.Paused, shown.OnScreen.Message, shown.Origin);
        }

        return state.FindWaiting(wanted) is { } queued ? new Holder(log, MessageState.Waiting, queued.Message, queued.Origin) : null;
    }

    public bool IsFurtherThan(Holder other) =>
        State != other.State && (State == MessageState.Showing || other.State == MessageState.Waiting);
}
