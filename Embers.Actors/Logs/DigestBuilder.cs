using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Gathers the <see cref="KeyDigest"/> of a log's next snapshot.</summary>
internal sealed class DigestBuilder(long after)
{
    private readonly List<uint> _hashes = [];
    private HashSet<string>? _unlisted;
    private long _after = after;

    public void Add(EntityState before, EntityEvent happened, EntityState state)
    {
        if (happened.Key is { } key)
        {
            _hashes.Add(KeyDigest.Hash(key));
        }

        if (before.Channels != state.Channels)
        {
            _unlisted ??= [];
            _unlisted.UnionWith(before.Channels.Except(state.Channels));
        }
    }

    /// <summary>Gives the digest that ends at a state, and starts on the next.</summary>
    public KeyDigest Take(EntityState state)
    {
        var digest = new KeyDigest(_after, state.Sequence, [.. _hashes], [.. _unlisted ?? []]);
        _after = state.Sequence;
        _hashes.Clear();
        _unlisted = null;
        return digest;
    }
}
