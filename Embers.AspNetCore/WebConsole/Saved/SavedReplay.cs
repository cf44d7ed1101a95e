using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// A span of one player's screen as a page that opens from the disk. It holds the console, the browser viewer, and every answer
/// that they would ask a server for. The answers are read from an export of the span, so nothing outside it can get in.
/// </summary>
internal static class SavedReplay
{
    private static readonly TimeSpan LongestSpan = TimeSpan.FromHours(24);

    /// <exception cref="EmbersException">The viewer is not built, or the span is empty, too long or too busy.</exception>
    public static async Task<byte[]> MakeAsync(
        SeenReplay whole, string player, TimeRange span, ViewerFolder viewer, ServedAssets? assets, CancellationToken stop)
    {
        if (!viewer.IsBuilt)
        {
            throw new EmbersException(ViewerFolder.NotBuilt);
        }

        var folder = Directory.CreateTempSubdirectory("embers-replay-");
        try
        {
            var path = Path.Combine(folder.FullName, "span.jsonl");
            await using (var file = File.Create(path))
            {
                await whole.Log.ExportAsync(player, file, span.From, span.To, null, stop);
            }

            using var log = ReplayLog.OpenFile(path);
            var replay = new SeenReplay(log, whole.Options) { PrefersToday = whole.PrefersToday, Transform = whole.Transform };
            var page = new SavedPage(viewer);
            await FillAsync(page, await ScreenReader.OpenAsync(replay, Audience.Player(player), stop), assets ?? new ServedAssets(replay));
            return page.ToBytes();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task FillAsync(SavedPage page, ScreenReader reader, ServedAssets assets)
    {
        var span = new TimeRange(reader.Extent.From, reader.Now.AddMilliseconds(1));
        if (reader.Now <= span.From || span.Length > LongestSpan)
        {
            throw new EmbersException("A saved page holds up to 24 hours that have passed, and have not been pruned. Choose such a span.");
        }

        var timeline = await LogAnswers.TimelineAsync(reader, span.From, reader.Now, []);
        if (timeline.IsDense)
        {
            var events = Wording.Count(timeline.Events, "event");
            throw new EmbersException($"That span has {events}, too many for one page. Choose a shorter one.");
        }

        Dictionary<string, UsedAssets> used = [];
        var answers = new
        {
            player = reader.Audience.Id,
            lacksEffects = reader.Replay.Options.Effects.All.Any(effect => !EffectRegistry.IsBuiltIn(effect.Name)),
            summary = await LogAnswers.SummaryAsync(reader, withOpening: false),
            opening = OpeningSpan.InstantIn(timeline.Messages, timeline.To) ?? timeline.From,
            timeline,
            stories = await StoriesAsync(reader, timeline.Messages, span),
            moments = await MomentsAsync(reader, span, assets, used),
            screens = await ScreensAsync(reader, span),
        };
        page.Add("answers.json", ServedFile.Json(() => answers).Compressed);
        foreach (var (version, ofVersion) in used)
        {
            foreach (var (route, answer) in ofVersion.Answers())
            {
                page.Add($"assets/{version}{route}", answer.Compressed);
            }
        }
    }

    private static async Task<List<object>> StoriesAsync(ScreenReader reader, List<Bar> bars, TimeRange span)
    {
        var sights = await reader.Replay.SightsAsync(reader.Audience, span, reader.Stop);
        List<object> stories = [];
        foreach (var bar in bars)
        {
            var key = new MessageKey(bar.Id, bar.Group, bar.Channel);
            var followed = await reader.Lives.AtAsync(bar.Found!.Id, bar.Found.Sequence, bar.Found.At, bar.Id)
                ?? await LogAnswers.FindAsync(reader, key, DateTimeOffset.FromUnixTimeMilliseconds(bar.SentAt));
            stories.Add(await LogAnswers.MessageAsync(reader, followed, sights));
        }

        return stories;
    }

    /// <summary>The moment after each event. It notes on the way what each viewer needed of each version of the packs.</summary>
    private static async Task<List<Moment>> MomentsAsync(
        ScreenReader reader, TimeRange span, ServedAssets assets, Dictionary<string, UsedAssets> used)
    {
        var sessions = await reader.SessionsAsync();
        List<Moment> moments = [];
        await foreach (var stretch in reader.StretchesAsync(span))
        {
            var (from, to) = stretch.Range;
            moments.Add(Moment.Of(reader, stretch.ScreenAt(from + ((to - from) / 2)), stretch.Own, sessions) with { At = from.Ms() });
            foreach (var seen in stretch.Own.Viewers.Select(viewer => reader.Packs.At(from, viewer)).Append(stretch.Seen))
            {
                var version = seen.Version.Edition.Version;
                var ofVersion = used[version] = used.GetValueOrDefault(version) ?? new UsedAssets(assets, seen.Version);
                foreach (var message in stretch.Messages)
                {
                    ofVersion.Add(message.Message, seen.Viewer);
                }
            }
        }

        return moments;
    }

    private static async Task<List<StageScreens>> ScreensAsync(ScreenReader reader, TimeRange span)
    {
        List<StageScreens> screens = [];
        for (var at = span.From; at < span.To; at = DateTimeOffset.FromUnixTimeMilliseconds(screens[^1].Until))
        {
            screens.Add(await StageScreens.ReadAsync(reader, at, span.To));
        }

        return screens;
    }
}
