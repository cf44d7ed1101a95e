using System.Collections.Immutable;
using System.Globalization;
using System.Text;

namespace Embers.Text;

/// <summary>What effects may know of a cluster at rest. Its centre is in logical pixels from the text's left edge.</summary>
internal readonly record struct RestingGlyph(
    int CodePoint,
    float Center,
    bool IsBlank = false,
    bool JoinsPrevious = false,
    bool IsIcon = false);

/// <summary>A message's clusters in reading order.</summary>
/// <param name="Glyphs">The clusters.</param>
/// <param name="SpanStarts">The first cluster of each span, and then the number of clusters.</param>
internal sealed record GlyphSource(RestingGlyph[] Glyphs, int[] SpanStarts)
{
    /// <summary>The clusters on one line at an even pitch, which is enough to time a reveal with no fonts at hand.</summary>
    public static GlyphSource Unshaped(ImmutableArray<MessageSpan> spans)
    {
        const float Pitch = 5;
        List<RestingGlyph> glyphs = [];
        List<int> starts = [];
        foreach (var span in spans)
        {
            starts.Add(glyphs.Count);
            for (var rest = span.Text.AsSpan(); !rest.IsEmpty; rest = rest[StringInfo.GetNextTextElementLength(rest)..])
            {
                _ = Rune.DecodeFromUtf16(rest, out var first, out _);
                glyphs.Add(
                    new(
                        first.Value,
                        (glyphs.Count + 0.5f) * Pitch,
                        Rune.IsWhiteSpace(first),
                        IsIcon: span.Inline is InlineItem or InlineEntity));
            }
        }

        return new([.. glyphs], [.. starts, glyphs.Count]);
    }
}
