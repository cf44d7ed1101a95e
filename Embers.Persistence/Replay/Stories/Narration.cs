using Embers.Text;

namespace Embers.Persistence;

/// <summary>The sentences of a story as they are gathered, and the phrases that they share.</summary>
/// <param name="translate">Puts a message into the language of the player whom the story is about.</param>
internal sealed class Narration(Func<Message, Message>? translate = null)
{
    /// <summary>Of many things of one kind, a story names this many.</summary>
    public const int MostNamed = 3;

    private readonly List<StoryLine> _lines = [];

    public IEnumerable<StoryLine> Lines => _lines.OrderBy(line => line.At);

    /// <summary>Who sent the command behind an event, to follow a verb. It is empty if that is not known.</summary>
    public static string By(EntityEvent happened)
    {
        string?[] keys =
        [
            happened.KeyName is { } name ? $"API key {name}" : null,
            happened.Key is { } key ? $"idempotency key {key}" : null,
            happened.TraceId is { } trace ? $"trace {trace}" : null,
        ];
        var sender = happened.Source is { } source ? $" by {source}" : "";
        var known = string.Join(", ", keys.OfType<string>());
        return known.Length > 0 ? $"{sender} ({known})" : sender;
    }

    public string TextOf(Message message) => Wording.TextOf(Translated(message));

    public string Quote(Message message) => $"\"{Wording.Shorten(TextOf(message), 60)}\"";

    /// <summary>The label of a message's choice, or else its id.</summary>
    public string LabelOf(Message message, string id) =>
        Wording.Shorten(Translated(message).Choices.Where(choice => choice.Id == id).Select(choice => choice.Text).FirstOrDefault(id), 60);

    public string ChoiceOf(Message message, string id) => $"\"{LabelOf(message, id)}\"";

    /// <summary>What a player did with a question, or what its vote came to, as a sentence without its full stop.</summary>
    public string AnswerOf(Turn turn)
    {
        var choice = turn.Choice is null ? null : ChoiceOf(turn.Message, turn.Choice);
        if (turn.Votes is not null)
        {
            return choice is null ? "The vote ended" : $"The vote ended with {choice}";
        }

        var who = turn.By ?? "A player who has since been erased";
        var typed = turn.Text is null ? null : $"typed \"{turn.Text}\"";
        var chose = turn.Kind == TurnKind.Voted ? "voted for" : "chose";
        return (choice, typed) switch
        {
            (null, null) => $"{who} went on",
            (null, _) => $"{who} {typed}",
            (_, null) => $"{who} {chose} {choice}",
            _ => $"{who} {typed} and {chose} {choice}",
        };
    }

    public void Add(DateTimeOffset at, string text) => _lines.Add(new StoryLine(at, text));

    private Message Translated(Message message) => translate?.Invoke(message) ?? message;
}
