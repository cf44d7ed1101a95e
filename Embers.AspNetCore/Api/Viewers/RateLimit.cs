using System.Diagnostics;

namespace Embers.AspNetCore;

/// <summary>Allows a steady rate, and a burst of what went unused. It runs on real time, whatever clock the log has.</summary>
/// <param name="burst">How many may be taken at once.</param>
/// <param name="refill">How long it takes for that many to be allowed again.</param>
internal sealed class RateLimit(long burst, TimeSpan refill)
{
    private readonly long _cost = (long)(refill.TotalSeconds * Stopwatch.Frequency / burst);

    // The timestamp at which all that has been taken is paid off.
    private long _clearAt = Stopwatch.GetTimestamp();

    public bool IsUnused => _clearAt <= Stopwatch.GetTimestamp();

    public bool TryTake()
    {
        var now = Stopwatch.GetTimestamp();
        var clearAt = Math.Max(_clearAt, now) + _cost;
        if (clearAt - now > _cost * burst)
        {
            return false;
        }

        _clearAt = clearAt;
        return true;
    }
}
