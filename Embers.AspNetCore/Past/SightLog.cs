using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A time in which a message was hidden, or had lines out of view.</summary>
internal readonly record struct Lapse(TimeRange Range, MessageSight Sight, int LinesBelow);

/// <summary>What became of one message over all its time on a screen.</summary>
/// <param name="Sight">What hid it throughout, if anything did.</param>
/// <param name="Hidings">The times in which it was hidden.</param>
/// <param name="LinesBelow">How many of its lines never came into view by themselves.</param>
internal sealed record Verdict(MessageSight Sight, List<Lapse> Hidings, int LinesBelow = 0);

/// <summary>When each message of a span was not wholly drawn. Its work is bounded, so it may know only the start of the span.</summary>
internal sealed class SightLog
{
    public const int MostEvents = 30_000;
    private const int MostStretches = 4000;

    /// <summary>A row slides out of a full stack in about this time, in which no one reads it.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(300);

    private readonly Dictionary<MessageKey, List<Lapse>> _lapses = [];
    private TimeRange _known;

    public static async Task<SightLog> ReadAsync(IAsyncEnumerable<Stretch> stretches, Onlooker onlooker)
    {
        var log = new SightLog();
        await foreach (var stretch in stretches.Take(MostStretches))
        {
            if (!PartsOf(stretch).All(part => log.TryAdd(stretch, part, onlooker)))
            {
                break;
            }

            log._known = new TimeRange(log._known.IsEmpty ? stretch.Range.From : log._known.From, stretch.Range.To);
        }

        return log;
    }

    /// <summary>Null unless it knows all the times at which the message was on the screen.</summary>
    public Verdict? Of(MessageKey key, List<TimeRange> onScreen, bool hasEnded)
    {
        if (onScreen.Count == 0 || onScreen.Exists(part => part.Within(_known) != part))
        {
            return null;
        }

        var lapses = (_lapses.GetValueOrDefault(key) ?? [])
            .SelectMany(lapse => onScreen.Select(part => lapse with { Range = lapse.Range.Within(part) }))
            .Where(lapse => !lapse.Range.IsEmpty)
            .ToList();
        var hidings = lapses.FindAll(lapse => lapse.Sight != MessageSight.NotScrolledTo);
        var whole = Length(onScreen);
        var hidden = Length(hidings.Select(lapse => lapse.Range));
        if (whole - hidden < Glance && hidden > whole / 2)
        {
            return new Verdict(hidings.MaxBy(lapse => lapse.Range.Length).Sight, hidings);
        }

        var neverShowedEnd = hasEnded && lapses.Count > hidings.Count && Length(lapses.Select(lapse => lapse.Range)) == whole;
        return neverShowedEnd
            ? new Verdict(MessageSight.NotScrolledTo, hidings, lapses.Except(hidings).Min(lapse => lapse.LinesBelow))
            : new Verdict(MessageSight.Shown, hidings);
    }

    public static TimeSpan Length(IEnumerable<TimeRange> ranges) => ranges.Aggregate(TimeSpan.Zero, (sum, range) => sum + range.Length);

    /// <summary>A player's limit on durations takes messages away between two events.</summary>
    private static IEnumerable<TimeRange> PartsOf(Stretch stretch)
    {
        var limit = TimeSpan.FromMilliseconds((stretch.Seen.Viewer?.Settings.MaxDurationTicks ?? 0) * (long)Duration.MillisecondsPerTick);
        var cuts = stretch.Messages.Select(message => message.RevealedFrom + limit).Where(stretch.Range.Contains);
        List<DateTimeOffset> edges = [.. cuts.Append(stretch.Range.From).Append(stretch.Range.To).Distinct().Order()];
        return stretch.Messages.IsEmpty ? [] : edges.Zip(edges.Skip(1), (from, to) => new TimeRange(from, to));
    }

    // Rows slide at both ends of a stretch, so its middle says what was hidden. Its end says how far each text had scrolled.
    private bool TryAdd(Stretch stretch, TimeRange part, Onlooker onlooker)
    {
        if (onlooker.Look(stretch.ScreenAt(part.From + (part.Length / 2)), stretch.Seen) is not { } glimpses)
        {
            return false;
        }

        var last = glimpses.Exists(glimpse => glimpse.LinesBelow > 0)
            ? onlooker.Look(stretch.ScreenAt(part.To.AddMilliseconds(-1)), stretch.Seen)!
            : [];
        foreach (var glimpse in glimpses)
        {
            var (message, sight, linesBelow) = glimpse.LinesBelow > 0 ? last.Find(each => each.Message == glimpse.Message) : glimpse;
            if (sight != MessageSight.Shown)
            {
                _lapses.TryAdd(MessageKey.Of(message), []);
                _lapses[MessageKey.Of(message)].Add(new Lapse(part, sight, linesBelow));
            }
        }

        return true;
    }
}
