using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Commands to one message: the same for an audience's own and for those of a channel's step, which may show, be held or wait.
/// </summary>
internal static class MessageRules
{
    /// <summary>The id that a command names, if it is about one message.</summary>
    public static string? IdIn(Command command) => command switch
    {
        OpenMessage open => open.Id,
        UpdateMessage update => update.Id,
        ChangeArguments change => change.Id,
        CloseMessage close => close.Id,
        AnswerMessage answer => answer.Id,
        CompleteReveal reveal => reveal.Id,
        _ => null,
    };

    public static Decision Decide(EntityState state, Command command, DateTimeOffset now, Limits limits) => command switch
    {
        UpdateMessage update => Update(state, update, now, limits),
        ChangeArguments change => ChangeArguments(state, change, now, limits),
        CloseMessage close => state.Holds(close.Id) ? new MessageClosed(close.Id) : NotFound(state, close.Id),
        AnswerMessage answer => Answer(state, answer),
        _ => throw new ArgumentException($"{state.Id} does not take {command.GetType().Name}.", nameof(command)),
    };

    public static Decision Open(EntityState state, string id, Message message, Origin origin, DateTimeOffset now, Limits limits)
    {
        if (state.Showing.Length >= limits.Showing && state.Find(id) is null)
        {
            return Decision.LimitReached(state, "messages showing", limits.Showing, "messages-showing");
        }

        var bounds = new Bounds(limits);
        var stored = bounds.Stored(message, message.Duration);
        var duration = bounds.Cap(message.Duration);
        return new MessageOpened(id, stored, Schedule.End(now, duration)) { Origin = origin, Warnings = bounds.Warnings };
    }

    /// <summary>With no duration, a step's message keeps its deadline, and a direct one shows until it is closed.</summary>
    private static Decision Update(EntityState state, UpdateMessage update, DateTimeOffset now, Limits limits)
    {
        if (state.FindStarted(update.Id, now)?.OnScreen is not { } shown)
        {
            return state.FindWaiting(update.Id) is { } queued ? UpdateWaiting(queued, update, limits) : NotFound(state, update.Id);
        }

        var textChanged = shown.Text != update.Message.PlainText;
        var bounds = new Bounds(limits);
        var stored = bounds.Stored(update.Message, update.Message.Duration);
        var duration = update.Message.Duration;
        var expiresAt = duration is null && state.Id.Channel is not null
            ? shown.ExpiresAt
            : Schedule.End(now, bounds.Cap(duration));
        if (duration is null && expiresAt is null && shown.ExpiresAt is not null)
        {
            bounds.Warn(
                $"The update has no duration, so '{update.Id}' now shows until it is closed. Give it one, as in <dur:100>.");
        }

        return new MessageUpdated(update.Id, stored, expiresAt, textChanged) { Warnings = bounds.Warnings };
    }

    /// <summary>With no duration, it keeps the one that it was queued with, unless that was a default too.</summary>
    private static Decision UpdateWaiting(StepMessage queued, UpdateMessage update, Limits limits)
    {
        var bounds = new Bounds(limits);
        var hadOwnDuration = queued.Message.Duration is not null || queued.Duration != ChannelRules.DurationOf(queued.Message);
        var keepsDuration = update.Message.Duration is null && hadOwnDuration;
        var duration = keepsDuration ? queued.Duration : bounds.Cap(ChannelRules.DurationOf(update.Message));
        var stored = bounds.Stored(update.Message, duration);
        var textChanged = queued.Message.PlainText != update.Message.PlainText;
        return new MessageUpdated(update.Id, stored, ExpiresAt: null, textChanged) { Duration = duration, Warnings = bounds.Warnings };
    }

    private static Decision ChangeArguments(EntityState state, ChangeArguments change, DateTimeOffset now, Limits limits)
    {
        if ((state.FindStarted(change.Id, now)?.OnScreen.Message ?? state.FindWaiting(change.Id)?.Message) is not { } message)
        {
            return NotFound(state, change.Id);
        }

        var next = message.ChangeArguments(change.Arguments, out var changed, out var problem);
        if (problem is not null)
        {
            return Decision.Refuse(RefusalReason.Invalid, problem);
        }

        if (changed.IsEmpty)
        {
            return Decision.Nothing;
        }

        if (Validation.SizeOf([next], limits) is { } tooLarge)
        {
            return new Decision([], tooLarge);
        }

        // The sender never sees the message that its arguments make, so the engine passes on what is newly wrong with it.
        var warnings = next.Warnings.IsEmpty ? [] : WarningsOf(next).Except(WarningsOf(message));
        return new ArgumentsChanged(change.Id, changed)
        {
            Patch = BytePatch.Between(message.ToNbt().Span, next.ToNbt().Span),
            Warnings = [.. warnings],
        };
    }

    /// <summary>Only a message that shows can be answered: a held one is on no screen.</summary>
    public static Decision Answer(EntityState state, AnswerMessage answer)
    {
        if (state.Find(answer.Id) is not { } shown || !InputRules.IsOpening(shown, answer.Opening))
        {
            return InputRules.NotOnScreen(answer.Player, answer.Id);
        }

        if (InputRules.CheckAnswer(shown, answer) is { } refusal)
        {
            return new Decision([], refusal);
        }

        var text = shown.OnScreen.Message.Input is null ? null : answer.Text ?? "";
        if (!shown.IsVote)
        {
            return new MessageAnswered(answer.Id, answer.Choice, answer.Player) { Text = text };
        }

        var voter = Ballots.VoterOf(answer.Player, shown);
        return shown.Ballots.Choices.ContainsKey(voter)
            ? Decision.Refuse(RefusalReason.Conflict, $"{answer.Player} has already voted on '{answer.Id}'.")
            : new VoteCast(answer.Id, answer.Choice, answer.Player, voter) { Text = text };
    }

    private static IEnumerable<string> WarningsOf(Message message) => message.Warnings.Select(warning => warning.Message);

    private static Decision NotFound(EntityState state, string id) =>
        Decision.Refuse(RefusalReason.NotFound, $"No message '{id}' is showing or waiting for {state.Id.Audience}.");
}
