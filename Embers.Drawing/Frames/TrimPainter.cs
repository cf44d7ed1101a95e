using System.Drawing;
using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>Writes what goes with a message's panel: a bubble's tail, the speaker, and the signs that it scrolls.</summary>
internal static class TrimPainter
{
    private const float SmallestName = 0.6f;
    private const float TrackWidth = 1.2f;
    private const float ShortestThumb = 5;

    private static readonly Vector4 Ink = Rgba.FromRgb(0x14161F).ToVector();

    public static void Paint(DrawnMessage shown, QuadWriter quads)
    {
        if (shown.Tail is { } tail && shown.Layout.Panel is { } panel)
        {
            PaintTail(shown, quads, panel, tail.X, tail.IsAbove);
        }

        if (shown.Layout.Speaker is { } speaker)
        {
            PaintPortrait(shown, quads, speaker);
            PaintName(shown, quads, speaker);
        }

        if (shown.Scroll.IsActive)
        {
            PaintScrollBar(shown, quads, shown.Scroll.Body);
            PaintScrollBar(shown, quads, shown.Scroll.Menu);
            PaintMoreSign(shown, quads);
        }
    }

    // The fill's triangle is drawn over the border's and into the panel, which opens the panel's border under the tail.
    private static void PaintTail(DrawnMessage shown, QuadWriter quads, Panel panel, float aim, bool isAbove)
    {
        var box = panel.Box;
        var clear = Math.Min(shown.Layout.Role.Radius + Tail.HalfWidth, box.Width / 2);
        var x = Math.Clamp(aim, box.Left + clear, Math.Max(box.Left + clear, box.Right - clear));
        var at = shown.Frame.Moved(new(x, isAbove ? box.Top : box.Bottom)).Posed(default, isAbove ? MathF.PI : 0, 1);
        var background = panel.Background;
        var border = (isAbove ? background.BorderStart : background.BorderEnd).ToVector();
        var fill = (isAbove ? background.From : background.To).ToVector();
        var width = border.W > 0 ? shown.Layout.WholePixels(shown.Layout.Role.BorderWidth) : 0;
        quads.Field(Tail.Shape, new(at.Moved(new(0, -width / 2)), 1, -1e6f, 1e6f), Faded(border, shown));
        quads.Field(Tail.Shape, new(at.Moved(new(0, -2 * width)), 1, -1e6f, 1e6f), Faded(fill, shown));
    }

    private static void PaintPortrait(DrawnMessage shown, QuadWriter quads, SpeakerLayout speaker)
    {
        if (speaker.Portrait is { } portrait)
        {
            var layout = shown.Layout;
            var area = layout.OnWholePixels(speaker.PortraitBox);
            var width = layout.WholePixels(Math.Max(1, layout.Role.BorderWidth));
            var color = Faded(speaker.Color.ToVector(), shown);
            quads.Fill(portrait, shown.Frame, area.Grow(-width), Faded(Vector4.One, shown), crop: true);
            quads.Box(shown.Frame, area, color, color, Math.Min(layout.Role.Radius, width), width);
        }
    }

    private static void PaintName(DrawnMessage shown, QuadWriter quads, SpeakerLayout speaker)
    {
        if (speaker.Name is not { Width: > 0 } name)
        {
            return;
        }

        var box = speaker.PlateBox;
        var plate = speaker.Color.ToVector();
        var radius = Math.Min(shown.Layout.Role.Radius, 3);
        quads.Box(shown.Frame, shown.Layout.OnWholePixels(box), Faded(plate, shown), Faded(plate, shown), radius);

        // A name that is too long for the panel shrinks, and then loses its end.
        var room = Math.Max(0, box.Width - SpeakerLayout.NameInset);
        var scale = Math.Clamp(room / name.Width, SmallestName, 1);
        var free = box.Width - (name.Width * scale);
        var start = Math.Max(free, SpeakerLayout.NameInset) / 2;
        var corner = new Vector2(box.X + (name.IsRightToLeft ? free - start : start), box.Y + SpeakerLayout.PlateRim);
        var color = (LabelPainter.IsDark(plate) ? Vector4.One : Ink) with { W = shown.Alpha };
        corner.Y += name.Lines[0].Y;
        LabelPainter.Paint(quads, name, shown.Frame, corner, scale, color, (box.Left, box.Right));
    }

    private static void PaintScrollBar(DrawnMessage shown, QuadWriter quads, Scroller scroller)
    {
        var pane = scroller.Pane;
        if (pane.Range <= 0)
        {
            return;
        }

        var layout = shown.Layout;
        var gap = Math.Max(0.5f, (layout.Padding * 0.55f) - (TrackWidth / 2));
        var x = layout.IsRightToLeft ? -gap - TrackWidth : layout.Width + gap;
        var track = new RectangleF(x, pane.ViewTop, TrackWidth, pane.ViewHeight);
        var length = Math.Max(ShortestThumb, pane.ViewHeight * pane.ViewHeight / (pane.Bottom - pane.Top));
        var thumb = track with { Y = track.Y + ((track.Height - length) * scroller.Offset / pane.Range), Height = length };
        var faint = Faded(layout.Role.Color.ToVector() with { W = 0.2f }, shown);
        var accent = Faded(layout.Role.Accent.ToVector(), shown);
        quads.Box(shown.Frame, layout.OnWholePixels(track), faint, faint, TrackWidth);
        quads.Box(shown.Frame, layout.OnWholePixels(thumb), accent, accent, TrackWidth);
    }

    private static void PaintMoreSign(DrawnMessage shown, QuadWriter quads)
    {
        var body = shown.Scroll.Body;
        if (shown.Waiting is { Question.IsAnswered: false } waiting && body.CanMove(1))
        {
            var at = shown.Frame.Moved(new(shown.Layout.Width / 2, body.Pane.ViewBottom + (Pane.Between / 2) + shown.Bob));
            var color = Faded(shown.Layout.Role.Accent.ToVector() with { W = waiting.AfterReveal }, shown);
            quads.Field(Marker.PointingDown, new(at, 1, -1e6f, 1e6f), color);
        }
    }

    private static uint Faded(Vector4 color, DrawnMessage shown) => Pixel.Pack(color with { W = color.W * shown.Alpha });
}
