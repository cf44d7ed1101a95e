using System.Drawing;
using Embers.Text;

namespace Embers.Render;

/// <summary>One choice in a layout.</summary>
/// <param name="Style">Its id and its flags.</param>
/// <param name="FirstCluster">Its pointer, which its text follows.</param>
/// <param name="EndCluster">Just past its last cluster.</param>
/// <param name="Boxes">What is marked when it has the focus, and what takes the player's pointer.</param>
internal sealed record ChoiceRow(ChoiceStyle Style, int FirstCluster, int EndCluster, RectangleF[] Boxes)
{
    public int FirstLine { get; init; }

    public int LastLine { get; init; }
}

/// <summary>Finds the choices of placed text, and the boxes round them.</summary>
internal static class ChoiceRows
{
    private const float SideRim = 2;

    public static ChoiceRow[] Of(ShapedText text, TextBlock block)
    {
        List<ChoiceRow> rows = [];
        foreach (var spans in Choice.Ranges(text.Spans))
        {
            var first = text.SpanStarts[spans.Start];
            var end = text.SpanStarts[spans.End];
            if (end > first)
            {
                rows.Add(new(text.Spans[spans.Start].Style.Choice!, first, end, Boxes(text.Clusters, block, first, end))
                {
                    FirstLine = text.Clusters[first].Line,
                    LastLine = text.Clusters[end - 1].Line,
                });
            }
        }

        return [.. rows];
    }

    // A choice that has its lines to itself is a row of a menu, as wide as the message. Any other is marked line by line.
    private static RectangleF[] Boxes(Cluster[] clusters, TextBlock block, int first, int end)
    {
        var top = block.Lines[clusters[first].Line];
        var bottom = block.Lines[clusters[end - 1].Line];
        var before = clusters[top.FirstCluster..first];
        var after = clusters[end..(bottom.FirstCluster + bottom.ClusterCount)];
        if (before.Concat(after).All(cluster => cluster.IsBlank))
        {
            return [Box(0, block.Width, top, bottom, block.Rim)];
        }

        // The pointer's cell has room at its start already.
        var pointer = clusters[first];
        pointer.X += pointer.RightToLeft ? 0 : SideRim;
        pointer.Width -= SideRim;
        var cells = clusters[(first + 1)..end].Where(cell => !cell.IsBlank).Prepend(pointer);
        return
        [
            .. cells.GroupBy(cell => block.Lines[cell.Line])
                .Select(line =>
                    Box(line.Min(cell => cell.X), line.Max(cell => cell.X + cell.Width), line.Key, line.Key, block.Rim)),
        ];
    }

    private static RectangleF Box(float left, float right, Line top, Line bottom, float rim) =>
        RectangleF.FromLTRB(left - SideRim, top.Top - rim, right + SideRim, bottom.Bottom + rim);
}
