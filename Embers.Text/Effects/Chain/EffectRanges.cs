using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>One effect over neighbouring glyphs.</summary>
internal sealed class EffectRange(string effect, EffectDefinition definition, int start, int order)
{
    public string Effect => effect;

    public EffectDefinition Definition => definition;

    public int Start => start;

    public int End { get; set; }

    public int Order => order;
}

/// <summary>
/// Finds where each effect starts and ends. Spans that share one share a range, so a nested tag restarts no ramp.
/// </summary>
internal static class EffectRanges
{
    /// <summary>The ranges in the order in which they run.</summary>
    public static IEnumerable<EffectRange> Of(ImmutableArray<MessageSpan> spans, int[] spanStarts, ChainOptions options)
    {
        List<EffectRange> all = [];
        Dictionary<string, EffectRange> before = [];
        Dictionary<string, EffectRange> here = [];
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
                if (!before.TryGetValue(effect, out var range)
                    || (range.Definition.Stage == EffectStage.Paint && range.Order < lastPaint))
                {
                    if (Find(effect, options) is not { } definition)
                    {
                        continue;
                    }

                    range = new(effect, definition, spanStarts[span], all.Count);
                    all.Add(range);
                }

                here[effect] = range;
                range.End = spanStarts[span + 1];
                lastPaint = range.Definition.Stage == EffectStage.Paint ? range.Order : lastPaint;
            }

            var spare = before;
            before = here;
            here = spare;
            here.Clear();
        }

        return all.OrderBy(range => range.Definition.Stage);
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
