using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>Writes the backgrounds of a message and of its spans.</summary>
internal static class PanelPainter
{
    private const float Radius = 2;
    private const float BorderWidth = 0.6f;

    public static void Paint(ShownMessage shown, QuadWriter quads, ReadOnlySpan<PosedCluster> clusters)
    {
        if (shown.Layout.Panel is { } whole)
        {
            Paint(whole, shown, quads, shown.Alpha, Radius);
        }

        // A span's background comes with its first glyph, so that it gives away nothing that is still to be typed.
        foreach (var panel in shown.Layout.SpanPanels)
        {
            if (panel.FirstCluster < clusters.Length)
            {
                Paint(panel, shown, quads, clusters[panel.FirstCluster].Color.W, Radius / 2);
            }
        }
    }

    private static void Paint(in Panel panel, ShownMessage shown, QuadWriter quads, float alpha, float radius)
    {
        var background = panel.Background;
        var pixels = shown.Layout.PixelsPerUnit;
        var fade = new Vector4(1, 1, 1, alpha);
        var area = new Bounds(
            Vector2.Round(new Vector2(panel.Box.Left, panel.Box.Top) * pixels) / pixels,
            Vector2.Round(new Vector2(panel.Box.Right, panel.Box.Bottom) * pixels) / pixels);
        if (panel.Texture is { } texture)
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
        quads.Box(shown.Frame, area, start, end, radius, Math.Max(1, MathF.Round(BorderWidth * pixels)) / pixels);
    }
}
