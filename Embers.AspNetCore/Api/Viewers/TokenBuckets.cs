using System.Threading.RateLimiting;

namespace Embers.AspNetCore;

/// <summary>Token buckets that are refilled when they are used, so that 20,000 viewers need no timers.</summary>
internal static class TokenBuckets
{
    public static TokenBucketRateLimiter Create(int perPeriod, TimeSpan period, int burst) => new(new()
    {
        TokenLimit = burst,
        TokensPerPeriod = 1,
        ReplenishmentPeriod = TimeSpan.FromTicks(Math.Max(1, period.Ticks / perPeriod)),
        AutoReplenishment = false,
    });

    public static bool TryTake(this TokenBucketRateLimiter bucket)
    {
        bucket.TryReplenish();
        using var lease = bucket.AttemptAcquire();
        return lease.IsAcquired;
    }

    public static bool IsFull(this TokenBucketRateLimiter bucket)
    {
        bucket.TryReplenish();
        return bucket.IdleDuration is not null;
    }
}
