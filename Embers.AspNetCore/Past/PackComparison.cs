using System.Runtime.CompilerServices;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A message that other packs draw differently. Both pictures show it alone, once it has wholly appeared.</summary>
/// <param name="Id">Its id.</param>
/// <param name="At">When it was first on the screen in this form.</param>
/// <param name="Was">Its words as the player had them.</param>
/// <param name="Now">Its words with the other packs.</param>
/// <param name="WasPng">Its picture as the player had it.</param>
/// <param name="NowPng">Its picture with the other packs.</param>
public sealed record ChangedMessage(
    string Id, DateTimeOffset At, string Was, string Now, ReadOnlyMemory<byte> WasPng, ReadOnlyMemory<byte> NowPng);

/// <summary>Draws each message of a span with the packs of its time and with others, and finds those that differ.</summary>
internal sealed class PackComparison(SeenReplay replay, AssetPacks other)
{
    private const int SettlingTicks = 10;

    private readonly PackVersion _other = new(other, replay.Options.Effects);

    /// <summary>How many pictures have been compared. A message has one for each text, viewer and packs that it had.</summary>
    public int Compared { get; private set; }

    /// <summary>Why the packs of some of the span are not certain, if they are not.</summary>
    public string? Doubt { get; private set; }

    public async IAsyncEnumerable<ChangedMessage> RunAsync(
        Audience audience, DateTimeOffset? from, DateTimeOffset? to, [EnumeratorCancellation] CancellationToken stop)
    {
        var extent = await replay.Log.ExtentAsync(audience, stop);
        var now = replay.Log.Now(extent);
        var span = new TimeRange(from ?? extent.From, (to < now ? to.Value : now).AddMilliseconds(1));
        var walk = new ScreenWalk(replay.Log, audience, await replay.HistoryAsync(stop), replay.Transform);
        var packs = new AssetPacks(PackIndex.Empty);
        using var before = new PictureRenderer(replay.Options with { Assets = packs }, Backend.Cpu);
        using var after = new PictureRenderer(replay.Options with { Assets = _other.Packs }, Backend.Cpu);
        HashSet<(Message, AsSeen)> drawn = [];
        await foreach (var stretch in walk.OverAsync(span, stop))
        {
            var seen = stretch.Seen;
            foreach (var message in stretch.Messages.Where(message => drawn.Add((message.Message, seen))))
            {
                Compared++;
                Doubt ??= seen.Doubt;
                packs.Become(seen.Version.Packs);
                before.Viewer = (seen.Viewer?.Settings ?? new()) with { HidesMessages = false, MaxDurationTicks = 0 };
                after.Viewer = before.Viewer;
                if (Compare(message, stretch, before, after) is { } changed)
                {
                    yield return changed;
                }
            }
        }

        if (walk.Problem is { } problem)
        {
            throw problem;
        }
    }

    private ChangedMessage? Compare(ScreenMessage message, Stretch stretch, PictureRenderer before, PictureRenderer after)
    {
        var was = stretch.Seen.Translate(message.Message);
        var now = _other.Translate(message.Message, stretch.Seen.Language);
        var ticks = new[] { was, now }.Max(each => MessageCheck.RevealTicks(each, replay.Options.Effects));
        var settled = Math.Max(ticks, was.Settings.Fade.InTicks) + SettlingTicks;
        var at = message.RevealedFrom.AddMilliseconds(settled * Duration.MillisecondsPerTick);

        // It may have ended before it had wholly appeared.
        var screen = new Screen("", at, [message with { ExpiresAt = message.ExpiresAt + (at - message.RevealedFrom) }]);
        var (width, height) = PictureOperands.SizeOf(stretch.Seen.Viewer, PictureOptions.MaxSide);
        var form = new PictureOptions { Width = width, Height = height };
        var wasPng = before.Png(screen, at, form);
        var nowPng = after.Png(screen, at, form);
        return was.PlainText == now.PlainText && wasPng.AsSpan().SequenceEqual(nowPng)
            ? null
            : new ChangedMessage(message.Id, stretch.Range.From, Wording.TextOf(was), Wording.TextOf(now), wasPng, nowPng);
    }
}
