using System.Collections.Immutable;
using System.Text;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>What can be refused from the request alone, before any actor is woken.</summary>
internal static class Validation
{
    private const int MaxWordLength = 256;

    public static Refused? Check(IRequest request, Limits limits) => request switch
    {
        Command command => Check(command, limits),
        GetOutcome read => Invalid(Problem(read.To) ?? Ids.Problem("message id", read.Id) ?? Sending(read.Sending)),
        GetCheckpoint read => Invalid(Problem(read.To) ?? Ids.Problem("channel name", read.Channel)),
        GetLabel read => Invalid(Ids.Problem("label", read.Label)),
        FeedQuery { Limit: < 1 or > FeedQuery.MaxLimit } => Invalid($"The limit must be from 1 to {FeedQuery.MaxLimit}."),
        FeedQuery query => Invalid(Optional("player id", query.Player) ?? Optional("group name", query.Group)),
        _ => Invalid(Problem(request.To)),
    };

    /// <summary>Why the messages of one command are too large, or null.</summary>
    public static Refused? SizeOf(ReadOnlySpan<Message> messages, Limits limits)
    {
        var bytes = 0L;
        foreach (var message in messages)
        {
            if (MessageCheck.Problem(message, limits.Spans, limits.OpenTags) is { } problem)
            {
                return new Refused(RefusalReason.TooLarge, problem);
            }

            bytes += message.ToNbt().Length;
            if (bytes > limits.RequestBytes)
            {
                return OverSize(limits);
            }
        }

        return null;
    }

    private static Refused? Check(Command command, Limits limits)
    {
        var invalid = Problem(command.To)
            ?? Word("idempotency key", command.Key)
            ?? Word("source", command.Source)
            ?? Shape(command);
        var refusal = Invalid(invalid) ?? Size(command, limits);
        return refusal is null ? null : refusal with { Key = command.Key };
    }

    private static Refused? Invalid(string? problem) => problem is null ? null : new Refused(RefusalReason.Invalid, problem);

    private static Refused OverSize(Limits limits) =>
        new(RefusalReason.TooLarge, $"The request is over {limits.RequestBytes} bytes (embers.limits.request-size).");

    private static string? Problem(Audience audience) => Ids.Problem(audience.IsGroup ? "group name" : "player id", audience.Id);

    private static string? Word(string what, string? text) =>
        text is { Length: 0 or > MaxWordLength } ? $"The {what} must be 1 to {MaxWordLength} characters long." : null;

    private static string? Optional(string what, string? id) => id is null ? null : Ids.Problem(what, id);

    private static string? Shape(Command command) => command switch
    {
        OpenMessage { Message: null } or UpdateMessage { Message: null } => "The command has no message.",
        OpenMessage open => Names(open.Id, open.Label, open.Ask),
        UpdateMessage update => Ids.Problem("message id", update.Id),
        ChangeArguments change => Ids.Problem("message id", change.Id) ?? Arguments(change.Arguments),
        CloseMessage close => Ids.Problem("message id", close.Id),
        CloseAllMessages => null,
        ErasePlayer { To.IsGroup: false } => null,
        AnswerMessage answer when answer.To == Audience.Player(answer.Player) =>
            Input(answer.Id, answer.Group, answer.Channel) ?? Word("choice", answer.Choice),
        CompleteReveal reveal when reveal.To == Audience.Player(reveal.Player) => Input(reveal.Id, reveal.Group, reveal.Channel),
        EnqueueSteps enqueue => Ids.Problem("channel name", enqueue.Channel) ?? Terms(enqueue) ?? Steps(enqueue.Steps),
        DeleteCheckpoint delete => Ids.Problem("channel name", delete.Channel),
        PauseChannel pause => Ids.Problem("channel name", pause.Channel),
        ResumeChannel resume => Ids.Problem("channel name", resume.Channel),
        ClearQueue clear => Optional("channel name", clear.Channel),
        StopQueue stop => Optional("channel name", stop.Channel),
        JoinGroup join => Ids.Problem("group name", join.Group),
        LeaveGroup leave when Audience.Group(leave.Group) == Audience.Everyone =>
            "Every player is in the group 'all', and cannot leave it.",
        LeaveGroup leave => Ids.Problem("group name", leave.Group),
        _ => $"{command.GetType().Name} is not a command of Embers.",
    };

    private static string? Sending(string? name) => name is not null && Origin.SendingNamed(name) == 0
        ? "That is not a sending: pass the one that a reply or an outcome gave, as it came."
        : null;

    private static string? Names(string? id, string? label, AskTerms? ask) => ask is { Once: true } && id is null
        ? "A question that is asked once needs an id."
        : Optional("message id", id) ?? Optional("label", label) ?? Word("token in asking", ask?.Token);

    private static string? Input(string id, string? group, string? channel) =>
        Ids.Problem("message id", id) ?? Optional("group name", group) ?? Optional("channel name", channel);

    private static string? Arguments(ImmutableArray<(string Name, string Value)> arguments) =>
        arguments.IsDefault || arguments.Any(argument => argument.Name is null || argument.Value is null)
            ? "Each argument needs a name and a value."
            : null;

    private static string? Terms(EnqueueSteps enqueue) => enqueue switch
    {
        { Mode: < QueueMode.Append or > QueueMode.Interrupt } => "The mode must be append, replace or interrupt.",
        { WhileWatched: true, To.IsGroup: true } => "whileWatched is for a player: a group's members all see the same moment.",
        { Checkpoint: { } text } when !Checkpoint.IsUnicode(text) => "The checkpoint is not valid Unicode.",
        _ when enqueue.NotBefore > enqueue.NotAfter => "notBefore is later than notAfter, so the steps could never start.",
        _ => enqueue.AfterCheckpoint is Checkpoint.None ? null : Sending(enqueue.AfterCheckpoint),
    };

    private static string? Steps(ImmutableArray<ImmutableArray<QueuedMessage>> steps)
    {
        if (steps.IsDefaultOrEmpty)
        {
            return "There are no steps to queue.";
        }

        for (var i = 0; i < steps.Length; i++)
        {
            if (Step(steps[i], i + 1) is { } problem)
            {
                return problem;
            }
        }

        return steps is not [[_]] && steps.Any(step => step.Any(queued => queued.Ask is not null))
            ? "A message with once, askAgain or asking must be the only one of its command."
            : null;
    }

    private static string? Step(ImmutableArray<QueuedMessage> step, int number)
    {
        if (step.IsDefaultOrEmpty || step.Any(queued => queued?.Message is null))
        {
            return $"Step {number} lacks a message.";
        }

        var ids = step.Length > 1 ? new HashSet<string>() : null;
        foreach (var queued in step)
        {
            var id = queued.Id;
            if (Names(id, queued.Label, queued.Ask) is { } problem)
            {
                return problem;
            }

            if (id is not null && ids?.Add(id) == false)
            {
                return $"Step {number} has two messages with the id '{id}'.";
            }
        }

        return null;
    }

    private static Refused? Size(Command command, Limits limits) => command switch
    {
        OpenMessage open => SizeOf([open.Message], limits),
        UpdateMessage update => SizeOf([update.Message], limits),
        EnqueueSteps { Checkpoint: { } text } when Encoding.UTF8.GetByteCount(text) > Checkpoint.MaxBytes =>
            new Refused(RefusalReason.TooLarge, $"The checkpoint is over {Checkpoint.MaxBytes} bytes."),
        EnqueueSteps { Steps: [[var only]] } => SizeOf([only.Message], limits),
        EnqueueSteps enqueue => SizeOf([.. enqueue.Steps.SelectMany(step => step).Select(queued => queued.Message)], limits),
        AnswerMessage { Text.Length: var length } when length > limits.RequestBytes => OverSize(limits),
        ChangeArguments change
            when change.Arguments.Sum(each => (long)each.Name.Length + each.Value.Length) > limits.RequestBytes =>
            OverSize(limits),
        _ => null,
    };
}
