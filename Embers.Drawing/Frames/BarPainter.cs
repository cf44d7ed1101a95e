using System.Drawing;
using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>Writes a message's bars: a dark track, the fill, and its notches. A bar moves and fades as a glyph does.</summary>
internal static class BarPainter
{
    private const float Top = 1.25f;
    private const float Bottom = 7.5f;
    private const float Radius = 1.5f;
    private const float RimWidth = 0.7f;
    private const float NotchWidth = 0.4f;

    public static void Paint(DrawnMessage drawn, QuadWriter quads, ReadOnlySpan<PosedCluster> clusters)
    {
        var bars = drawn.Layout.Bars;
        for (var i = 0; i < bars.Length; i++)
        {
            var (bar, cluster) = bars[i];
            if (cluster < clusters.Length && clusters[cluster].Color.W > 0)
            {
                var target = bar.IsTimer ? TimeLeft(drawn) : bar.Share;
                var share = bar.IsTimer ? target : drawn.Message.Bars?.ShareOf(i, target, drawn.At) ?? target;
                new Brush(drawn.Layout, quads, cluster, clusters[cluster]).Paint(bar, share, target);
            }
        }
    }

    // An update starts the duration again and leaves the opening alone, so the duration is the better measure.
    private static float TimeLeft(DrawnMessage drawn)
    {
        var message = drawn.Message;
        if (message.ExpiresAt is not { } end)
        {
            return 1;
        }

        var whole = Math.Min(message.Message.Duration?.Milliseconds ?? long.MaxValue, (end - message.OpenedAt).TotalMilliseconds);
        return (float)Math.Clamp((end - drawn.At).TotalMilliseconds / whole, 0, 1);
    }

    private readonly struct Brush(MessageLayout layout, QuadWriter quads, int index, PosedCluster posed)
    {
        private readonly Cluster _cluster = layout.Clusters[index];

        public void Paint(InlineBar bar, float share, float target)
        {
            var size = _cluster.Size;
            var cell = new Vector2(_cluster.X, _cluster.Y);
            var gap = ShapedText.BarGap * size;
            var track = layout.OnWholePixels(RectangleF.FromLTRB(
                cell.X + gap, cell.Y + _cluster.Down(Top), cell.X + _cluster.Width - gap, cell.Y + _cluster.Down(Bottom)));
            track = new(track.Min - cell, track.Max - cell);
            var rim = layout.WholePixels(RimWidth * size);
            var well = track.Grow(-rim);
            var radius = Radius * size;
            var inner = Math.Max(0, radius - rim);

            var own = bar.Color?.ToVector() ?? posed.Color with { W = 1 };
            var color = own.AsVector3();
            quads.Box(posed.At, track, Paint(Vector3.Zero, 0.8f), Paint(Vector3.Zero, 0.8f), radius);
            quads.Box(posed.At, well, Paint(Empty(color, 0.1f), 0.8f), Paint(Empty(color, 0.18f), 0.8f), inner);

            // What is being lost shows pale while it drains.
            if (share > target)
            {
                var pale = Paint(Vector3.Lerp(color, Vector3.One, 0.75f), own.W);
                quads.Box(posed.At, Part(well, share), pale, pale, inner);
            }

            var light = Paint(Vector3.Lerp(color, Vector3.One, 0.25f), own.W);
            quads.Box(posed.At, Part(well, Math.Min(share, target)), light, Paint(color * 0.75f, own.W), inner);
            PaintNotches(bar.Notches, well);
        }

        private static Vector3 Empty(Vector3 color, float brightness) => (color + Vector3.One) * brightness;

        private uint Paint(Vector3 color, float alpha) => Pixel.Pack(new Vector4(color, alpha * posed.Color.W));

        /// <summary>The part that a share fills, from the side at which its text starts.</summary>
        private Bounds Part(Bounds well, float share)
        {
            var unfilled = new Vector2(well.Size.X * (1 - share), 0);
            return _cluster.RightToLeft ? new(well.Min + unfilled, well.Max) : new(well.Min, well.Max - unfilled);
        }

        private void PaintNotches(int parts, Bounds well)
        {
            var pixels = layout.PixelsPerUnit;
            var width = layout.WholePixels(NotchWidth * _cluster.Size);
            var dark = Paint(Vector3.Zero, 0.6f);
            for (var notch = 1; notch < parts && well.Size.X > 2 * width * parts; notch++)
            {
                var left = well.Min.X + (MathF.Round(((well.Size.X * notch / parts) - (width / 2)) * pixels) / pixels);
                quads.Box(posed.At, new(new(left, well.Min.Y), new(left + width, well.Max.Y)), dark, dark);
            }
        }
    }
}
