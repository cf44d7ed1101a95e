using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>Writes the backgrounds of a message and of its spans.</summary>
internal static class PanelPainter
{
    private const float SpanRadius = 1;

    public static void Paint(DrawnMessage shown, QuadWriter quads, ReadOnlySpan<PosedCluster> clusters)
    {
        if (shown.Layout.Panel is { } whole)
        {
            Paint(whole, shown, quads, shown.Alpha, shown.Layout.Role.Radius);
        }

        // A span's background comes with its first glyph, so that it gives away nothing that is still to be typed.
        foreach (var panel in shown.Layout.SpanPanels)
        {
            if (panel.FirstCluster < clusters.Length)
            {
                var box = shown.Scroll.Place(panel.Box, shown.Layout.Clusters[panel.FirstCluster].Line);
                Paint(panel with { Box = box }, shown, quads, clusters[panel.FirstCluster].Color.W, SpanRadius);
            }
        }
    }

    private static void Paint(in Panel panel, DrawnMessage shown, QuadWriter quads, float alpha, float radius)
    {
        var background = panel.Background;
        var fade = new Vector4(1, 1, 1, alpha);
        var area = shown.Layout.OnWholePixels(panel.Box);
        if (panel.Texture is { } frame && background.Slice > 0)
        {
            quads.NineSlice(frame, shown.Frame, area, Pixel.Pack(fade), background.Slice);
            radius = 0;
        }
        else if (panel.Texture is { } texture)
        {
            quads.Fill(texture, shown.Frame, area, Pixel.Pack(fade), background.Fit == TextureFit.Crop);
            radius = 0;
        }
        else
        {
            quads.Box(
                shown.Frame,
                area,
                Pixel.Pack(background.From.ToVector() * fade),
                Pixel.Pack(background.To.ToVector() * fade),
                radius);
        }

        var start = Pixel.Pack(background.BorderStart.ToVector() * fade);
        var end = Pixel.Pack(background.BorderEnd.ToVector() * fade);
        if (shown.Layout.Role.BorderWidth is > 0 and var width)
        {
            quads.Box(shown.Frame, area, start, end, radius, shown.Layout.WholePixels(width));
        }
    }
}
