using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Where a message's bars were when their values last changed. They ease from there to their new values.</summary>
/// <param name="Since">The instant of the change.</param>
/// <param name="From">How full each bar was drawn at that instant, from 0 to 1, in the order of the spans.</param>
public sealed record BarMotion(DateTimeOffset Since, ImmutableArray<float> From)
{
    private const double EaseSeconds = 0.4;

    /// <summary>Motions are equal when their instants and shares are.</summary>
    public bool Equals(BarMotion? other) =>
        other is not null && Since == other.Since && From.AsSpan().SequenceEqual(other.From.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => Since.GetHashCode();

    /// <summary>The motion after a message's content changes. If no bar's value changes, the earlier motion carries on.</summary>
    internal static BarMotion? After(BarMotion? earlier, Message was, Message next, DateTimeOffset at)
    {
        var targets = Shares(next);
        var before = targets.Length == 0 ? [] : Shares(was);
        if (before.Length == 0)
        {
            return null;
        }

        if (before.AsSpan().SequenceEqual(targets))
        {
            return earlier;
        }

        var drawn = before.Select((share, bar) => earlier?.ShareOf(bar, share, at) ?? share);
        return new(at, [.. drawn.Take(targets.Length)]);
    }

    /// <summary>How full a bar is drawn at an instant, on its way to <paramref name="target"/>.</summary>
    internal float ShareOf(int bar, float target, DateTimeOffset at)
    {
        var left = (float)Math.Clamp(1 - ((at - Since).TotalSeconds / EaseSeconds), 0, 1);
        return bar < From.Length ? target + ((From[bar] - target) * left * left * left) : target;
    }

    private static float[] Shares(Message message) =>
        message.MayHaveBars ? [.. message.Spans.Select(span => span.Inline).OfType<InlineBar>().Select(bar => bar.Share)] : [];
}
