using System.Diagnostics;
using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>
/// This node's copy of the named keys. A copy is trusted only briefly, so a revoked key stops working on every node, also on one
/// that has lost its database. A key that the copy lacks is looked for again, so a new key works at once.
/// </summary>
internal sealed class KeyRing(NamedKeys stored) : IDisposable
{
    public static readonly TimeSpan TrustedFor = TimeSpan.FromSeconds(1.5);

    private readonly SemaphoreSlim _reading = new(1);
    private volatile Copy? _copy;

    public async ValueTask<NamedKey?> FindAsync(string secret, CancellationToken cancellationToken)
    {
        if (!secret.StartsWith(NamedKeys.Prefix, StringComparison.Ordinal))
        {
            return null;
        }

        var hash = NamedKeys.HashOf(secret);
        if (_copy is { } copy && Stopwatch.GetElapsedTime(copy.ReadAt) < TrustedFor && copy.Keys.TryGetValue(hash, out var key))
        {
            return key;
        }

        return (await ReadAsync(cancellationToken)).Keys.GetValueOrDefault(hash);
    }

    /// <summary>Gives a copy that was begun after this call. Callers that wait together share one query.</summary>
    public async Task<Copy> ReadAsync(CancellationToken cancellationToken)
    {
        var askedAt = Stopwatch.GetTimestamp();
        await _reading.WaitAsync(cancellationToken);
        try
        {
            if (_copy is null || _copy.ReadAt <= askedAt)
            {
                var readAt = Stopwatch.GetTimestamp();
                _copy = new Copy(await stored.ByHashAsync(cancellationToken), readAt);
            }

            return _copy;
        }
        finally
        {
            _reading.Release();
        }
    }

    public void Dispose() => _reading.Dispose();

    internal sealed record Copy(Dictionary<string, NamedKey> Keys, long ReadAt);
}
