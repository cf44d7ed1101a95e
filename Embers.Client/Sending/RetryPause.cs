namespace Embers.Actors;

/// <summary>How long a sender rests before it tries again.</summary>
internal static class RetryPause
{
    /// <summary>20 ms, doubled for each earlier failure, up to a second.</summary>
    public static TimeSpan After(int failures) => TimeSpan.FromMilliseconds(Math.Min(1000, 20 << Math.Min(failures, 6)));
}
