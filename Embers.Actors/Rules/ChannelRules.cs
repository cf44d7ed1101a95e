using System.Collections.Immutable;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>What a channel does with a command. Steps start and end by <see cref="Schedule"/>.</summary>
internal static class ChannelRules
{
    public const int DefaultTicks = 60;

    public static Decision Decide(EntityState state, Command command, DateTimeOffset now, Limits limits, NewNames names) =>
        command switch
        {
            EnqueueSteps enqueue => Enqueue(state, enqueue, now, limits, names),
            DeleteCheckpoint => state.Checkpoint is null ? Decision.Nothing : new CheckpointDeleted(),
            PauseChannel => new ChannelPaused(),
            ResumeChannel => new ChannelResumed(),
            ClearQueue => new QueueCleared(),
            StopQueue => new QueueStopped(),
            OpenMessage { Id: { } id } open => MessageRules.Open(
                state, id, open.Message.WithDuration(DurationOf(open.Message)), names.Next(open.OnlyMessage()!), now, limits),
            _ => MessageRules.Decide(state, command, now, limits),
        };

    /// <summary>Holds a step that needs a viewer, if it has run at a time when no viewer was both ready and alive.</summary>
    public static StepHeld? HoldUnseen(EntityState state, Presence presence, DateTimeOffset now)
    {
        // An instant after now was read from a clock that has gone back since.
        var from = presence.LastSeen < now ? presence.LastSeen.Value : now;
        var until = presence.ReadySince > now ? now : presence.ReadySince ?? DateTimeOffset.MaxValue;
        var wasUnseen = state.ShowsWatchedStep && from < until && state.Showing.Any(shown => shown.RunningSince < until);
        return wasUnseen ? new StepHeld(now - from) { At = now } : null;
    }

    /// <summary>A step holds up the queue for ever only if it waits for the player, or its sender says so outright.</summary>
    public static Duration DurationOf(Message message) => message.Duration ?? (message.Waits ? Duration.Forever : DefaultTicks);

    private static Decision Enqueue(
        EntityState state, EnqueueSteps enqueue, DateTimeOffset now, Limits limits, NewNames names)
    {
        var follows = Origin.NameOf(state.Checkpoint?.Question.Sending ?? 0) ?? Checkpoint.None;
        if (enqueue.AfterCheckpoint is { } expected && expected != follows)
        {
            return Decision.Refuse(RefusalReason.Conflict, $"The checkpoint of {state.Id} is {follows}, and not {expected}.");
        }

        if (enqueue.Mode == QueueMode.Interrupt && enqueue.NotBefore > now)
        {
            return Decision.Refuse(
                RefusalReason.Invalid, "An interruption plays at once, so its notBefore cannot be in the future.");
        }

        if (WaitingAfter(state, enqueue, now) > limits.WaitingSteps)
        {
            return Decision.LimitReached(state, "waiting steps", limits.WaitingSteps, "waiting-steps");
        }

        var bounds = new Bounds(limits);
        var steps = ImmutableArray.CreateBuilder<Step>(enqueue.Steps.Length);
        foreach (var queued in enqueue.Steps)
        {
            if (queued.Length > limits.Showing)
            {
                return Decision.LimitReached(state, "messages in a step", limits.Showing, "messages-showing");
            }

            var step = new Step(MessagesOf(queued, ref bounds, ref names)) { WhileWatched = enqueue.WhileWatched };
            steps.Add(steps.Count == 0 ? WithTerms(step, enqueue) : step);
        }

        if (enqueue.Checkpoint is not null)
        {
            steps[^1] = WithCheckpointQuestion(steps[^1]);
        }

        var placement = enqueue.Mode switch
        {
            QueueMode.Replace => Placement.Instead,
            QueueMode.Interrupt => Placement.First,
            _ => Placement.Last,
        };
        return new StepsQueued(steps.MoveToImmutable())
        {
            Placement = placement,
            Checkpoint = enqueue.Checkpoint,
            Warnings = bounds.Warnings,
        };
    }

    private static Step WithCheckpointQuestion(Step last)
    {
        var question = last.Messages[^1];
        var marked = question with { Origin = question.Origin with { HasCheckpoint = true } };
        return last with { Messages = last.Messages.SetItem(last.Messages.Length - 1, marked) };
    }

    /// <summary>How many steps would be waiting or held once the command had taken effect.</summary>
    private static int WaitingAfter(EntityState state, EnqueueSteps enqueue, DateTimeOffset now)
    {
        var kept = enqueue.Mode == QueueMode.Replace ? 0 : state.Waiting.Count + (state.Showing.IsEmpty ? 0 : 1);
        var mayShow = !state.IsPaused && (kept > 0 || !(enqueue.NotBefore > now));
        return kept + enqueue.Steps.Length - (mayShow ? 1 : 0);
    }

    private static ImmutableArray<StepMessage> MessagesOf(
        ImmutableArray<QueuedMessage> step, ref Bounds bounds, ref NewNames names)
    {
        var messages = ImmutableArray.CreateBuilder<StepMessage>(step.Length);
        foreach (var queued in step)
        {
            var (message, id) = queued;
            var duration = bounds.Cap(DurationOf(message))!.Value;
            var isDefault = message.Duration is null && duration == DefaultTicks;
            var stored = bounds.Stored(message, duration);
            messages.Add(new StepMessage(names.IdOr(id), stored, duration, isDefault) { Origin = names.Next(queued) });
        }

        return messages.MoveToImmutable();
    }

    /// <summary>The instants bind the steps as a whole: once the first has started, the rest follow it.</summary>
    private static Step WithTerms(Step first, EnqueueSteps enqueue)
    {
        if (enqueue is { NotBefore: null, NotAfter: null })
        {
            return first;
        }

        return first with
        {
            NotBefore = enqueue.NotBefore is { } earliest ? Schedule.Instant(earliest) : null,
            NotAfter = enqueue.NotAfter is { } latest ? Schedule.Instant(latest) : null,
            Followers = enqueue.Steps.Length - 1,
        };
    }
}
