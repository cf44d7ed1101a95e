namespace Embers.Render;

/// <summary>How far one pane of a message has scrolled. It outlives layouts. Lengths are in the layout's units.</summary>
internal sealed class Scroller
{
    private const float Slack = 0.01f;

    private Line[] _lines = [];
    private float _pixelsPerUnit = 1;

    public Pane Pane { get; private set; }

    public float Offset
    {
        get;
        private set => field = Math.Clamp(value, 0, Pane.Range);
    }

    /// <summary>Whether the player has moved it. Until then it follows the reveal or the time.</summary>
    public bool IsMovedByPlayer { get; private set; }

    /// <summary>Where its window was in the latest frame, in screen pixels.</summary>
    public Bounds ScreenBox { get; set; }

    /// <summary>
    /// What takes a place in the text to its place in the message's box. It is a whole number of screen pixels.
    /// </summary>
    public float Shift => MathF.Round((Pane.ViewTop - Top) * _pixelsPerUnit) / _pixelsPerUnit;

    /// <summary>The first place in the text that is in view.</summary>
    public float Top => Pane.Top + Offset;

    public float Bottom => Top + Pane.ViewHeight;

    public void Take(Pane pane, MessageLayout layout)
    {
        var share = Pane.Range > 0 ? Offset / Pane.Range : 0;
        Pane = pane;
        Offset = share * pane.Range;
        _lines = layout.Lines;
        _pixelsPerUnit = layout.PixelsPerUnit;
    }

    public void Reset()
    {
        Offset = 0;
        IsMovedByPlayer = false;
    }

    public bool CanMove(int direction) => (direction < 0 ? Offset : Pane.Range - Offset) > Slack;

    /// <summary>Whether all of a line is in view, or it fills the window.</summary>
    public bool Shows(int line) => Overlap(line) >= Math.Min(_lines[line].Bottom - _lines[line].Top, Pane.ViewHeight) - Slack;

    public bool Hides(int line) => Overlap(line) <= Slack;

    /// <summary>Goes to an offset that the reveal or the time gives.</summary>
    public void Follow(float offset) => Offset = IsMovedByPlayer ? Offset : offset;

    public void MoveTo(float offset)
    {
        Offset = offset;
        IsMovedByPlayer = true;
    }

    public void MoveByPixels(float pixels) => MoveTo(Offset + (pixels / _pixelsPerUnit));

    /// <summary>The nearest offset at which a stretch of the text is in view, or fills the window.</summary>
    public float OffsetToShow(float top, float bottom)
    {
        var atTop = top - Pane.Top;
        var atBottom = bottom - Pane.Top - Pane.ViewHeight;
        return Math.Clamp(Offset, Math.Min(atTop, atBottom), Math.Max(atTop, atBottom));
    }

    /// <summary>The offset of the next page up or down. It starts with the first line that is not wholly in view now.</summary>
    public float OffsetOfPage(int direction)
    {
        var whole = Offset + (direction * Pane.ViewHeight);
        var next = NextLine(direction);
        if (next < 0)
        {
            return whole;
        }

        var offset = direction > 0 ? _lines[next].Top - Pane.Top : _lines[next].Bottom - Pane.Top - Pane.ViewHeight;
        return (offset - Offset) * direction > Slack ? offset : whole;
    }

    public void Page(int direction) => MoveTo(OffsetOfPage(direction));

    /// <summary>Brings one more line into view.</summary>
    public void Step(int direction)
    {
        var next = NextLine(direction);
        var offset = next < 0 ? Offset : OffsetToShow(_lines[next].Top, _lines[next].Bottom);
        MoveTo((offset - Offset) * direction > Slack ? offset : OffsetOfPage(direction));
    }

    private float Overlap(int line) => Math.Min(_lines[line].Bottom, Bottom) - Math.Max(_lines[line].Top, Top);

    /// <summary>The nearest line that reaches past the window in a direction, or -1.</summary>
    private int NextLine(int direction)
    {
        var found = -1;
        for (var i = Pane.FirstLine; i < Pane.EndLine; i++)
        {
            if (direction > 0 && _lines[i].Bottom > Bottom + Slack)
            {
                return i;
            }

            found = direction < 0 && _lines[i].Top < Top - Slack ? i : found;
        }

        return found;
    }
}
