using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>What a channel does with a command. Steps start and end by <see cref="Schedule"/>.</summary>
internal static class ChannelRules
{
    public const int DefaultTicks = 60;

    public static Decision Decide(EntityState state, Command command, DateTimeOffset now, Limits limits, Func<string> newId) =>
        command switch
        {
            EnqueueSteps enqueue => Enqueue(state, enqueue, limits, newId),
            ClearQueue => new QueueCleared(),
            StopQueue => new QueueStopped(),
            OpenMessage { Id: { } id } when state.Find(id) is null => MessageRules.NotShowing(state, id),
            OpenMessage { Id: { } id } open => MessageRules.Open(state, id, Timed(open.Message), now, limits),
            UpdateMessage update => MessageRules.Update(state, update with { Message = Timed(update.Message) }, now),
            CloseMessage close => MessageRules.Close(state, close.Id),
            _ => throw new ArgumentException($"A channel does not take {command.GetType().Name}.", nameof(command)),
        };

    /// <summary>A step holds up the queue for ever only if its sender says so outright.</summary>
    private static Message Timed(Message message) => message.Duration is null ? message.WithDuration(DefaultTicks) : message;

    private static Decision Enqueue(EntityState state, EnqueueSteps enqueue, Limits limits, Func<string> newId)
    {
        var startingAtOnce = state.Showing.IsEmpty ? 1 : 0;
        if (state.Waiting.Count + enqueue.Steps.Length - startingAtOnce > limits.WaitingSteps)
        {
            return Decision.LimitReached(state, "waiting steps", limits.WaitingSteps, "waiting-steps");
        }

        return enqueue.Steps.Any(step => step.Length > limits.Showing)
            ? Decision.LimitReached(state, "messages in a step", limits.Showing, "messages-showing")
            : new StepsQueued([.. enqueue.Steps.Select(step => new Step([.. step.Select(Entry)]))]);

        StepMessage Entry(QueuedMessage queued) => new(
            queued.Id ?? newId(),
            MessageRules.Stored(queued.Message),
            queued.Message.Duration ?? DefaultTicks,
            IsDefaultDuration: queued.Message.Duration is null);
    }
}
