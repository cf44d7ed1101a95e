using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>One effect over neighbouring glyphs.</summary>
internal sealed class Stretch(string effect, EffectDefinition definition, int start, int order)
{
    public string Effect => effect;

    public EffectDefinition Definition => definition;

    public int Start => start;

    public int End { get; set; }

    public int Order => order;
}

/// <summary>
/// Finds where each effect starts and ends. Spans that share one share a stretch, so a nested tag restarts no ramp.
/// </summary>
internal static class EffectStretches
{
    /// <summary>The stretches in the order in which they run.</summary>
    public static IEnumerable<Stretch> Of(ImmutableArray<MessageSpan> spans, int[] spanStarts, ChainOptions options)
    {
        List<Stretch> all = [];
        Dictionary<string, Stretch> before = [], here = [];
        for (var span = 0; span < spans.Length; span++)
        {
            if (spanStarts[span] == spanStarts[span + 1])
            {
                continue;
            }

            var style = spans[span].Style;
            var lastPaint = -1;
            foreach (var effect in style.Obfuscated ? style.Effects.Add(ObfuscateEffect.Definition.Name) : style.Effects)
            {
                if (here.ContainsKey(effect))
                {
                    continue;
                }

                // A paint that is opened again inside another must now run after that one.
                if (!before.TryGetValue(effect, out var stretch)
                    || (stretch.Definition.Stage == EffectStage.Paint && stretch.Order < lastPaint))
                {
                    if (Find(effect, options) is not { } definition)
                    {
                        continue;
                    }

                    all.Add(stretch = new(effect, definition, spanStarts[span], all.Count));
                }

                here[effect] = stretch;
                stretch.End = spanStarts[span + 1];
                lastPaint = stretch.Definition.Stage == EffectStage.Paint ? stretch.Order : lastPaint;
            }

            (before, here) = (here, before);
            here.Clear();
        }

        return all.OrderBy(stretch => stretch.Definition.Stage);
    }

    private static EffectDefinition? Find(string effect, ChainOptions options)
    {
        var name = EffectString.NameOf(effect);
        var definition = options.Registry.Find(name);
        if (definition is null)
        {
            options.Warn($"This viewer has no effect {WarningList.Quote(name)}; its text is drawn without it.");
        }

        return definition is not null && options.Allows(definition) ? definition : null;
    }
}
