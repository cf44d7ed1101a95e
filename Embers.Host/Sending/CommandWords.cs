using System.Collections.Immutable;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>The words that were given for a <see cref="CommandForm"/>, by operand name. Each is checked as it is read.</summary>
internal sealed class CommandWords(
    IReadOnlyDictionary<string, string?> words,
    (string Name, string Value)[] arguments,
    Func<MarkupOptions> markup)
{
    /// <summary>The options that were given with this command, in order. A switch has an empty value.</summary>
    public IReadOnlyList<(string Name, string Value)> Options { get; init; } = [];

    /// <summary>When the command will be sent, which a span counts from.</summary>
    public DateTimeOffset Now { get; init; }

    public Audience Target => Operands.Target(words["TARGET"]!);

    public string Player => Operands.Player(words["PLAYER"]!);

    public string Group => Operands.Group(words["GROUP"]!);

    public string Id => Operands.Id("message id", words["ID"]!);

    public string? NewId => IdIn(FormOption.Id);

    public string? Label => Value(FormOption.Label) is { } label ? Operands.Id("label", label) : null;

    public AskTerms? Ask => Has(FormOption.Once) ? new AskTerms(Token: null) { Once = true } : null;

    public long? Opening => Value(FormOption.Opening) is { } text
        ? WholeNumber.Parse(text) ?? throw new UsageException($"{FormOption.Opening.Name} takes a whole number, not '{text}'.")
        : null;

    public string? Choice => words["CHOICE"];

    public string? Channel => words["CHANNEL"] is { } name ? Operands.Id("channel name", name) : null;

    public Message Message => Parse(words["MARKUP"]!, Operands.Ticks(words["TICKS"]!));

    /// <summary>The values of this command's own <c>--arg</c>, without those that a whole script was given.</summary>
    public ImmutableArray<(string Name, string Value)> OwnArguments => Has(FormOption.Arg)
        ? [.. Operands.Arguments(Options.Where(option => option.Name == FormOption.Arg.Name).Select(option => option.Value))]
        : throw new UsageException("Give each argument to change as --arg NAME=VALUE.");

    public QueueMode Mode =>
        Value(FormOption.Mode) is { } word ? Operands.Word<QueueMode>(FormOption.Mode.Name, word) : QueueMode.Append;

    public ImmutableArray<ImmutableArray<QueuedMessage>> Steps
    {
        get
        {
            var steps = QueueDefinition.Parse(words["DEFINITION"]!)
                .Select(step => step.Select(text => new QueuedMessage(Parse(text, duration: null)) { Label = Label }).ToArray())
                .ToArray();
            if (steps is [.., [.., var last] step])
            {
                step[^1] = last with { Id = IdIn(FormOption.LastId), Ask = Ask };
            }

            return [.. steps.Select(each => each.ToImmutableArray())];
        }
    }

    public bool Has(FormOption option) => Value(option) is not null;

    public DateTimeOffset? Instant(FormOption option) => Value(option) is { } text ? TimeOperand.Ahead(text, Now) : null;

    public string? Value(FormOption option) => Options.LastOrDefault(given => given.Name == option.Name).Value;

    private string? IdIn(FormOption option) => Value(option) is { } id ? Operands.Id("message id", id) : null;

    private Message Parse(string text, Duration? duration)
    {
        // This refuses a text component that is past a limit, of which the parser can only warn.
        _ = TextComponent.ToMarkup(text, _ => { });
        return Message.FromMarkup(text, duration, markup(), arguments);
    }
}
