using System.Threading.RateLimiting;

namespace Embers.AspNetCore;

/// <summary>
/// Lets viewers in a few at a time, oldest first. After a restart they all come at once. If all were let in, each would wait too long
/// for its first screen, be dropped, and start again.
/// </summary>
internal sealed class Admission(TimeProvider clock) : IDisposable
{
    public const int AtOnce = 64;

    // A player whose node is lost gets no screen for a while, and must not keep the others out.
    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(2);

    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = AtOnce, QueueLimit = int.MaxValue });

    /// <summary>Waits for a turn, which lasts until <paramref name="settled"/> says that the viewer has a screen or is gone.</summary>
    public async Task EnterAsync(Task settled, CancellationToken cancellationToken)
    {
        var turn = await _turns.AcquireAsync(1, cancellationToken);
        _ = EndAsync(turn, settled);
    }

    public void Dispose() => _turns.Dispose();

    private async Task EndAsync(RateLimitLease turn, Task settled)
    {
        await settled.WaitAsync(LongestTurn, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        turn.Dispose();
    }
}
