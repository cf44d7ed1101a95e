using System.Numerics;

namespace Embers.Render;

/// <summary>Puts a speech bubble over its point, or under it if there is no room above.</summary>
internal static class Bubbles
{
    /// <param name="bubble">The message.</param>
    /// <param name="point">The pixel that it is attached to. If that is null or off the screen, the bubble hides.</param>
    /// <param name="viewport">The screen.</param>
    public static void Place(DrawnMessage bubble, Vector2? point, LayoutSettings viewport)
    {
        bubble.IsAttached = true;
        if (point is not { X: >= 0, Y: >= 0 } at || at.X > viewport.Width || at.Y > viewport.Height)
        {
            bubble.Hide();
            return;
        }

        var layout = bubble.Layout;
        var size = layout.ScreenBox.Size;
        var safe = viewport.Safe.Grow(-MessageLayout.ScreenMargin * viewport.EffectiveGuiScale);
        var tail = Tail.Length * layout.PixelsPerUnit;
        at += new Vector2(bubble.Settings.OffsetX, bubble.Settings.OffsetY) * viewport.EffectiveGuiScale;
        var above = at.Y - tail - size.Y;
        var isBelow = above < safe.Min.Y && at.Y < (safe.Min.Y + safe.Max.Y) / 2;
        var corner = new Vector2(at.X - (size.X / 2), isBelow ? at.Y + tail : above);
        corner = Vector2.Max(safe.Min, Vector2.Min(corner, safe.Max - size));

        var shift = Vector2.Round(corner - layout.ScreenBox.Min);
        bubble.Slot = new(default, shift, 1);
        bubble.Tail = ((at.X - shift.X - layout.Origin.X) / layout.PixelsPerUnit, isBelow);
    }
}
