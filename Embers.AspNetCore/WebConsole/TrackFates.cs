using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>What a timeline learns of its messages beyond its own events.</summary>
internal static class TrackFates
{
    private const int MostFollowed = 100;
    private const int EventsForEach = 200;

    /// <summary>A message that was on the screen for longer than this outside the span is not judged.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(1);

    /// <summary>Follows messages that outlast the events which were read, each in its own log. A HUD's events are passed over.</summary>
    public static async Task ResolveAsync(ScreenReader reader, List<Track> open)
    {
        open.ForEach(track => track.IsUnresolved = true);
        var lives = new LifeReader(reader.Log.Source, reader.Extent, reader.Now, reader.Stop) { MostEvents = EventsForEach };
        foreach (var track in open.Where(track => !track.IsContinued).Take(MostFollowed))
        {
            var found = track.Life.Found;
            if (await lives.AtAsync(found.Id, found.Sequence, found.At, track.Life.Id) is { Problem: null, Life: var life }
                && life.Origin == track.Life.Origin)
            {
                track.Resolve(life);
                track.IsUnresolved = false;
                track.CutAt = reader.Audience.IsGroup
                    ? null
                    : new PlayerShare(life, await reader.Lives.HistoryAsync(reader.Audience), reader.Now).CutAt;
            }
        }
    }

    public static async Task<SightLog?> SightsAsync(ScreenReader reader, List<Track> tracks, DateTimeOffset from, DateTimeOffset to)
    {
        var near = new TimeRange(from - Margin, to + Margin);
        var parts = tracks.SelectMany(track => track.OnScreen(reader.Now)).Where(part => part.Within(near) == part).ToList();
        return parts.Count == 0
            ? null
            : await reader.Replay.SightsAsync(reader.Audience, new(parts.Min(part => part.From), parts.Max(part => part.To)), reader.Stop);
    }
}
