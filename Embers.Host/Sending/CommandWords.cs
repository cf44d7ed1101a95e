using System.Collections.Immutable;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>The words that were given for a <see cref="CommandForm"/>, by operand name. Each is checked as it is read.</summary>
internal sealed class CommandWords(
    IReadOnlyDictionary<string, string?> words,
    string? newId,
    (string Name, string Value)[] arguments,
    Func<MarkupOptions> markup)
{
    public Audience Target => Operands.Target(words["TARGET"]!);

    public string Player => Operands.Player(words["PLAYER"]!);

    public string Group => Operands.Group(words["GROUP"]!);

    public string Id => Operands.Id("message id", words["ID"]!);

    public string? NewId => newId is null ? null : Operands.Id("message id", newId);

    public string? Channel => words["CHANNEL"] is { } name ? Operands.Id("channel name", name) : null;

    public Message Message => Parse(words["MARKUP"]!, Operands.Ticks(words["TICKS"]!));

    public ImmutableArray<ImmutableArray<QueuedMessage>> Steps =>
    [
        .. QueueDefinition.Parse(words["DEFINITION"]!)
            .Select(step => step.Select(text => new QueuedMessage(Parse(text, duration: null))).ToImmutableArray()),
    ];

    private Message Parse(string text, Duration? duration)
    {
        // This refuses a text component that is past a limit, of which the parser can only warn.
        _ = TextComponent.ToMarkup(text, _ => { });
        return Message.FromMarkup(text, duration, markup(), arguments);
    }
}
