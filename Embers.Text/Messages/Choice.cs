using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>An answer that a message offers.</summary>
/// <param name="Id">What the game is told when it is picked.</param>
/// <param name="Text">Its plain text.</param>
/// <param name="IsDefault">Whether it has the focus at first, and is picked if the message runs out.</param>
/// <param name="IsDisabled">Whether it shows and cannot be picked.</param>
public sealed record Choice(string Id, string Text, bool IsDefault = false, bool IsDisabled = false)
{
    /// <summary>The first span of each choice and the span just past it: neighbours with the same choice are one.</summary>
    internal static IEnumerable<(int Start, int End)> Ranges(ImmutableArray<MessageSpan> spans)
    {
        var start = 0;
        for (var end = 1; end <= spans.Length; end++)
        {
            if (end < spans.Length && spans[end].Style.Choice == spans[start].Style.Choice)
            {
                continue;
            }

            if (spans[start].Style.Choice is not null)
            {
                yield return (start, end);
            }

            start = end;
        }
    }

    internal static ImmutableArray<Choice> In(ImmutableArray<MessageSpan> spans) =>
    [
        .. Ranges(spans).Select(range =>
        {
            var style = spans[range.Start].Style.Choice!;
            var text = string.Concat(spans[range.Start..range.End].Select(span => span.Text));
            return new Choice(style.Id, text.Trim(), style.IsDefault, style.IsDisabled);
        }),
    ];
}
