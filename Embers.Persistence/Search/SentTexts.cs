using Embers.Text;

namespace Embers.Persistence;

/// <summary>Text that an event gave to a message.</summary>
internal readonly record struct SentText(string Id, string Text, Message? Message = null)
{
    public SentText(string id, Message message)
        : this(id, message.PlainText, message)
    {
    }

    /// <summary>The keys and the arguments of its translations. Their words are in the packs, and are looked up by a search.</summary>
    public IEnumerable<string> Translations =>
        Message?.Spans.Select(span => span.Inline).OfType<InlineTranslation>().SelectMany(PartsOf) ?? [];

    private static IEnumerable<string> PartsOf(InlineTranslation translation) =>
    [
        translation.Key,
        translation.Fallback ?? "",
        .. translation.Arguments,
        .. translation.Named.SelectMany(named => named.Spans)
            .SelectMany(span => span.Inline is InlineTranslation inner ? PartsOf(inner) : [span.Text]),
    ];
}

/// <summary>What can be searched for in an event. It is read with no state, so that the index never has to fold a log.</summary>
internal static class SentTexts
{
    private const int ShortestWord = 3;

    public static SentText[] Of(EntityEvent happened) => happened switch
    {
        MessageOpened e => [new(e.Id, e.Message)],
        MessageUpdated { TextChanged: true } e => [new(e.Id, e.Message)],
        StepsQueued e => In(e.Steps),
        StepsRequeued e => In(e.Steps),
        ArgumentsChanged e => WordsIn(e),
        _ => [],
    };

    /// <summary>The messages that a pruned log starts with, whose events are gone.</summary>
    public static SentText[] Of(EntityState start) => [.. MessageLife.In(start).Select(life => new SentText(life.Id, life.Message))];

    private static SentText[] In(IEnumerable<Step> steps) =>
        [.. steps.SelectMany(step => step.Messages).Select(queued => new SentText(queued.Id, queued.Message))];

    // A HUD changes its numbers many times a second, and no one searches for those.
    private static SentText[] WordsIn(ArgumentsChanged changed)
    {
        var values = changed.Arguments.Select(argument => argument.Value).Where(HasWord).ToList();
        return values.Count == 0 ? [] : [new(changed.Id, string.Join(' ', values))];
    }

    private static bool HasWord(string value)
    {
        var letters = value.Where(char.IsLetter).ToList();
        return letters.Count >= ShortestWord || letters.Exists(letter => letter >= '\u2E80');
    }
}
