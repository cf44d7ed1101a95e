using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Takes out of a message the effects that an operator does not allow.</summary>
internal static class EffectFilter
{
    /// <summary>The message with only the allowed effects, under any of their names; and the names of the others.</summary>
    public static Message Keep(Message message, ImmutableArray<string> allowed, out List<string> removed)
    {
        var names = allowed.Select(NameOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        removed = [.. message.Spans.SelectMany(span => span.Style.Effects).Select(NameOf).Where(name => !names.Contains(name))];
        if (removed.Count == 0)
        {
            return message;
        }

        return new Message(message.Content with { Spans = [.. message.Spans.Select(Filtered)] });

        MessageSpan Filtered(MessageSpan span)
        {
            var style = span.Style with { Effects = span.Style.Effects.RemoveAll(effect => !names.Contains(NameOf(effect))) };
            return span.Inline is { } inline ? new MessageSpan(inline, style) : new MessageSpan(span.Text, style);
        }
    }

    /// <summary>An effect is stored as its name and then its parameters.</summary>
    private static string NameOf(string effect)
    {
        var name = effect.Trim().Split(' ')[0];
        return EffectRegistry.Shared.Find(name)?.Name ?? name;
    }
}
