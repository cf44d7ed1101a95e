using Embers.Persistence;

namespace Embers.Actors;

/// <summary>The keys of the events that a log's actor skipped as it woke. It knows them only by their short hashes.</summary>
internal sealed class UnreadKeys
{
    private readonly KeyDigest?[] _digests;

    // In ascending order. Each is a hash in the high half, and the index of its digest in the low half.
    private readonly ulong[] _entries;

    public UnreadKeys(EntityId log, List<KeyDigest> digests, DateTimeOffset lastAt)
    {
        Log = log;
        LastAt = lastAt;
        _digests = [.. digests.Select(digest => digest with { Hashes = [] })];
        _entries = [.. digests.SelectMany((digest, index) => digest.Hashes.Select(hash => ((ulong)hash << 32) | (uint)index))];
        Array.Sort(_entries);
    }

    public EntityId Log { get; }

    /// <summary>The instant of the last of those events.</summary>
    public DateTimeOffset LastAt { get; }

    public IEnumerable<KeyDigest> Digests => _digests.OfType<KeyDigest>();

    /// <summary>A digest that has not been read and may hold the key, or null.</summary>
    public KeyDigest? Find(string key)
    {
        var hash = KeyDigest.Hash(key);
        var found = Array.BinarySearch(_entries, (ulong)hash << 32);
        var first = found < 0 ? ~found : found;
        for (var i = first; i < _entries.Length && _entries[i] >> 32 == hash; i++)
        {
            if (_digests[(uint)_entries[i]] is { } digest)
            {
                return digest;
            }
        }

        return null;
    }

    public void MarkRead(KeyDigest digest) => _digests[Array.IndexOf(_digests, digest)] = null;
}
