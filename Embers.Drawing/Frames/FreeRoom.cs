namespace Embers.Render;

/// <summary>The messages that have their places in this frame, and the room that is left between them.</summary>
internal sealed class FreeRoom
{
    /// <summary>Logical pixels between a message that has made way and its neighbours.</summary>
    private const float Clearance = 3;

    private readonly List<DrawnMessage> _foreground = [];
    private readonly List<DrawnMessage> _others = [];
    private readonly List<(float Top, float Bottom)> _taken = [];
    private Bounds _safe;
    private float _margin;
    private float _gap;

    public void Begin(LayoutSettings viewport)
    {
        _foreground.Clear();
        _others.Clear();
        _safe = viewport.Safe;
        _margin = MessageLayout.ScreenMargin * viewport.EffectiveGuiScale;
        _gap = MathF.Ceiling(Clearance * viewport.PixelsPerUnit(1));
    }

    /// <summary>
    /// Gives a message its place. Nothing may overlap one of the foreground; the others only keep out what moves.
    /// </summary>
    public void Settle(DrawnMessage message)
    {
        if (!message.IsSettled && message.IsVisible && (message.IsForeground || !message.IsAttached))
        {
            (message.IsForeground ? _foreground : _others).Add(message);
            message.IsSettled = true;
        }
    }

    /// <summary>Whether a message overlaps one of the foreground; or, if a role placed it, another that a role placed.</summary>
    public bool IsInTheWay(DrawnMessage message) =>
        message.IsVisible
        && (Overlaps(message, _foreground, onlyRoles: false)
            || (message is { HasRole: true, IsAttached: false, IsForeground: false }
                && Overlaps(message, _others, onlyRoles: true)));

    /// <summary>
    /// The free stretch above or below a box that is the nearest of those which are tall enough for it, or else the tallest.
    /// </summary>
    /// <param name="box">Where a message or its stack would rather be.</param>
    /// <param name="message">That message, whose own stack is not in its way.</param>
    public (float Top, float Bottom) BandFor(Bounds box, DrawnMessage message)
    {
        _taken.Clear();
        Collect(_foreground, box, message);
        Collect(_others, box, message);
        _taken.Add((_safe.Max.Y - _margin, float.MaxValue));
        _taken.Sort();

        (float Top, float Bottom) best = default;
        var bestCost = float.MaxValue;
        var top = _safe.Min.Y + _margin;
        foreach (var (start, end) in _taken)
        {
            // Any band that fits is better than one that does not, however far away it is.
            var lack = box.Size.Y - (start - top);
            var cost = lack > 0 ? _safe.Size.Y + lack : Math.Max(0, Math.Max(top - box.Min.Y, box.Max.Y - start));
            if (start > top && cost < bestCost)
            {
                best = (MathF.Ceiling(top), MathF.Floor(start));
                bestCost = cost;
            }

            top = Math.Max(top, end);
        }

        return best;
    }

    // Rows of one stack are already clear of each other.
    private bool Overlaps(DrawnMessage message, List<DrawnMessage> others, bool onlyRoles)
    {
        var box = message.ScreenBox.Grow(_gap / 2);
        foreach (var other in others)
        {
            var counts = other != message && other.IsVisible && (other.HasRole || !onlyRoles) && !other.SharesStackWith(message);
            if (counts && other.ScreenBox.Overlaps(box))
            {
                return true;
            }
        }

        return false;
    }

    private void Collect(List<DrawnMessage> messages, Bounds box, DrawnMessage moving)
    {
        foreach (var other in messages)
        {
            var taken = other.ScreenBox.Grow(_gap);
            if (other.IsVisible && !other.SharesStackWith(moving) && taken.Min.X < box.Max.X && box.Min.X < taken.Max.X)
            {
                _taken.Add((taken.Min.Y, taken.Max.Y));
            }
        }
    }
}
