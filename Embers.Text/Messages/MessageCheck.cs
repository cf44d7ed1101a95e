using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Finds what an author would want to know before a player sees it.</summary>
public static class MessageCheck
{
    /// <summary>The message's own warnings, and more if it would close before its reveal has finished.</summary>
    public static ImmutableArray<MessageWarning> Of(Message message, EffectRegistry? effects = null)
    {
        ArgumentNullException.ThrowIfNull(message);
        return OfReveal(message, message.Duration, effects) is { } tooShort ? message.Warnings.Add(new(0, 0, tooShort)) : message.Warnings;
    }

    /// <summary>The shortest duration in which its last glyph shows and its last event is raised.</summary>
    public static long RevealTicks(Message message, EffectRegistry? effects = null)
    {
        ArgumentNullException.ThrowIfNull(message);
        var spans = message.Spans;
        var chain = new EffectChain(spans, "", GlyphSource.Unshaped(spans), new(effects ?? EffectRegistry.Shared));
        return (long)Math.Floor((chain.Reveal.Seconds * 1000 / Duration.MillisecondsPerTick) + 1e-6) + 1;
    }

    /// <summary>One sentence if a message would close before its reveal has finished, or else null.</summary>
    internal static string? OfReveal(Message message, Duration? lasts, EffectRegistry? effects = null) =>
        lasts?.Ticks is { } ticks && message.Spans.Any(MayTakeTime) && RevealTicks(message, effects) is var needed && needed > ticks
            ? $"The reveal needs {needed} ticks, and the message closes after {ticks}."
            : null;

    /// <summary>One sentence on why the message must be refused, or null.</summary>
    internal static string? Problem(Message message, int maxSpans, int maxOpenTags) => message.Content switch
    {
        { Depth: var depth } when depth > maxOpenTags =>
            $"The message has {depth} different tags open at once; the most is {maxOpenTags}.",
        { Spans.Length: var spans } when spans > maxSpans => $"The message has {spans} spans; the most is {maxSpans}.",
        { Overflowed: true } =>
            $"The message's arguments and tags expand to more than {MessageLimits.MaxExpandedSize} characters.",
        _ => null,
    };

    // Every send with a duration is checked, and most have nothing that would call for an effect chain.
    private static bool MayTakeTime(MessageSpan span) =>
        span.Inline is InlineWait
        || span.Style.Effects.Any(static effect => EffectString.NameOf(effect).SequenceEqual(TypewriterEffect.Definition.Name));
}
