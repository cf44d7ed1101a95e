using System.Globalization;
using System.Text;
using Embers.Text;

namespace Embers.Render;

/// <summary>Text for a screen reader: icons are named, and what stays scrambled on the screen is not given away.</summary>
internal static class SpokenText
{
    /// <summary>All of a message, after the name of its speaker.</summary>
    public static string Of(DrawnMessage drawn)
    {
        var text = Of(drawn, 0, drawn.Layout.Clusters.Length);
        return drawn.Layout.Speaker?.Name is { } name ? $"{name.Text}: {text}" : text;
    }

    /// <summary>The text of some of a message's clusters, as they are in the latest frame.</summary>
    public static string Of(DrawnMessage drawn, int first, int end)
    {
        var text = new StringBuilder();
        var layout = drawn.Layout;
        var clusters = layout.Clusters;
        for (var i = first; i < end; i++)
        {
            var span = layout.Message.Spans[clusters[i].Span];
            var textEnd = i + 1 < clusters.Length ? clusters[i + 1].TextStart : layout.Text.Length;
            _ = span.Inline switch
            {
                InlineItem item => text.Append(item.Count > 1 ? $"{item.Count} " : "").Append(NameOf(item.Id)),
                InlineEntity entity => text.Append(NameOf(entity.Id)),
                InlineBar { IsTimer: false } bar => text.Append(CultureInfo.InvariantCulture, $"{bar.Share * 100:0}%"),
                InlineBar or Marker or Gap => text,
                _ when IsSecret(span.Style) && !clusters[i].IsBlank => text.Append('?'),
                _ when clusters[i].IsTimerDigit => text.Append((char)drawn.Chain.Glyphs.RestingCodePoint(i)),
                _ => text.Append(layout.Text.AsSpan(clusters[i].TextStart..textEnd)),
            };
        }

        return text.ToString();
    }

    private static string NameOf(string id) => id[(id.LastIndexOfAny([':', '/']) + 1)..].Replace('_', ' ');

    private static bool IsSecret(SpanStyle style) =>
        style.Obfuscated
        || style.Effects.Any(effect =>
            EffectString.NameOf(effect) is "obfuscate" && !effect.Contains(" mode=", StringComparison.Ordinal));
}
