using System.Drawing;
using Embers.Text;

namespace Embers.Render;

/// <summary>Finds a panel for each unbroken stretch of a line whose spans have the same background.</summary>
internal static class SpanBackgrounds
{
    private const float DefaultPadding = 1;

    public static Panel[] Find(ShapedText text, int[] visualOrder, PictureCatalog pictures)
    {
        if (text.Spans.All(span => span.Style.Background is null))
        {
            return [];
        }

        var clusters = text.Clusters;
        List<Panel> panels = [];
        for (int from = 0, to; from < visualOrder.Length; from = to)
        {
            to = from + 1;
            var left = clusters[visualOrder[from]];
            var first = visualOrder[from];
            for (; to < visualOrder.Length && clusters[visualOrder[to]].Line == left.Line && BackOf(to) == BackOf(from); to++)
            {
                first = Math.Min(first, visualOrder[to]);
            }

            var right = clusters[visualOrder[to - 1]];
            var box = RectangleF.FromLTRB(
                left.X, left.Y + left.Down(0), right.X + right.Width, left.Y + left.Down(TextMetrics.LineHeight));
            if (box.Width > 0 && BackOf(from) is { } back)
            {
                // Unless asked to, it grows only sideways, so that the panels of two lines do not overlap.
                box.Inflate(back.Padding ?? DefaultPadding, back.Padding ?? 0);
                panels.Add(new Panel(box, back, pictures.Texture(back.Texture), clusters[first].Span, first));
            }
        }

        return [.. panels];

        Background? BackOf(int place) => text.Spans[clusters[visualOrder[place]].Span].Style.Background;
    }
}
