using System.Collections.Immutable;

namespace Embers.Actors;

/// <summary>
/// Which of an audience's channels may hold a message, so that a command for an id goes straight there. It holds hashes, and
/// never hears of an expiry: the channel has the last word.
/// </summary>
internal sealed class ChannelIndex
{
    private const int Slack = 32;

    private readonly Dictionary<string, Ids> _byChannel = [];

    /// <summary>Those of some channels that may hold an id, in their order.</summary>
    public ImmutableArray<string> MayHold(ImmutableArray<string> channels, string id)
    {
        var hash = id.GetHashCode(StringComparison.Ordinal);
        ImmutableArray<string> found = [];
        foreach (var channel in channels)
        {
            if (_byChannel.TryGetValue(channel, out var ids) && ids.Hashes.Contains(hash))
            {
                found = found.Add(channel);
            }
        }

        return found;
    }

    /// <summary>
    /// Whether a channel's ids have doubled since they were last set, so that it is worth asking which are left.
    /// </summary>
    public bool IsOvergrown(string channel) => _byChannel.TryGetValue(channel, out var ids) && ids.Hashes.Count > ids.Most;

    public void Set(string channel, IEnumerable<string> messageIds)
    {
        var hashes = messageIds.Select(id => id.GetHashCode(StringComparison.Ordinal)).ToHashSet();
        _byChannel[channel] = new Ids(hashes, (2 * hashes.Count) + Slack);
    }

    public void Add(string channel, ImmutableArray<ImmutableArray<string>> steps)
    {
        if (!_byChannel.ContainsKey(channel))
        {
            Set(channel, []);
        }

        foreach (var step in steps)
        {
            foreach (var id in step)
            {
                _byChannel[channel].Hashes.Add(id.GetHashCode(StringComparison.Ordinal));
            }
        }
    }

    public void Remove(string channel) => _byChannel.Remove(channel);

    private sealed record Ids(HashSet<int> Hashes, int Most);
}
