using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Commands to one message: the same for an audience's own and for those of a channel's step, which may be showing or held.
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
        CloseMessage close => state.FindStarted(close.Id, now) is null ? NotShowing(state, close.Id) : new MessageClosed(close.Id),
        AnswerMessage answer => Answer(state, answer),
        _ => throw new ArgumentException($"{state.Id} does not take {command.GetType().Name}.", nameof(command)),
    };

    public static Decision Open(EntityState state, string id, Message message, DateTimeOffset now, Limits limits)
    {
        if (state.Showing.Length >= limits.Showing && state.Find(id) is null)
        {
            return Decision.LimitReached(state, "messages showing", limits.Showing, "messages-showing");
        }

        var bounds = new Bounds(limits);
        var stored = bounds.Stored(message);
        var expiresAt = Schedule.End(now, bounds.Cap(message.Duration));
        return new MessageOpened(id, stored, expiresAt) { Warnings = bounds.Warnings };
    }

    /// <summary>With no duration, a step's message keeps its deadline, and a direct one shows until it is closed.</summary>
    private static Decision Update(EntityState state, UpdateMessage update, DateTimeOffset now, Limits limits)
    {
        if (state.FindStarted(update.Id, now)?.OnScreen is not { } shown)
        {
            return NotShowing(state, update.Id);
        }

        var textChanged = shown.Text != update.Message.PlainText;
        var bounds = new Bounds(limits);
        var stored = bounds.Stored(update.Message);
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

    private static Decision ChangeArguments(EntityState state, ChangeArguments change, DateTimeOffset now, Limits limits)
    {
        if (state.FindStarted(change.Id, now) is not { } shown)
        {
            return NotShowing(state, change.Id);
        }

        var message = shown.OnScreen.Message;
        var next = message.ChangeArguments(change.Arguments, out var changed, out var problem);
        if (problem is not null)
        {
            return Decision.Refuse(RefusalReason.Invalid, problem);
        }

        if (changed.IsEmpty)
        {
            return Decision.Nothing;
        }

        return Validation.SizeOf([next], limits) is { } tooLarge
            ? new Decision([], tooLarge)
            : new ArgumentsChanged(change.Id, changed) { Patch = BytePatch.Between(message.ToNbt().Span, next.ToNbt().Span) };
    }

    /// <summary>Only a message that shows can be answered: a held one is on no screen.</summary>
    public static Decision Answer(EntityState state, AnswerMessage answer)
    {
        if (state.Find(answer.Id) is not { } shown || !InputRules.IsOpening(shown, answer.Opening))
        {
            return InputRules.NotOnScreen(answer.Player, answer.Id);
        }

        return InputRules.CheckChoice(shown, answer.Choice) is { } refusal
            ? new Decision([], refusal)
            : new MessageAnswered(answer.Id, answer.Choice, answer.Player);
    }

    private static Decision NotShowing(EntityState state, string id) =>
        Decision.Refuse(RefusalReason.NotFound, $"No message '{id}' is showing for {state.Id.Audience}.");
}
