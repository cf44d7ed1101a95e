namespace Embers.Render;

/// <summary>
/// Where the body of a message that scrolls is until the player moves it. It follows from the log and the time.
/// </summary>
internal static class AutoScroll
{
    private const double SlideSeconds = 0.12;

    /// <summary>The share of its duration for which a message that does not wait rests at each end.</summary>
    private const double Rest = 0.2;

    public static void Follow(DrawnMessage shown)
    {
        var body = shown.Scroll.Body;
        var message = shown.Message;
        if (shown.Chain.RevealSeconds > 0)
        {
            // A press that completes the reveal leaves the text where it was, so that the rest is paged through and not skipped.
            if (shown.Waiting?.Question.IsCompletedHere != true)
            {
                var until = double.IsFinite(shown.SinceRevealed) ? shown.At : message.RevealCompletedAt!.Value;
                body.Follow(OffsetOfCursor(shown, (until - message.RevealedFrom).TotalSeconds));
            }
        }
        else if (shown.Waiting is null && message.ExpiresAt is { } end)
        {
            var share = (shown.At - message.RevealedFrom) / (end - message.RevealedFrom);
            body.Follow((float)((share - Rest) / (1 - (2 * Rest))) * body.Pane.Range);
        }
    }

    /// <summary>The offset that has the line which is being typed at the bottom of the window.</summary>
    private static float OffsetOfCursor(DrawnMessage shown, double seconds)
    {
        var pane = shown.Scroll.Body.Pane;
        var lines = shown.Layout.Lines;
        var reveal = shown.Chain.Reveal;
        for (var i = pane.EndLine - 1; i > 0; i--)
        {
            if (reveal.IsTyped(lines[i].FirstCluster) && reveal.AgeOf(lines[i].FirstCluster, seconds) is >= 0 and var age)
            {
                var slid = shown.IsStill ? 1 : (float)Math.Min(1, age / SlideSeconds);
                return float.Lerp(lines[i - 1].Bottom, lines[i].Bottom, slid) - pane.ViewHeight;
            }
        }

        return 0;
    }
}
