using Embers.Text;

namespace Embers.Persistence;

/// <summary>What the <see cref="Landmarks"/> of one player's or group's log come to.</summary>
internal sealed class AudienceHistory
{
    private readonly EntityState _first;
    private readonly DateTimeOffset _from;
    private readonly List<EntityEvent> _landmarks = [];

    private AudienceHistory(EntityState first, DateTimeOffset from)
    {
        _first = first;
        _from = from;
    }

    /// <summary>The audience's own log, and that of every channel that it has had.</summary>
    public IEnumerable<EntityId> Logs => _first.Channels.Concat(_landmarks.OfType<ChannelOpened>().Select(e => e.Channel))
        .Distinct().Select(channel => _first.Id with { Channel = channel }).Prepend(_first.Id);

    /// <summary>Every group that a player has been in. A group is in none.</summary>
    public IEnumerable<string> Groups => _first.Id.IsPlayer
        ? _first.Groups.Concat(_landmarks.OfType<GroupJoined>().Select(e => e.Group)).Prepend(Audience.Everyone.Id).Distinct()
        : [];

    /// <summary>The first instant that the log knows.</summary>
    public DateTimeOffset From => _from;

    /// <summary>When the player was last erased, or null.</summary>
    public DateTimeOffset? ErasedAt { get; private init; }

    public IEnumerable<AllClosed> CloseAlls => _landmarks.OfType<AllClosed>();

    public static async Task<AudienceHistory> ReadAsync(
        IReplaySource source, LogExtent extent, Audience audience, CancellationToken cancellationToken)
    {
        var entity = new EntityId(audience);
        var first = await source.SnapshotAsync(entity, extent.From, cancellationToken);

        // An erase is no landmark, since it can only be the first event that is left.
        await using var cursor = await LogCursor.StartAsync(source, first, DateTimeOffset.MinValue, cancellationToken);
        var history = cursor.Next is PlayerErased erased
            ? new AudienceHistory(first.Apply(erased), extent.From) { ErasedAt = erased.At }
            : new AudienceHistory(first, extent.From);
        await foreach (var stored in source.LandmarksAsync(entity, history._first.Sequence, cancellationToken))
        {
            history._landmarks.Add(stored.Event);
        }

        return history;
    }

    /// <summary>The close-all that voided whatever a channel held under this epoch, if there has been one.</summary>
    public AllClosed? EndOfEpoch(int epoch) => CloseAlls.ElementAtOrDefault(epoch - _first.Epoch);

    public List<ReplaySession> Sessions()
    {
        List<ReplaySession> sessions = _first.InSession ? [new ReplaySession(_first.Session, _from, null)] : [];
        foreach (var happened in _landmarks)
        {
            if (happened is SessionStarted started)
            {
                sessions.Add(new ReplaySession(started.Number, started.At, null));
            }
            else if (happened is SessionEnded ended && sessions.Count > 0)
            {
                sessions[^1] = Ended(sessions[^1], ended);
            }
        }

        return sessions;
    }

    /// <summary>The times for which the player was in a group.</summary>
    public List<TimeRange> Memberships(string group)
    {
        var isEveryone = group == Audience.Everyone.Id;
        List<TimeRange> stays = isEveryone || _first.Groups.Contains(group) ? [TimeRange.Always] : [];
        foreach (var happened in isEveryone ? [] : _landmarks)
        {
            var isMember = stays is [.., { IsOpen: true }];
            if (happened is GroupJoined joined && joined.Group == group && !isMember)
            {
                stays.Add(TimeRange.Since(joined.At));
            }
            else if (happened is GroupLeft left && left.Group == group && isMember)
            {
                stays[^1] = stays[^1] with { To = left.At };
            }
        }

        return stays;
    }

    // A dead link is noticed long after, so its session ends at its last sign of life. A server that died left no such sign.
    private static ReplaySession Ended(ReplaySession session, SessionEnded ended)
    {
        if (ended is not { IsLinkLost: true, LastSeen: { } lastSeen })
        {
            return session with { EndedAt = ended.At, LastSeen = ended.LastSeen };
        }

        var end = Schedule.Later(lastSeen, session.StartedAt);
        return session with { EndedAt = end, LastSeen = end, LinkFoundDeadAt = ended.At };
    }
}
