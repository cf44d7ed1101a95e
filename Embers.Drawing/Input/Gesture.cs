using System.Numerics;

namespace Embers.Render;

/// <summary>A finger or a button that is down. It is a tap until it has moved too far, and from then on a swipe.</summary>
/// <param name="start">Where it went down, in screen pixels.</param>
/// <param name="target">What a tap there would have acted on.</param>
/// <param name="scroller">The pane under it, if that scrolls.</param>
internal sealed class Gesture(Vector2 start, TapTarget? target, Scroller? scroller)
{
    private Vector2? _last;

    public TapTarget? Target => target;

    public bool IsSwipe { get; private set; }

    /// <param name="pixel">Where it is now.</param>
    /// <param name="slop">How far it may move and still be a tap.</param>
    public void MoveTo(Vector2 pixel, float slop)
    {
        IsSwipe |= Vector2.Distance(pixel, start) > slop;
        if (IsSwipe)
        {
            scroller?.MoveByPixels((_last ?? start).Y - pixel.Y);
            _last = pixel;
        }
    }
}

/// <summary>What a tap acts on. A tap counts only if this is the same when it ends as when it began.</summary>
internal readonly record struct TapTarget(Question Question, int Choice, bool IsRevealing);
