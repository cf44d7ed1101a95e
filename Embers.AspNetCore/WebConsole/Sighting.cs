using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>The instant to open a message at: one at which it was drawn for this player, with the words that were searched for.</summary>
/// <param name="At">Null if it has never been on this screen.</param>
/// <param name="HasWords">False if no instant was found that has the words in view.</param>
internal sealed record Sighting(long? At, bool HasWords)
{
    private const int MostEvents = 5000;
    private const int MostSamples = 3000;

    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);

    /// <summary>A message has faded in by this long after it came, and the last of some words by this long after it was typed.</summary>
    private static readonly TimeSpan FadingIn = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(200);

    /// <summary>Looks at the screen ten times a second, from when the message got its text.</summary>
    /// <param name="reader">Whose screen.</param>
    /// <param name="life">The message.</param>
    /// <param name="since">When it got the text, if that was by an update.</param>
    /// <param name="words">What was searched for. It may be empty, or in a language that this player did not read.</param>
    public static async Task<Sighting> FindAsync(ScreenReader reader, MessageLife life, DateTimeOffset? since, string words)
    {
        var parts = await PartsAsync(reader, life, TimeRange.Since(since ?? life.Start));
        if (parts.Count == 0)
        {
            return new Sighting(null, HasWords: false);
        }

        var key = new MessageKey(life.Id, life.Found.Id.Group, life.Found.Id.Channel);
        var settled = Schedule.Later(parts[0].From, life.Shown!.FirstShownAt + FadingIn);
        return await FindAsync(reader, key, parts, settled, words)
            ?? await FindAsync(reader, key, parts, settled, words: null)
            ?? new Sighting(parts[0].From.Ms(), HasWords: false);
    }

    /// <summary>When it was on the screen: with a viewer attached, if it ever was so.</summary>
    private static async Task<List<TimeRange>> PartsAsync(ScreenReader reader, MessageLife life, TimeRange span)
    {
        var share = reader.Audience.IsGroup ? null : new PlayerShare(life, await reader.Lives.HistoryAsync(reader.Audience), reader.Now);
        var parts = (share?.OnScreen ?? life.Showings()).ConvertAll(part => part.UpTo(reader.Now).Within(span));
        var watched = parts.SelectMany(part => share?.Sessions.Select(session => TimeRange.Of(session).Within(part)) ?? []);
        return watched.Where(part => !part.IsEmpty).ToList() is [_, ..] some ? some : parts.FindAll(part => !part.IsEmpty);
    }

    /// <summary>Null if the message never had the words.</summary>
    private static async Task<Sighting?> FindAsync(
        ScreenReader reader, MessageKey key, List<TimeRange> parts, DateTimeOffset settled, string? words)
    {
        List<DateTimeOffset> inView = [];
        DateTimeOffset? lastWithWords = null;
        var samples = parts.ToAsyncEnumerable()
            .SelectMany(part => reader.StretchesAsync(part, MostEvents))
            .SelectMany(stretch => InstantsOf(stretch.Range).Select(at => (Stretch: stretch, At: at)));
        await foreach (var (stretch, at) in samples.Take(MostSamples))
        {
            var shows = reader.Replay.Onlooker.Shows(stretch.ScreenAt(at), stretch.Seen, key, words);
            lastWithWords = shows is null ? lastWithWords : at;
            if (shows == true)
            {
                inView.Add(at);
                if (at >= settled && at >= inView[0] + Settling)
                {
                    return new Sighting(at.Ms(), HasWords: true);
                }
            }
        }

        // A message that was brief may be fading out at its end.
        return inView.Count > 0 ? new Sighting(inView[inView.Count * 3 / 5].Ms(), HasWords: true)
            : lastWithWords is { } last ? new Sighting(last.Ms(), HasWords: false)
            : null;
    }

    private static IEnumerable<DateTimeOffset> InstantsOf(TimeRange range)
    {
        for (var at = range.From; at < range.To; at += Step)
        {
            yield return at;
        }

        yield return range.To.AddMilliseconds(-1);
    }
}
