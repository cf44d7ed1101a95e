using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// A <see cref="ReplayLog"/> as its players saw it: in their size, language and settings, and with the packs of the time. It needs
/// no server, and may be shared between threads.
/// </summary>
public sealed class SeenReplay
{
    /// <summary>Reads a log, which stays the caller's to dispose.</summary>
    /// <param name="log">The event log, or an export.</param>
    /// <param name="options">The effects to draw with, and the packs for any time whose packs the log does not have.</param>
    public SeenReplay(ReplayLog log, RenderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(log);
        Log = log;
        Options = options ?? new();
        Versions = new PackVersions(log.Source.Packs, Options.Assets, Options.Effects);
        Onlooker = new Onlooker(Options);
        PrefersToday = Options.Assets is not null;
    }

    internal ReplayLog Log { get; }

    internal RenderOptions Options { get; }

    internal PackVersions Versions { get; }

    internal Onlooker Onlooker { get; }

    /// <summary>Whether someone chose the packs of the options for this replay. A server's are only those that it has now.</summary>
    internal bool PrefersToday { get; init; }

    internal ScreenTransform Transform { get; init; } = screen => screen;

    /// <summary>As <see cref="ReplayLog.WhyAsync(string, string, DateTimeOffset?, CancellationToken)"/>, with what was drawn.</summary>
    public async Task<MessageStory?> WhyAsync(
        string player, string id, DateTimeOffset? at = null, CancellationToken cancellationToken = default)
    {
        var audience = Audience.Player(player);
        var lives = await Log.LivesAsync(audience, cancellationToken);
        return await lives.LatestAsync(audience, id, at, only: null) is { } followed
            ? await TellAsync(lives, audience, followed, sights: null, cancellationToken)
            : null;
    }

    /// <summary>The messages of a span that other packs would draw differently, oldest first.</summary>
    /// <param name="player">The player's id.</param>
    /// <param name="packs">The packs to try.</param>
    /// <param name="from">The first instant. Null is the start of the log.</param>
    /// <param name="to">The last instant. Null is now.</param>
    /// <param name="cancellationToken">Stops the drawing.</param>
    public IAsyncEnumerable<ChangedMessage> CompareAsync(
        string player, AssetPacks packs, DateTimeOffset? from = null, DateTimeOffset? to = null,
        CancellationToken cancellationToken = default) =>
        new PackComparison(this, packs).RunAsync(Audience.Player(player), from, to, cancellationToken);

    internal async Task<PackHistory> HistoryAsync(CancellationToken stop) =>
        new(await Log.Source.Packs.ChangesAsync(stop), Versions, PrefersToday);

    /// <summary>How a screen was drawn at an instant: by a viewer of its session, from 1, or else by the last to report.</summary>
    /// <exception cref="EmbersException">There was no such viewer.</exception>
    internal async Task<AsSeen> AtAsync(Audience audience, DateTimeOffset at, int? viewer, CancellationToken stop)
    {
        var own = await Log.StateAsync(audience, at, stop);
        if (viewer < 1 || viewer > own.Viewers.Length)
        {
            var reported = Wording.Count(own.Viewers.Length, "viewer");
            throw new EmbersException($"There is no viewer {viewer}: by {Wording.Instant(at)}, {reported} of that session had reported.");
        }

        return (await HistoryAsync(stop)).At(at, viewer is { } number ? own.Viewers[number - 1] : own.Viewer);
    }

    internal async Task<SightLog> SightsAsync(Audience audience, TimeRange span, CancellationToken stop)
    {
        var walk = new ScreenWalk(Log, audience, await HistoryAsync(stop), Transform) { MostEvents = SightLog.MostEvents };
        return await SightLog.ReadAsync(walk.OverAsync(span, stop), Onlooker);
    }

    /// <summary>A story in the language that the player last had while the message lived. A caller with many passes the sights.</summary>
    internal async Task<MessageStory> TellAsync(
        LifeReader lives, Audience audience, FollowedLife followed, SightLog? sights, CancellationToken stop)
    {
        var life = followed.Life;
        var last = Schedule.Later(life.Start, life.Ending?.Event.At.AddMilliseconds(-1) ?? lives.Now);
        var seen = await AtAsync(audience, last, viewer: null, stop);
        var story = await StoryTeller.TellAsync(lives, audience, followed, seen.Translate);
        var known = TimeRange.Since((await lives.HistoryAsync(audience)).From);
        story = story with { OnScreen = [.. story.OnScreen.Select(part => part.Within(known)).Where(part => !part.IsEmpty)] };
        if (story.OnScreen is [var first, ..])
        {
            sights ??= await SightsAsync(audience, first with { To = story.OnScreen[^1].To }, stop);
            var atFirst = (await AtAsync(audience, first.From, viewer: null, stop)).Version;
            story = SightStory.TellPatch(story, first.From, atFirst.Translate(life.Message, seen.Language), seen.Translate(life.Message));
        }

        var verdict = sights?.Of(new MessageKey(story.Id, story.Group, story.Channel), story.OnScreen, story.EndedAt is not null);
        return SightStory.Tell(story, !audience.IsGroup, verdict, seen);
    }
}
