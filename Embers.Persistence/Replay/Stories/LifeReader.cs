using Embers.Text;

namespace Embers.Persistence;

/// <summary>Finds one sending of a message and follows it to its end, or to the present.</summary>
internal sealed class LifeReader(IReplaySource source, LogExtent extent, DateTimeOffset now, CancellationToken cancellationToken)
{
    private readonly Dictionary<Audience, AudienceHistory> _histories = [];

    /// <summary>After this many events, a message that is still there is followed from near its end.</summary>
    public int MostEvents { get; init; } = 5000;

    public DateTimeOffset Now => now;

    public async Task<AudienceHistory> HistoryAsync(Audience audience)
    {
        if (!_histories.TryGetValue(audience, out var history))
        {
            history = await AudienceHistory.ReadAsync(source, extent, audience, cancellationToken);
            _histories[audience] = history;
        }

        return history;
    }

    /// <summary>Every log that an audience's screen has ever been made of.</summary>
    public async Task<List<EntityId>> LogsAsync(Audience audience)
    {
        var own = await HistoryAsync(audience);
        var logs = own.Logs.ToList();
        foreach (var group in own.Groups)
        {
            logs.AddRange((await HistoryAsync(Audience.Group(group))).Logs);
        }

        return logs;
    }

    /// <summary>The latest sending of an id by an instant, in one log or else in any of an audience's; null if none.</summary>
    public async Task<FollowedLife?> LatestAsync(Audience audience, string id, DateTimeOffset? at, EntityId? only)
    {
        var logs = only is { } known ? [known] : await LogsAsync(audience);
        var finder = new SendingFinder(source, extent, id, now, cancellationToken);
        foreach (var log in logs)
        {
            await finder.SearchAsync(log, Schedule.Later(Schedule.Instant(at ?? now), extent.From));
        }

        if (finder.Found is { } found)
        {
            return await AtAsync(found.Id, found.Sequence, found.At, id);
        }

        return (finder.Problem ?? extent.Damage) is { } cause ? throw cause : null;
    }

    /// <summary>The message that a log's event sent or changed under an id; null if the log does not have it.</summary>
    /// <param name="log">The log.</param>
    /// <param name="sequence">The event's number.</param>
    /// <param name="at">The event's instant.</param>
    /// <param name="id">The message's id.</param>
    /// <param name="index">Which of the event's sendings it is, if it has several and the caller knows.</param>
    public async Task<FollowedLife?> AtAsync(EntityId log, long sequence, DateTimeOffset at, string id, int index = 0)
    {
        await using var cursor = await OpenAsync(log, Schedule.Later(at, extent.From));
        Change? change = null;
        while (cursor.State.Sequence < sequence && cursor.Next is not null)
        {
            change = await cursor.TakeAsync();
        }

        var sending = change?.Turns.Where(turn => MessageLife.IsSending(change.Value, turn)).Skip(index)
            .Where(turn => turn.Id == id)
            .Select(turn => MessageLife.SentBy(change.Value, turn))
            .FirstOrDefault();
        var life = sending ?? MessageLife.In(cursor.State).FirstOrDefault(each => each.Id == id);
        return life is null || cursor.State.Sequence < sequence ? null : await FollowAsync(life, cursor);
    }

    /// <summary>What to say of an id that has no story.</summary>
    public async Task<string> WhyNoneAsync(Audience audience, string id)
    {
        var whom = audience.IsGroup ? $"the group {audience.Id}" : $"{audience.Id} or to a group of theirs";
        var erasedAt = (await HistoryAsync(audience)).ErasedAt;
        var since = erasedAt is { } at ? $" since {audience.Id} was erased, at {Wording.Instant(at)}"
            : extent.From > DateTimeOffset.UnixEpoch ? $" since this log starts, at {Wording.Instant(extent.From)}"
            : "";
        return $"No message '{id}' was sent to {whom}{since}.";
    }

    /// <summary>How a player's viewer drew the screen at an instant, if it had said.</summary>
    public async Task<ViewerDetails?> ViewerAsync(Audience player, DateTimeOffset at)
    {
        await using var cursor = await OpenAsync(new EntityId(player), Schedule.Later(at.AddMilliseconds(1), extent.From));
        return cursor.State.Viewer;
    }

    /// <summary>When a player had the rest of a message's text shown at once, or null.</summary>
    public async Task<DateTimeOffset?> RevealCompletedAtAsync(Audience player, MessageLife life)
    {
        if (life.Shown is not { } shown || !life.LastMessage.Waits)
        {
            return null;
        }

        var end = Schedule.Later(life.Ending?.Event.At ?? now, extent.From);
        await using var cursor = await OpenAsync(new EntityId(player), end.AddMilliseconds(1));
        var opening = shown.OnScreen.Opening;
        return cursor.State.Reveals
            .LastOrDefault(reveal => reveal.Entity == life.Found.Id && reveal.Id == life.Id && reveal.Opening == opening)?.At;
    }

    /// <summary>
    /// Reads on until the life ends, or its channel is made void. It gives false if it ran out of events to spend.
    /// </summary>
    private static async Task<bool> ReadOnAsync(MessageLife life, LogCursor cursor, AllClosed? voided, long most)
    {
        for (var read = 0L; life.Ending is null && cursor.Next is { } next && !(next.At > voided?.At); read++)
        {
            if (read >= most && life.Shown is not null)
            {
                return false;
            }

            var change = await cursor.TakeAsync();
            foreach (var turn in change.Turns.Where(life.IsConcernedBy))
            {
                life.Take(change, turn);
            }
        }

        return true;
    }

    private async Task<FollowedLife> FollowAsync(MessageLife life, LogCursor cursor)
    {
        var log = life.Found.Id;
        var voided = log.Channel is null ? null : (await HistoryAsync(log.Audience)).EndOfEpoch(life.Found.Epoch);
        if (await ReadOnAsync(life, cursor, voided, MostEvents))
        {
            return Finish(life, cursor, voided);
        }

        var later = await LastSnapshotWithAsync(life, cursor.State, voided?.At ?? DateTimeOffset.MaxValue);
        life.IsAbridged = later.Sequence > cursor.State.Sequence;
        await using var rest = await LogCursor.StartAsync(source, later, now, cancellationToken);
        await ReadOnAsync(life, rest, voided, long.MaxValue);
        return Finish(life, rest, voided);
    }

    private FollowedLife Finish(MessageLife life, LogCursor cursor, AllClosed? voided)
    {
        if (voided is not null && life.Ending?.Event is null or EpochRaised)
        {
            life.Void(voided);
        }

        var isCertain = life.Ending?.Event.At <= cursor.Written.At;
        var problem = isCertain ? null : cursor.Failure;
        return new FollowedLife(life, cursor.State, problem ?? (life.Ending is null ? extent.Damage : null));
    }

    /// <summary>Halves the time between a state that has the message and a snapshot that does not.</summary>
    private async Task<EntityState> LastSnapshotWithAsync(MessageLife life, EntityState with, DateTimeOffset until)
    {
        var newest = await source.SnapshotAsync(with.Id, until, cancellationToken);
        if (newest.Sequence <= with.Sequence || life.IsIn(newest))
        {
            return newest.Sequence > with.Sequence ? newest : with;
        }

        var low = with.At;
        var high = newest.At;
        while (high - low > TimeSpan.FromMilliseconds(1))
        {
            var middle = Schedule.Instant(low + ((high - low) / 2));
            var snapshot = await source.SnapshotAsync(with.Id, middle, cancellationToken);
            if (snapshot.Sequence <= with.Sequence || life.IsIn(snapshot))
            {
                with = snapshot.Sequence > with.Sequence ? snapshot : with;
                low = middle;
            }
            else
            {
                high = snapshot.At;
            }
        }

        return with;
    }

    private Task<LogCursor> OpenAsync(EntityId entity, DateTimeOffset from) =>
        LogCursor.OpenAsync(source, extent, entity, from, now, cancellationToken);
}

/// <summary>A message's life as far as it could be read.</summary>
/// <param name="Life">The life.</param>
/// <param name="Last">The last state of its log that was read.</param>
/// <param name="Problem">Why there may be more to it, or null.</param>
internal sealed record FollowedLife(MessageLife Life, EntityState Last, EmbersException? Problem);
