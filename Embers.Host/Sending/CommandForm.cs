using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>How one engine command is written. The command line and scripts are both read from this table.</summary>
internal sealed record CommandForm(string Name, string Description, Operand[] Operands, Func<CommandWords, Command> Build)
{
    private static readonly Operand TargetWord = new("TARGET", Host.Operands.TargetHelp);
    private static readonly Operand IdWord = new("ID", "The id of a message that is showing.");
    private static readonly Operand TicksWord = new("TICKS", Host.Operands.TicksHelp);
    private static readonly Operand MarkupWord = new("MARKUP", "The text, with tags such as <wave>.") { IsText = true };
    private static readonly Operand ChannelWord = new("CHANNEL", "The queue's name.");
    private static readonly Operand AnyChannelWord = new("CHANNEL", "The queue's name. Without it, every queue.")
    {
        IsOptional = true,
    };
    private static readonly Operand PlayerWord = new("PLAYER", "A player's id.");
    private static readonly Operand GroupWord = new("GROUP", "A group's name.");

    private static readonly Operand DefinitionWord =
        new("DEFINITION", "\"<dur:40>A\" & \"<dur:60>B\" | \"<dur:20>C\": & joins messages in a step, and | starts the next.")
        {
            IsText = true,
        };

    public static CommandForm[] All { get; } =
    [
        new("send", "Show a message, and print its id.", [TargetWord, TicksWord, MarkupWord],
            words => new OpenMessage(words.Target, words.Message, words.NewId)) { TakesId = true },
        new("update", "Replace a showing message in place.", [TargetWord, IdWord, TicksWord, MarkupWord],
            words => new UpdateMessage(words.Target, words.Id, words.Message)),
        new("close", "Remove a showing message.", [TargetWord, IdWord], words => new CloseMessage(words.Target, words.Id)),
        new("closeall", "Remove every message and empty every queue.", [TargetWord], words => new CloseAllMessages(words.Target)),
        new("queue", "Append steps to a channel, and print their messages' ids.", [TargetWord, ChannelWord, DefinitionWord],
            words => new EnqueueSteps(words.Target, words.Channel!, words.Steps)),
        new("clearqueue", "Drop the waiting steps. The current one plays out.", [TargetWord, AnyChannelWord],
            words => new ClearQueue(words.Target, words.Channel)),
        new("stopqueue", "Drop the waiting steps and close the current one.", [TargetWord, AnyChannelWord],
            words => new StopQueue(words.Target, words.Channel)),
        new("join", "Add a player to a group.", [PlayerWord, GroupWord], words => new JoinGroup(words.Player, words.Group)),
        new("leave", "Take a player out of a group.", [PlayerWord, GroupWord],
            words => new LeaveGroup(words.Player, words.Group)),
    ];

    /// <summary>Whether it takes <c>--id</c>.</summary>
    public bool TakesId { get; init; }

    /// <summary>Whether it ends in markup, and so takes <c>--arg</c>.</summary>
    public bool TakesText => Operands[^1].IsText;

    public string Usage => string.Join(' ', [Name, .. Operands.Select(o => o.IsOptional ? $"[{o.Name}]" : o.Name)]);

    /// <summary>The messages that a command carries.</summary>
    public static IEnumerable<Message> MessagesOf(Command command) => command switch
    {
        OpenMessage open => [open.Message],
        UpdateMessage update => [update.Message],
        EnqueueSteps queue => queue.Steps.SelectMany(step => step).Select(queued => queued.Message),
        _ => [],
    };
}

/// <summary>
/// One word of a <see cref="CommandForm"/>. In a script, one that <see cref="IsText"/> is the rest of the line.
/// </summary>
internal sealed record Operand(string Name, string Help)
{
    public bool IsOptional { get; init; }

    public bool IsText { get; init; }
}
