using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Which of a message's choices has the focus, and how the arrows walk through the message. They treat it as one document: Down
/// scrolls the body to its end and then moves through the choices, and never scrolls past a line that has not been in view.
/// </summary>
internal sealed class ChoiceFocus(ScrollView scroll)
{
    public const int None = -1;

    private ChoiceRow[] _rows = [];

    public int Index { get; set; } = None;

    public ChoiceStyle? Choice => Index == None ? null : _rows[Index].Style;

    /// <summary>Takes the choices of a new layout. The focus stays on its choice if that can still be picked.</summary>
    public void Offer(ChoiceRow[] rows)
    {
        var focused = Choice;
        var isInPlace = Index != None && Index < rows.Length && rows[Index].Style == focused;
        _rows = rows;
        if (!isInPlace)
        {
            Index = Find(style => style.Id == focused?.Id) ?? Find(style => style.IsDefault) ?? Find(_ => true) ?? None;
        }

        BringIntoView();
    }

    public int? Find(Func<ChoiceStyle, bool> isWanted) =>
        Array.FindIndex(_rows, row => !row.Style.IsDisabled && isWanted(row.Style)) is >= 0 and var at ? at : null;

    /// <summary>Whether a whole line of a choice's text can be seen.</summary>
    public bool IsInView(int choice)
    {
        var isShown = !scroll.IsActive;
        for (var line = _rows[choice].FirstLine; !isShown && line <= _rows[choice].LastLine; line++)
        {
            isShown = scroll.Menu.Shows(line);
        }

        return isShown;
    }

    public void BringIntoView()
    {
        if (Index != None)
        {
            scroll.Menu.MoveTo(OffsetOf(Index));
        }
    }

    /// <summary>After the menu has scrolled, moves a focus that is out of view to the nearest choice that is in view.</summary>
    public void FollowScroll()
    {
        if (Index == None || IsInView(Index))
        {
            return;
        }

        var direction = OffsetOf(Index) < scroll.Menu.Offset ? 1 : -1;
        var next = Next(Index, direction);
        while (next != None && !IsInView(next))
        {
            next = Next(next, direction);
        }

        Index = next == None ? Index : next;
    }

    public void Step(int direction)
    {
        var next = Index == None ? None : Next(Index, direction);
        if (direction > 0 && scroll.Body.CanMove(1))
        {
            scroll.Body.Step(1);
        }
        else if (next != None)
        {
            Approach(next, direction);
        }
        else if (scroll.Menu.CanMove(direction))
        {
            scroll.Menu.Page(direction);
        }
        else if (direction < 0 && scroll.Body.Pane.Range > 0)
        {
            scroll.Body.Step(-1);
        }
        else if (Index != None)
        {
            Index = Next(direction > 0 ? -1 : _rows.Length, direction);
            scroll.Menu.MoveTo(direction > 0 ? 0 : float.MaxValue);
            BringIntoView();
        }
    }

    private void Approach(int choice, int direction)
    {
        var wanted = OffsetOf(choice);
        var limit = scroll.Menu.OffsetOfPage(direction);
        scroll.Menu.MoveTo(direction > 0 ? Math.Min(wanted, limit) : Math.Max(wanted, limit));
        Index = IsInView(choice) ? choice : Index;
    }

    private float OffsetOf(int choice) => scroll.Menu.OffsetToShow(_rows[choice].Boxes[0].Top, _rows[choice].Boxes[^1].Bottom);

    private int Next(int from, int direction)
    {
        for (var i = from + direction; i >= 0 && i < _rows.Length; i += direction)
        {
            if (!_rows[i].Style.IsDisabled)
            {
                return i;
            }
        }

        return None;
    }
}
