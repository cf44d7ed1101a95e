using System.Numerics;

namespace Embers.Render;

/// <summary>
/// Places the rows of each stack. The places follow from the screen and the time alone, so a row gives up its room in the last
/// moments before it expires. It shrinks as it does, which keeps rows from overlapping even while they slide.
/// </summary>
internal sealed class StackLayout
{
    private const double SlideSeconds = 0.25;

    /// <summary>How far a new row slides in from its side of the screen, in logical pixels.</summary>
    private const float SideStep = 10;

    private readonly List<DrawnMessage> _unplaced = [];
    private readonly List<DrawnMessage> _rows = [];
    private readonly List<float> _weights = [];

    public void Arrange(List<DrawnMessage> messages, LayoutSettings viewport)
    {
        foreach (var drawn in messages)
        {
            if (drawn.Settings.Stack is not null)
            {
                _unplaced.Add(drawn);
            }
        }

        while (_unplaced.Count > 0)
        {
            TakeOneStack();
            Weigh(Capacity(viewport));
            Place();
        }

        _rows.Clear();
    }

    private static float Arrival(DrawnMessage row) => Ease(row, row.Age.TotalSeconds);

    private static float Departure(DrawnMessage row) => Ease(row, row.SecondsLeft);

    private static float Ease(DrawnMessage row, double seconds)
    {
        var t = row.IsStill ? 1 : (float)Math.Clamp(seconds / SlideSeconds, 0, 1);
        return t * t * (3 - (2 * t));
    }

    private void TakeOneStack()
    {
        var first = _unplaced[0].Settings;
        var kept = 0;
        _rows.Clear();
        for (var i = 0; i < _unplaced.Count; i++)
        {
            var settings = _unplaced[i].Settings;
            if (settings.Anchor == first.Anchor && settings.Stack!.Name == first.Stack!.Name)
            {
                _rows.Add(_unplaced[i]);
            }
            else
            {
                _unplaced[kept++] = _unplaced[i];
            }
        }

        _unplaced.RemoveRange(kept, _unplaced.Count - kept);
    }

    private float Gap() => MathF.Round(_rows[^1].Settings.Stack!.Gap * _rows[^1].Layout.PixelsPerUnit);

    /// <summary>How many rows may show: the stack's limit, or fewer if the newest do not all fit on the screen.</summary>
    private int Capacity(LayoutSettings viewport)
    {
        var newest = _rows[^1];
        var box = newest.Layout.ScreenBox;
        var middle = (box.Min.Y + box.Max.Y) / 2;
        var room = ((int)newest.Settings.Anchor / 3) switch
        {
            0 => viewport.Height - box.Min.Y,
            1 => 2 * Math.Min(middle, viewport.Height - middle),
            _ => box.Max.Y,
        };
        var most = newest.Settings.Stack!.Max ?? int.MaxValue;
        for (var count = 0; count < Math.Min(most, _rows.Count); count++)
        {
            room -= _rows[^(count + 1)].Layout.ScreenBox.Size.Y + (count > 0 ? Gap() : 0);
            if (room < 0)
            {
                return Math.Max(1, count);
            }
        }

        return most;
    }

    /// <summary>Gives each row its share of its full size. The shares never add up to more than the capacity.</summary>
    private void Weigh(int capacity)
    {
        _weights.Clear();
        var newer = 0f;
        for (var i = _rows.Count - 1; i >= 0; i--)
        {
            _weights.Add(Departure(_rows[i]) * Math.Clamp(capacity - newer, 0, 1));
            newer += Arrival(_rows[i]) * Departure(_rows[i]);
        }

        // A row that comes to a full stack grows as fast as the oldest gives way.
        _weights.Reverse();
        var older = 0f;
        for (var i = 0; i < _rows.Count; i++)
        {
            _weights[i] = Math.Clamp(capacity - older, 0, _weights[i]);
            older += _weights[i];
        }
    }

    private void Place()
    {
        var anchor = (int)_rows[^1].Settings.Anchor;
        var column = anchor % 3;
        var growsUp = anchor / 3 == 2;
        var edge = MathF.Round(Start(anchor / 3));
        for (var i = 0; i < _rows.Count; i++)
        {
            var row = _rows[i];
            var box = row.Layout.ScreenBox;
            var corner = new Vector2(box.Min.X + (box.Size.X * column / 2), growsUp ? box.Max.Y : box.Min.Y);
            var side = (column - 1) * SideStep * row.Layout.PixelsPerUnit * (1 - Arrival(row));
            row.Slot = new(corner, Vector2.Round(new(side, edge - corner.Y)), _weights[i]);

            // Whole pixels keep baselines sharp, and rounding up keeps a shrinking row clear of the next.
            edge += MathF.Ceiling((box.Size.Y + Gap()) * _weights[i]) * (growsUp ? -1 : 1);
        }
    }

    /// <summary>The edge that the rows grow from. A stack in the middle of the screen stays centred.</summary>
    private float Start(int third)
    {
        var box = _rows[^1].Layout.ScreenBox;
        if (third != 1)
        {
            return third == 0 ? box.Min.Y : box.Max.Y;
        }

        var height = -Gap();
        for (var i = 0; i < _rows.Count; i++)
        {
            height += (_rows[i].Layout.ScreenBox.Size.Y + Gap()) * Math.Min(_weights[i], i == 0 ? 1 : Arrival(_rows[i]));
        }

        return (box.Min.Y + box.Max.Y - height) / 2;
    }
}

/// <summary>Where a stack has put a message in this frame. Lengths are screen pixels.</summary>
/// <param name="Corner">The point of the message at rest that it shrinks towards.</param>
/// <param name="Shift">How far that point has moved.</param>
/// <param name="Weight">Its size and its opacity, from 0 for hidden to 1.</param>
internal readonly record struct StackSlot(Vector2 Corner, Vector2 Shift, float Weight)
{
    public static StackSlot AtRest => new(default, default, 1);

    public Placement Place(Vector2 origin, float pixelsPerUnit) =>
        Placement.Upright(Shift + Corner + ((origin - Corner) * Weight), pixelsPerUnit * Weight);
}
