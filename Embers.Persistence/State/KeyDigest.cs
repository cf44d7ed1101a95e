using System.Collections.Immutable;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Embers.Persistence;

/// <summary>
/// What a snapshot says of the events since the snapshot before it. With these, an actor can wake from its newest snapshot and
/// still tell a repeated command from a new one.
/// </summary>
/// <param name="After">The number of the last event before those that it covers.</param>
/// <param name="UpTo">The number of the last event that it covers, which is its snapshot's.</param>
/// <param name="Hashes">A short hash of each of their idempotency keys.</param>
/// <param name="UnlistedChannels">The channels that they took off the audience's list.</param>
internal sealed record KeyDigest(long After, long UpTo, ImmutableArray<uint> Hashes, ImmutableArray<string> UnlistedChannels)
{
    public static uint Hash(string key) => XxHash32.HashToUInt32(MemoryMarshal.AsBytes(key.AsSpan()));
}

/// <summary>A state to store as a snapshot.</summary>
internal sealed record SavedState(EntityState State, KeyDigest? Digest = null);

/// <summary>The state that a waking actor starts from, and the digests of the events before it whose keys may still count.</summary>
internal sealed record WakingPoint(EntityState State, List<KeyDigest> Digests);
