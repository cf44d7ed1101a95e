namespace Embers.Text;

/// <summary>A fade at each end of a message's life. Both count within its duration.</summary>
/// <param name="InTicks">How long it takes to appear.</param>
/// <param name="OutTicks">How long it takes to vanish.</param>
public readonly record struct Fade(int InTicks, int OutTicks)
{
    /// <summary>
    /// The opacity, from 0 to 1, given the seconds since opening and the seconds left (infinite if it never ends).
    /// </summary>
    internal float AlphaAt(double sinceOpened, double untilExpiry) =>
        (float)Math.Min(Ramp(sinceOpened, InTicks), Ramp(untilExpiry, OutTicks));

    private static double Ramp(double seconds, int ticks) =>
        ticks <= 0 ? 1 : Math.Clamp(seconds * 1000 / Duration.MillisecondsPerTick / ticks, 0, 1);
}
