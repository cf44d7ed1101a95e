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

    /// <summary>The third of the screen's height that the stack is anchored in, from the top.</summary>
    private int Third => (int)_rows[^1].Settings.Anchor / 3;

    public void Arrange(List<DrawnMessage> messages, LayoutSettings viewport)
    {
        foreach (var drawn in messages)
        {
            if (drawn.Stack is not null)
            {
                _unplaced.Add(drawn);
            }
        }

        while (_unplaced.Count > 0)
        {
            TakeOneStack();
            Weigh(Capacity(RoomOn(viewport.Safe)));
            Place(Start());
            HideRowsOff(viewport.Safe);
        }

        _rows.Clear();
    }

    /// <summary>
    /// Moves the whole stack of a row that is in the way to free room, and hides the rows that do not fit there.
    /// </summary>
    public void MakeWay(DrawnMessage moving, List<DrawnMessage> messages, FreeRoom room, LayoutSettings viewport)
    {
        var box = moving.ScreenBox;
        foreach (var message in messages)
        {
            if (message.SharesStackWith(moving))
            {
                _rows.Add(message);
                box = message.IsVisible ? box.Union(message.ScreenBox) : box;
            }
        }

        var (top, bottom) = room.BandFor(box, moving);
        Weigh(Capacity(bottom - top));
        var height = MathF.Ceiling(Height());
        var start = Math.Max(top, Math.Min(box.Min.Y, bottom - height));
        Place(Third == 2 ? start + height : start);
        HideRowsOff(viewport.Safe);
        foreach (var row in _rows)
        {
            if (room.IsInTheWay(row))
            {
                row.Hide();
            }

            room.Settle(row);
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
        var first = _unplaced[0];
        var kept = 0;
        _rows.Clear();
        for (var i = 0; i < _unplaced.Count; i++)
        {
            if (_unplaced[i].SharesStackWith(first))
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

    private float RoomOn(Bounds screen)
    {
        var box = _rows[^1].Layout.ScreenBox;
        var middle = (box.Min.Y + box.Max.Y) / 2;
        return Third switch
        {
            0 => screen.Max.Y - box.Min.Y,
            1 => 2 * Math.Min(middle - screen.Min.Y, screen.Max.Y - middle),
            _ => box.Max.Y - screen.Min.Y,
        };
    }

    /// <summary>
    /// How many of the rows that do not wait may show. Rows that wait always show, and take their part of the stack's limit and
    /// of the room first.
    /// </summary>
    private int Capacity(float room)
    {
        var waiting = 0;
        room += Gap();
        foreach (var row in _rows)
        {
            if (row.Waiting is not null)
            {
                waiting++;
                room -= row.Layout.ScreenBox.Size.Y + Gap();
            }
        }

        var most = Math.Max(0, (_rows[^1].Settings.Stack!.Max ?? int.MaxValue) - waiting);
        var count = 0;
        for (var i = _rows.Count - 1; i >= 0 && count < most; i--)
        {
            if (_rows[i].Waiting is null)
            {
                room -= _rows[i].Layout.ScreenBox.Size.Y + Gap();
                if (room < 0)
                {
                    return waiting > 0 ? count : Math.Max(1, count);
                }

                count++;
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
            var waits = _rows[i].Waiting is not null;
            _weights.Add(Departure(_rows[i]) * (waits ? 1 : Math.Clamp(capacity - newer, 0, 1)));
            newer += waits ? 0 : Arrival(_rows[i]) * Departure(_rows[i]);
        }

        // A row that comes to a full stack grows as fast as the oldest gives way.
        _weights.Reverse();
        var older = 0f;
        for (var i = 0; i < _rows.Count; i++)
        {
            if (_rows[i].Waiting is null)
            {
                _weights[i] = Math.Clamp(capacity - older, 0, _weights[i]);
                older += _weights[i];
            }
        }
    }

    private void Place(float start)
    {
        var anchor = (int)_rows[^1].Settings.Anchor;
        var column = anchor % 3;
        var growsUp = anchor / 3 == 2;
        var edge = MathF.Round(start);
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

    /// <summary>With more rows that wait than the screen holds, the last ones show when the first have been answered.</summary>
    private void HideRowsOff(Bounds screen)
    {
        foreach (var row in _rows)
        {
            var box = row.ScreenBox;
            if (row.Waiting is null || !row.IsVisible || (box.Min.Y >= screen.Min.Y - 1 && box.Max.Y <= screen.Max.Y + 1))
            {
                continue;
            }

            // A row that would be alone there takes the place that it has without its stack.
            row.Slot = StackSlot.AtRest;
            if (OverlapsAnother(row))
            {
                row.Hide();
            }
        }
    }

    private bool OverlapsAnother(DrawnMessage row)
    {
        foreach (var other in _rows)
        {
            if (other != row && other.IsVisible && other.ScreenBox.Overlaps(row.ScreenBox))
            {
                return true;
            }
        }

        return false;
    }

    private float Height()
    {
        var height = -Gap();
        for (var i = 0; i < _rows.Count; i++)
        {
            height += MathF.Ceiling((_rows[i].Layout.ScreenBox.Size.Y + Gap()) * _weights[i]);
        }

        return height;
    }

    /// <summary>The edge that the rows grow from. A stack in the middle of the screen stays centred.</summary>
    private float Start()
    {
        var box = _rows[^1].Layout.ScreenBox;
        if (Third != 1)
        {
            return Third == 0 ? box.Min.Y : box.Max.Y;
        }

        var height = -Gap();
        for (var i = 0; i < _rows.Count; i++)
        {
            var isFirst = _rows[i].Age == _rows[0].Age;
            height += (_rows[i].Layout.ScreenBox.Size.Y + Gap()) * Math.Min(_weights[i], isFirst ? 1 : Arrival(_rows[i]));
        }

        return (box.Min.Y + box.Max.Y - height) / 2;
    }
}

/// <summary>Where a message has been put in this frame. Lengths are screen pixels.</summary>
/// <param name="Corner">The point of the message at rest that it shrinks towards.</param>
/// <param name="Shift">How far that point has moved.</param>
/// <param name="Weight">Its size and its opacity, from 0 for hidden to 1.</param>
internal readonly record struct StackSlot(Vector2 Corner, Vector2 Shift, float Weight)
{
    public static StackSlot AtRest => new(default, default, 1);

    public Placement Place(Vector2 origin, float pixelsPerUnit) => Placement.Upright(Place(origin), pixelsPerUnit * Weight);

    public Bounds Place(Bounds box) => new(Place(box.Min), Place(box.Max));

    private Vector2 Place(Vector2 point) => Shift + Corner + ((point - Corner) * Weight);
}
