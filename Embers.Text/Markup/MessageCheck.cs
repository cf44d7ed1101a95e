using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Finds what an author would want to know before a player sees it.</summary>
public static class MessageCheck
{
    /// <summary>The message's own warnings, and one more if it would close before its reveal has finished.</summary>
    public static ImmutableArray<MessageWarning> Of(Message message, EffectRegistry? effects = null)
    {
        ArgumentNullException.ThrowIfNull(message);
        if (message.Duration?.Ticks is not { } ticks)
        {
            return message.Warnings;
        }

        var chain = new EffectChain(message, "", GlyphSource.Unshaped(message), new(effects ?? EffectRegistry.Shared));
        var needed = (long)Math.Floor((chain.Reveal.Seconds * 1000 / Duration.MillisecondsPerTick) + 1e-6) + 1;
        return needed <= ticks
            ? message.Warnings
            : message.Warnings.Add(new(0, 0, $"The reveal needs {needed} ticks, and the message closes after {ticks}."));
    }
}
