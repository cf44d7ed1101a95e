using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Holds messages to the operator's limits on duration and effects, and gathers a warning for each thing it changes.
/// </summary>
internal struct Bounds(Limits limits)
{
    public ImmutableArray<string> Warnings { get; private set; } = [];

    /// <summary>The duration that a message gets. Null, like forever, is until it is closed.</summary>
    public Duration? Cap(Duration? duration)
    {
        if (limits.MessageTicks == 0 || duration?.Ticks <= limits.MessageTicks)
        {
            return duration;
        }

        Warn($"A message lasts at most {limits.MessageTicks} ticks here (embers.limits.message-duration).");
        return limits.MessageTicks;
    }

    /// <summary>The message as its bytes alone. That is small, and it makes a viewer see exactly what a replay will.</summary>
    public Message Stored(Message message, Duration? lasts)
    {
        if (MessageCheck.OfReveal(message, lasts) is { } tooShort)
        {
            Warn(tooShort);
        }

        if (!limits.AllowedEffects.IsEmpty)
        {
            message = WithAllowedEffects(message);
        }

        return message.AsStored();
    }

    public void Warn(string warning)
    {
        if (!Warnings.Contains(warning))
        {
            Warnings = Warnings.Add(warning);
        }
    }

    private Message WithAllowedEffects(Message message)
    {
        var filtered = EffectFilter.Keep(message, limits.AllowedEffects, out var removed);
        foreach (var effect in removed)
        {
            Warn($"The effect '{effect}' is left out (embers.allowed-effects).");
        }

        return filtered;
    }
}
