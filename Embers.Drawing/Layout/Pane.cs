namespace Embers.Render;

/// <summary>Some of a message's lines, and the window that they scroll in. Lengths are in the layout's units.</summary>
/// <param name="FirstLine">Its first line.</param>
/// <param name="EndLine">Just past its last line.</param>
/// <param name="Top">Where its content starts in the text.</param>
/// <param name="Bottom">Where its content ends.</param>
/// <param name="ViewTop">Where its window starts, from the top of the text's box.</param>
/// <param name="ViewHeight">The height of its window.</param>
internal readonly record struct Pane(int FirstLine, int EndLine, float Top, float Bottom, float ViewTop, float ViewHeight)
{
    /// <summary>The room between the two panes of a message that scrolls, in which the sign for more text shows.</summary>
    public const float Between = 7;

    /// <summary>What the text may take of the height when the choices need to scroll too.</summary>
    private const float BodyShare = 0.45f;

    /// <summary>How far it can scroll.</summary>
    public float Range => Math.Max(0, Bottom - Top - ViewHeight);

    public float ViewBottom => ViewTop + ViewHeight;

    /// <summary>
    /// Splits a text at its first choice or field. The body above and the menu below scroll apart, so that the question and the
    /// focused choice stay in view together. If the text fits the height, neither has anything to scroll.
    /// </summary>
    public static (Pane Body, Pane Menu) Split(TextBlock block, float height)
    {
        var lines = block.Lines;
        var split = block.FirstMenuLine;
        var menuTop = split < lines.Count ? lines[split].Top - block.Rim : block.Height;
        var menu = new Pane(split, lines.Count, menuTop, block.Height, menuTop, block.Height - menuTop);
        if (block.Height <= height)
        {
            return (new(0, split, 0, menuTop, 0, menuTop), menu);
        }

        if (split == 0)
        {
            return (default, menu with { ViewHeight = height - menuTop });
        }

        var hasMenu = split < lines.Count;
        var room = hasMenu ? Math.Max((height - Between) * BodyShare, height - Between - menu.ViewHeight) : height;

        // The window ends between two lines, unless it would then hold just one, which a swipe could hardly line up.
        var end = lines[split - 1].Bottom;
        var lastWhole = lines.FindLastIndex(split - 1, line => line.Bottom <= room);
        var body = new Pane(0, split, 0, end, 0, lastWhole < 1 ? Math.Min(room, end) : lines[lastWhole].Bottom);
        var viewTop = body.ViewHeight + (hasMenu ? Between : 0);
        return (body, menu with { ViewTop = viewTop, ViewHeight = Math.Min(menu.ViewHeight, height - viewTop) });
    }
}
