using System.Numerics;
using Embers.Render;

namespace Embers.Browser;

/// <summary>Passes a page's input to the messages that wait, and to text that has a <c>click</c> tag.</summary>
/// <param name="frames">What draws the screen.</param>
/// <param name="clicked">Told of a click on such text.</param>
internal sealed class PageInput(FrameBuilder frames, Action<TextHit> clicked)
{
    private TextHit? _pressedLink;

    private PlayerInput Input => frames.Input;

    public bool Press(string button) => button switch
    {
        "confirm" => Input.Confirm(),
        "up" => Input.Up(),
        "down" => Input.Down(),
        "pageUp" => Input.PageUp(),
        "pageDown" => Input.PageDown(),
        _ => false,
    };

    /// <summary>Says whether a message used the pointer; or for a move, whether something under it takes a click.</summary>
    public bool Point(string phase, Vector2 at) => phase switch
    {
        "move" => Input.PointerMove(at.X, at.Y) || LinkAt(at) is not null,
        "down" => Down(at),
        "up" => Up(at),
        _ => Cancel(),
    };

    private TextHit? LinkAt(Vector2 at) => frames.HitTest(at.X, at.Y) is { Click: not null } hit ? hit : null;

    private bool Down(Vector2 at)
    {
        Cancel();
        _pressedLink = Input.PointerMove(at.X, at.Y) ? null : LinkAt(at);
        return _pressedLink is not null || Input.PointerDown(at.X, at.Y);
    }

    private bool Up(Vector2 at)
    {
        if (_pressedLink is not { } link)
        {
            return Input.PointerUp(at.X, at.Y);
        }

        _pressedLink = null;
        if (LinkAt(at)?.Click == link.Click)
        {
            clicked(link);
        }

        return true;
    }

    private bool Cancel()
    {
        _pressedLink = null;
        Input.PointerCancel();
        return false;
    }
}
