using System.Runtime.CompilerServices;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Reads what players saw, and why. It never writes, works beside a running engine, and may be shared between threads.
/// A failure is an <see cref="EmbersException"/> that names the cause.
/// </summary>
public sealed class ReplayLog : IDisposable
{
    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(200);

    // A command that is on its way to the disk may yet forestall an expiry. So a page gives an event that is only due once it is
    // this late, and until then gives the engine a moment to write it.
    private static readonly TimeSpan Settled = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TimeToWrite = TimeSpan.FromSeconds(1.5);

    private readonly TimeProvider _clock;

    internal ReplayLog(IReplaySource source, TimeProvider? clock)
    {
        Source = source;
        _clock = clock ?? TimeProvider.System;
    }

    internal IReplaySource Source { get; }

    /// <summary>Opens the log in a data folder. If the engine runs on a clock of its own, pass the same one.</summary>
    public static ReplayLog OpenFolder(string dataDirectory = "embers-data", TimeProvider? clock = null) =>
        new(new DatabaseSource(EventLog.OpenForReading(dataDirectory), ownsLog: true), clock);

    /// <summary>Opens the log in PostgreSQL.</summary>
    public static ReplayLog OpenPostgres(string connectionString, TimeProvider? clock = null) =>
        new(new DatabaseSource(EventLog.OpenForReading("", connectionString), ownsLog: true), clock);

    /// <summary>Opens a file that <see cref="ExportAsync"/> wrote. Its present is the export's last instant.</summary>
    public static ReplayLog OpenFile(string path) => new(ExportSource.Open(path), null);

    /// <summary>The screen at an instant, past or to come; with none, now.</summary>
    public Task<Screen> ScreenAsync(string player, DateTimeOffset? at = null, CancellationToken cancellationToken = default) =>
        ScreenAsync(Audience.Player(player), at, cancellationToken);

    /// <summary>
    /// The events of the player's own log, their channels and, while they were a member, their groups, oldest first, up to now.
    /// If part of the log cannot be read, the rest comes first and then the exception.
    /// </summary>
    /// <param name="player">The player's id.</param>
    /// <param name="from">The first instant. Null is the start of the log.</param>
    /// <param name="to">The last instant. One to come adds what will happen if nothing else is sent.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async IAsyncEnumerable<ReplayEvent> EventsAsync(
        string player, DateTimeOffset? from = null, DateTimeOffset? to = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var extent = await ExtentAsync(player, cancellationToken);
        await using var logs = await MergeAsync(Audience.Player(player), extent, from, to ?? Now(extent), cancellationToken);
        while (await logs.NextAsync(to ?? DateTimeOffset.MaxValue) is { } change)
        {
            yield return new ReplayEvent(change);
        }

        if (logs.ProblemBy(to ?? DateTimeOffset.MaxValue) is { } problem)
        {
            throw problem;
        }
    }

    /// <summary>
    /// The same events, a page at a time. <paramref name="after"/> is the <see cref="ReplayPage.Next"/> of the page before.
    /// </summary>
    public Task<ReplayPage> PageAsync(
        string player,
        string? after = null,
        int limit = 100,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        return PageAsync(Audience.Player(player), after, limit, cancellationToken);
    }

    /// <summary>
    /// The events from an instant on (with none, from now), and then each new one as it happens, until cancelled.
    /// </summary>
    public async IAsyncEnumerable<ReplayEvent> FollowAsync(
        string player, DateTimeOffset? from = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        for (var place = new Bookmark(Schedule.Instant(from ?? _clock.GetUtcNow())); ;)
        {
            var (page, _) = await ReadPageAsync(Audience.Player(player), place, limit: 10_000, cancellationToken);
            foreach (var happened in page.Events)
            {
                yield return happened;
            }

            if (page is { More: false, Problem: { } problem })
            {
                throw new EmbersException(problem);
            }

            place = Bookmark.Parse(page.Next);

            // Real time: the pause spares the database, and says nothing about the log's clock.
            await Task.Delay(page.More ? TimeSpan.Zero : PollEvery, Timers, cancellationToken);
        }
    }

    /// <summary>How the player's viewer drew the screen at an instant, or had last drawn it; null if it had not said.</summary>
    public async Task<ViewerDetails?> ViewerAsync(string player, DateTimeOffset at, CancellationToken cancellationToken = default) =>
        (await StateAsync(Audience.Player(player), at, cancellationToken)).Viewer;

    /// <summary>The player's play sessions, oldest first.</summary>
    public async Task<IReadOnlyList<ReplaySession>> SessionsAsync(string player, CancellationToken cancellationToken = default)
    {
        var audience = Audience.Player(player);
        var extent = await ExtentAsync(audience, cancellationToken);
        List<ReplaySession> sessions = [];
        foreach (var session in (await AudienceHistory.ReadAsync(Source, extent, audience, cancellationToken)).Sessions())
        {
            var last = await StateAsync(audience, session.EndedAt ?? DateTimeOffset.MaxValue, cancellationToken);
            sessions.Add(last.Session == session.Number ? session with { Viewers = last.Viewers } : session);
        }

        return sessions;
    }

    /// <summary>
    /// The story of a message, or null if none with that id was sent to the player or to a group that they were ever in.
    /// </summary>
    /// <param name="player">The player's id.</param>
    /// <param name="id">The message's id.</param>
    /// <param name="at">Where an id was used more than once, the story is of its last use by this instant. Null is now.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public Task<MessageStory?> WhyAsync(
        string player,
        string id,
        DateTimeOffset? at = null,
        CancellationToken cancellationToken = default) =>
        WhyAsync(Audience.Player(player), id, at, only: null, cancellationToken);

    /// <summary>When the player's first message was sent, to them or else to a group of theirs; null if there is none.</summary>
    public Task<DateTimeOffset?> FirstMessageAsync(string player, CancellationToken cancellationToken = default) =>
        FirstMessageAsync(Audience.Player(player), cancellationToken);

    /// <summary>
    /// Streams out all that the player's screens between two instants are made of, and gives the number of events.
    /// </summary>
    /// <param name="player">The player's id.</param>
    /// <param name="output">Where the file goes. It is left open.</param>
    /// <param name="from">The first instant. Null is the start of the log.</param>
    /// <param name="to">The last instant. Null is now.</param>
    /// <param name="progress">Told the instant that has been reached.</param>
    /// <param name="cancellationToken">Stops the export.</param>
    public async Task<long> ExportAsync(
        string player, Stream output, DateTimeOffset? from = null, DateTimeOffset? to = null,
        IProgress<DateTimeOffset>? progress = null, CancellationToken cancellationToken = default)
    {
        using var writer = new ExportWriter(Source, output, cancellationToken);
        return await writer.WriteAsync(this, player, from, to, progress);
    }

    /// <summary>Closes the file or the database.</summary>
    public void Dispose() => Source.Dispose();

    /// <summary>Replay over a log that an engine has open. Disposing it leaves that log open.</summary>
    internal static ReplayLog Over(EventLog log, TimeProvider clock) => new(new DatabaseSource(log, ownsLog: false), clock);

    private TimeProvider Timers => (Source as DatabaseSource)?.Timers ?? TimeProvider.System;

    internal DateTimeOffset Now(LogExtent extent) => extent.To ?? Schedule.Instant(_clock.GetUtcNow());

    /// <summary>The time that the log knows, once it is clear that it can be asked about this player.</summary>
    internal Task<LogExtent> ExtentAsync(string player, CancellationToken cancellationToken) =>
        ExtentAsync(Audience.Player(player), cancellationToken);

    internal async Task<LogExtent> ExtentAsync(Audience audience, CancellationToken cancellationToken)
    {
        if (Ids.Problem(audience.IsGroup ? "group name" : "player id", audience.Id) is { } problem)
        {
            throw new EmbersException(problem);
        }

        var extent = await Source.ExtentAsync(cancellationToken);
        return extent.Player is null || audience == Audience.Player(extent.Player)
            ? extent
            : throw new EmbersException($"The export is of {extent.Player}, not of {audience.Id}.");
    }

    internal Playhead Play(string player, LogExtent extent, CancellationToken cancellationToken) =>
        Play(Audience.Player(player), extent, cancellationToken);

    internal Playhead Play(Audience audience, LogExtent extent, CancellationToken cancellationToken) => new(
        new MergedLogs(Source, extent, audience, cancellationToken) { DueUntil = DateTimeOffset.MaxValue }, audience.Id, extent);

    /// <summary>What a player's screen, or a group's part of its members' screens, holds at an instant.</summary>
    internal async Task<Screen> ScreenAsync(Audience audience, DateTimeOffset? at, CancellationToken cancellationToken)
    {
        var extent = await ExtentAsync(audience, cancellationToken);
        await using var playhead = Play(audience, extent, cancellationToken);
        var screen = await playhead.ScreenAsync(at ?? Now(extent));
        return playhead.Problem is { } problem ? throw problem : screen;
    }

    /// <summary>The logs of a screen, standing before the first event at or after <paramref name="from"/>.</summary>
    internal async Task<MergedLogs> MergeAsync(
        Audience audience, LogExtent extent, DateTimeOffset? from, DateTimeOffset dueUntil, CancellationToken cancellationToken)
    {
        // Nothing can be foretold from the point where a file breaks off.
        if (extent is { Damage: not null, To: { } end } && dueUntil >= end)
        {
            dueUntil = end.AddMilliseconds(-1);
        }

        var logs = new MergedLogs(Source, extent, audience, cancellationToken) { DueUntil = dueUntil };
        await logs.SeekAsync(Start(extent, from));
        return logs;
    }

    internal async Task<DateTimeOffset?> FirstMessageAsync(Audience audience, CancellationToken cancellationToken)
    {
        var extent = await ExtentAsync(audience, cancellationToken);
        return extent.FirstMessage ?? await FindAsync(ownOnly: true) ?? await FindAsync(ownOnly: false);

        async Task<DateTimeOffset?> FindAsync(bool ownOnly)
        {
            await using var logs = new MergedLogs(Source, extent, audience, cancellationToken)
            {
                DueUntil = Now(extent),
                LeavesOut = log => ownOnly && log.Audience != audience,
            };
            await logs.SeekAsync(extent.From);
            var first = logs.Messages is [var showing, ..] ? showing.OpenedAt : (DateTimeOffset?)null;
            while (first is null && await logs.NextAsync(DateTimeOffset.MaxValue) is { } change)
            {
                var hasJoinedMessage = change.Event is GroupJoined && !logs.Messages.IsEmpty;
                if (hasJoinedMessage || change.Turns.Exists(turn => MessageLife.IsSending(change, turn)))
                {
                    first = change.Event.At;
                }
            }

            return first is null && logs.ProblemBy(DateTimeOffset.MaxValue) is { } problem ? throw problem : first;
        }
    }

    internal async Task<LifeReader> LivesAsync(Audience audience, CancellationToken cancellationToken)
    {
        var extent = await ExtentAsync(audience, cancellationToken);
        return new LifeReader(Source, extent, Now(extent), cancellationToken);
    }

    /// <summary>
    /// A story, from <paramref name="only"/> one log if the caller knows which: ids are unique only within a log.
    /// </summary>
    internal async Task<MessageStory?> WhyAsync(
        Audience audience, string id, DateTimeOffset? at, EntityId? only, CancellationToken cancellationToken)
    {
        var lives = await LivesAsync(audience, cancellationToken);
        return await lives.LatestAsync(audience, id, at, only) is { } life
            ? await StoryTeller.TellAsync(lives, audience, life)
            : null;
    }

    internal async Task<ReplayPage> PageAsync(Audience audience, string? after, int limit, CancellationToken cancellationToken)
    {
        var started = Timers.GetTimestamp();
        while (true)
        {
            var place = after is null ? new Bookmark(DateTimeOffset.UnixEpoch) : Bookmark.Parse(after);
            var (page, awaitsWrite) = await ReadPageAsync(audience, place, limit, cancellationToken);
            if (!awaitsWrite || Timers.GetElapsedTime(started) > TimeToWrite)
            {
                return page;
            }

            await Task.Delay(PollEvery / 4, Timers, cancellationToken);
        }
    }

    /// <summary>The state of an audience's own log at an instant, or at the start of the log if that is later.</summary>
    internal async Task<EntityState> StateAsync(Audience audience, DateTimeOffset at, CancellationToken cancellationToken)
    {
        var extent = await ExtentAsync(audience, cancellationToken);
        return await Source.WrittenStateAsync(new EntityId(audience), Schedule.Later(at, extent.From), cancellationToken);
    }

    internal static DateTimeOffset Start(LogExtent extent, DateTimeOffset? from) =>
        from > extent.From ? Schedule.Instant(from.Value) : extent.From;

    /// <summary>
    /// A page from a bookmark, which it moves on. It ends early at an event that is due, and may not be written.
    /// </summary>
    private async Task<(ReplayPage Page, bool AwaitsWrite)> ReadPageAsync(
        Audience audience, Bookmark place, int limit, CancellationToken cancellationToken)
    {
        var extent = await ExtentAsync(audience, cancellationToken);
        var now = Now(extent);
        place.RecoverFromFastClock(now, Settled);
        await using var logs = await MergeAsync(audience, extent, place.Floor, now, cancellationToken);
        var events = new List<ReplayEvent>();
        var more = false;
        var awaitsWrite = false;
        while (await logs.NextAsync(DateTimeOffset.MaxValue) is { } change)
        {
            if (place.HasRead(change.After))
            {
                continue;
            }

            awaitsWrite = !change.IsWritten && extent.To is null && now - change.Event.At < Settled;
            more = !awaitsWrite && events.Count == limit;
            if (awaitsWrite || more)
            {
                break;
            }

            events.Add(new ReplayEvent(change));
            place.MarkRead(change.After, now);
        }

        var problem = logs.ProblemBy(DateTimeOffset.MaxValue)?.Message;
        return (new ReplayPage([.. events], place.ToString(), more) { Problem = problem }, awaitsWrite);
    }
}
