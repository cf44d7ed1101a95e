using System.Drawing;
using System.Numerics;

namespace Embers.Render;

/// <summary>The two panes of one message: its body, and its menu of choices. Either may be empty.</summary>
internal sealed class ScrollView
{
    public Scroller Body { get; } = new();

    public Scroller Menu { get; } = new();

    /// <summary>Whether the message is too tall to show at once.</summary>
    public bool IsActive { get; private set; }

    public void Take(MessageLayout layout)
    {
        Body.Take(layout.Body, layout);
        Menu.Take(layout.Menu, layout);
        IsActive = layout.Scrolls;
    }

    public Scroller Of(int line) => line < Body.Pane.EndLine ? Body : Menu;

    /// <summary>The pane that scrolls for a pointer at a pixel: the one under it, or else the other if only that can.</summary>
    public Scroller? At(Vector2 pixel)
    {
        var (near, far) = Menu.ScreenBox.Overlaps(new(pixel, pixel)) ? (Menu, Body) : (Body, Menu);
        if (!IsActive || !near.ScreenBox.Overlaps(new(pixel, pixel)))
        {
            return null;
        }

        return near.Pane.Range > 0 ? near : far;
    }

    /// <summary>Turns a page of the body, or of the menu once the body is at its end. It says whether either moved.</summary>
    public bool Page(int direction)
    {
        var (first, second) = direction > 0 ? (Body, Menu) : (Menu, Body);
        var scroller = first.CanMove(direction) ? first : second;
        if (!scroller.CanMove(direction))
        {
            return false;
        }

        scroller.Page(direction);
        return true;
    }

    /// <summary>The part that is in view of a box on a line, where it is drawn. It has no height if none is.</summary>
    public RectangleF Place(RectangleF box, int line)
    {
        if (!IsActive)
        {
            return box;
        }

        var scroller = Of(line);
        var top = scroller.CanMove(-1) ? Math.Max(box.Top, scroller.Top) : box.Top;
        var bottom = scroller.CanMove(1) ? Math.Min(box.Bottom, scroller.Bottom) : box.Bottom;
        return new(box.X, top + scroller.Shift, box.Width, Math.Max(0, bottom - top));
    }
}
