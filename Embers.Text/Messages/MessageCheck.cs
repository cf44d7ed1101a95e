using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Finds what an author would want to know before a player sees it.</summary>
public static class MessageCheck
{
    /// <summary>The message's own warnings, and one more if it would close before its reveal has finished.</summary>
    public static ImmutableArray<MessageWarning> Of(Message message, EffectRegistry? effects = null)
    {
        ArgumentNullException.ThrowIfNull(message);
        return message.Duration?.Ticks is { } ticks && RevealTicks(message, effects) is var needed && needed > ticks
            ? message.Warnings.Add(new(0, 0, $"The reveal needs {needed} ticks, and the message closes after {ticks}."))
            : message.Warnings;
    }

    /// <summary>The shortest duration in which its last glyph shows and its last event is raised.</summary>
    public static long RevealTicks(Message message, EffectRegistry? effects = null)
    {
        ArgumentNullException.ThrowIfNull(message);
        var chain = new EffectChain(message.Spans, "", GlyphSource.Unshaped(message.Spans), new(effects ?? EffectRegistry.Shared));
        return (long)Math.Floor((chain.Reveal.Seconds * 1000 / Duration.MillisecondsPerTick) + 1e-6) + 1;
    }
}
