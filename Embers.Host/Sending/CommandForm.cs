using Embers.Actors;

namespace Embers.Host;

/// <summary>How one engine command is written. The command line and scripts are both read from this table.</summary>
internal sealed record CommandForm(string Name, string Description, Operand[] Operands, Func<CommandWords, Command> Build)
{
    private static readonly Operand TargetWord = new("TARGET", Host.Operands.TargetHelp);
    private static readonly Operand IdWord = new("ID", "The id of a message that shows or waits.");
    private static readonly Operand TicksWord = new("TICKS", Host.Operands.TicksHelp);
    private static readonly Operand MarkupWord = new("MARKUP", "The text, with tags such as <wave>.") { IsText = true };
    private static readonly Operand ChannelWord = new("CHANNEL", "The queue's name.");
    private static readonly Operand AnyChannelWord = new("CHANNEL", "The queue's name. Without it, every queue.")
    {
        IsOptional = true,
    };
    private static readonly Operand PlayerWord = new("PLAYER", "A player's id.");
    private static readonly Operand GroupWord = new("GROUP", "A group's name.");
    private static readonly Operand ChoiceWord = new("CHOICE", "A choice's id; none for a bare prompt.") { IsOptional = true };

    private static readonly Operand DefinitionWord =
        new("DEFINITION", "\"<dur:40>A\" & \"<dur:60>B\" | \"<dur:20>C\": & joins messages in a step, and | starts the next.")
        {
            IsText = true,
        };

    public static CommandForm[] All { get; } =
    [
        new("send", "Show a message, and print its id.", [TargetWord, TicksWord, MarkupWord],
            words => new OpenMessage(words.Target, words.Message, words.NewId) { Label = words.Label, Ask = words.Ask })
        {
            Options = [FormOption.Id, FormOption.Arg, FormOption.Label, FormOption.Once],
        },
        new("update", "Replace a showing or waiting message in place.", [TargetWord, IdWord, TicksWord, MarkupWord],
            words => new UpdateMessage(words.Target, words.Id, words.Message)) { Options = [FormOption.Arg] },
        new("args", "Change a message's arguments alone.", [TargetWord, IdWord],
            words => new ChangeArguments(words.Target, words.Id, words.OwnArguments)) { Options = [FormOption.Arg] },
        new("close", "Remove a showing or waiting message.", [TargetWord, IdWord], words => new CloseMessage(words.Target, words.Id)),
        new("closeall", "Remove every message and empty every queue.", [TargetWord], words => new CloseAllMessages(words.Target)),
        new("queue", "Queue steps on a channel, and print their messages' ids.", [TargetWord, ChannelWord, DefinitionWord],
            words => new EnqueueSteps(words.Target, words.Channel!, words.Steps)
            {
                Mode = words.Mode,
                WhileWatched = words.Has(FormOption.WhileWatched),
                NotBefore = words.Instant(FormOption.NotBefore),
                NotAfter = words.Instant(FormOption.NotAfter),
                Checkpoint = words.Value(FormOption.Checkpoint),
            })
        {
            Options = FormOption.OfQueue,
        },
        new("pause", "Hide a channel's current step and stop its clock.", [TargetWord, ChannelWord],
            words => new PauseChannel(words.Target, words.Channel!)),
        new("resume", "Show a paused step again, with its remaining time.", [TargetWord, ChannelWord],
            words => new ResumeChannel(words.Target, words.Channel!)),
        new("answer", "Answer a message for a player.", [PlayerWord, IdWord, ChoiceWord],
            words => new AnswerMessage(words.Player, words.Id, words.Choice)
            {
                Opening = words.Opening,
                Text = words.Value(FormOption.Text),
            })
        {
            Options = [FormOption.Opening, FormOption.Text],
        },
        new("reveal", "Show a player the rest of a waiting message's text at once.", [PlayerWord, IdWord],
            words => new CompleteReveal(words.Player, words.Id)),
        new("clearqueue", "Drop the waiting steps. The current one plays out.", [TargetWord, AnyChannelWord],
            words => new ClearQueue(words.Target, words.Channel)),
        new("stopqueue", "Drop the waiting steps and close the current one.", [TargetWord, AnyChannelWord],
            words => new StopQueue(words.Target, words.Channel)),
        new("join", "Add a player to a group.", [PlayerWord, GroupWord], words => new JoinGroup(words.Player, words.Group)),
        new("leave", "Take a player out of a group.", [PlayerWord, GroupWord],
            words => new LeaveGroup(words.Player, words.Group)),
    ];

    public FormOption[] Options { get; init; } = [];

    /// <summary>Whether it ends in markup.</summary>
    public bool TakesText => Operands[^1].IsText;

    public string Usage => string.Join(' ', [Name, .. Operands.Select(o => o.IsOptional ? $"[{o.Name}]" : o.Name)]);
}

/// <summary>
/// One word of a <see cref="CommandForm"/>. In a script, one that <see cref="IsText"/> is the rest of the line.
/// </summary>
internal sealed record Operand(string Name, string Help)
{
    public bool IsOptional { get; init; }

    public bool IsText { get; init; }
}
