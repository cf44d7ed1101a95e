using Embers.Text;

namespace Embers.Actors;

/// <summary>What can be refused from the command alone, before any entity is woken.</summary>
internal static class Validation
{
    private const int MaxLabelLength = 256;

    public static Refused? Check(Command command, Limits limits)
    {
        var invalid = Problem(command.To)
            ?? Label("idempotency key", command.Key)
            ?? Label("source", command.Source)
            ?? Shape(command);
        var refusal = invalid is null ? Size(command, limits) : new Refused(RefusalReason.Invalid, invalid);
        return refusal is null ? null : refusal with { Key = command.Key };
    }

    public static Refused? CheckPlayer(string player) =>
        Problem(Audience.Player(player)) is { } problem ? new Refused(RefusalReason.Invalid, problem) : null;

    private static string? Problem(Audience audience) => Ids.Problem(audience.IsGroup ? "group name" : "player id", audience.Id);

    private static string? Label(string what, string? text) =>
        text is { Length: 0 or > MaxLabelLength } ? $"The {what} must be 1 to {MaxLabelLength} characters long." : null;

    private static string? Optional(string what, string? id) => id is null ? null : Ids.Problem(what, id);

    private static string? Shape(Command command) =>
        command switch
        {
            OpenMessage { Message: null } or UpdateMessage { Message: null } => "The command has no message.",
            OpenMessage open => Optional("message id", open.Id),
            UpdateMessage update => Ids.Problem("message id", update.Id),
            CloseMessage close => Ids.Problem("message id", close.Id),
            CloseAllMessages => null,
            ErasePlayer { To.IsGroup: false } => null,
            EnqueueSteps enqueue => Ids.Problem("channel name", enqueue.Channel) ?? Steps(enqueue),
            ClearQueue clear => Optional("channel name", clear.Channel),
            StopQueue stop => Optional("channel name", stop.Channel),
            JoinGroup join => Ids.Problem("group name", join.Group),
            LeaveGroup leave when Audience.Group(leave.Group) == Audience.Everyone =>
                "Every player is in the group 'all', and cannot leave it.",
            LeaveGroup leave => Ids.Problem("group name", leave.Group),
            _ => $"{command.GetType().Name} is not a command of Embers.",
        };

    private static string? Steps(EnqueueSteps enqueue) => enqueue.Steps.IsDefaultOrEmpty
        ? "There are no steps to queue."
        : enqueue.Steps.Select((step, index) =>
            step.IsDefaultOrEmpty || step.Any(queued => queued?.Message is null) ? $"Step {index + 1} lacks a message."
            : step.Select(queued => Optional("message id", queued.Id)).FirstOrDefault(problem => problem is not null)
                ?? step.Where(queued => queued.Id is not null).CountBy(queued => queued.Id!).Where(id => id.Value > 1)
                    .Select(id => $"Step {index + 1} has two messages with the id '{id.Key}'.").FirstOrDefault())
            .FirstOrDefault(problem => problem is not null);

    private static Refused? Size(Command command, Limits limits)
    {
        Message[] messages = command switch
        {
            OpenMessage open => [open.Message],
            UpdateMessage update => [update.Message],
            EnqueueSteps enqueue => [.. enqueue.Steps.SelectMany(step => step).Select(queued => queued.Message)],
            _ => [],
        };
        var bytes = 0L;
        foreach (var message in messages)
        {
            if (MessageLimits.Problem(message, limits.Spans, limits.OpenTags) is { } problem)
            {
                return new Refused(RefusalReason.TooLarge, problem);
            }

            if ((bytes += message.ToNbt().Length) > limits.RequestBytes)
            {
                return new Refused(
                    RefusalReason.TooLarge,
                    $"The request is over {limits.RequestBytes} bytes (embers.limits.request-size).");
            }
        }

        return null;
    }
}
