using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>
/// The strips and the senders that a timeline leaves out. The page names them <c>log:GROUP/CHANNEL</c> and <c>source:NAME</c>.
/// </summary>
internal sealed class Muting(IEnumerable<string?> names)
{
    private readonly HashSet<string?> _names = [.. names];

    /// <summary>Whether to mute what sends more messages than can be drawn, so that the rest can be.</summary>
    public bool MutesFloods { get; init; }

    public bool IsEmpty => _names.Count == 0;

    public List<string> Floods { get; } = [];

    public static string StripOf(EntityId log) => $"log:{log.Group}/{log.Channel}";

    public static string SourceOf(EntityEvent? happened) => $"source:{happened?.Source}";

    public bool Mutes(string name) => _names.Contains(name);

    public bool Mutes(Track track) => Mutes(track.Strip) || Mutes(track.Source);

    /// <summary>Mutes the sender, or else the strip, that has most of the messages but not all. False if there is none.</summary>
    public bool MuteFlood(List<Track> tracks)
    {
        var flood = tracks.CountBy(track => track.Source).Concat(tracks.CountBy(track => track.Strip))
            .Where(each => each.Value > tracks.Count / 2 && each.Value < tracks.Count)
            .Select(each => each.Key)
            .FirstOrDefault();
        if (!MutesFloods || flood is null)
        {
            return false;
        }

        _names.Add(flood);
        Floods.Add(flood);
        return true;
    }
}
