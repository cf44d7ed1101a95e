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

    /// <summary>Every group that the player has been in.</summary>
    public IEnumerable<string> Groups =>
        _first.Groups.Concat(_landmarks.OfType<GroupJoined>().Select(e => e.Group)).Prepend(Audience.Everyone.Id).Distinct();

    public IEnumerable<AllClosed> CloseAlls => _landmarks.OfType<AllClosed>();

    public static async Task<AudienceHistory> ReadAsync(
        IReplaySource source, LogExtent extent, Audience audience, CancellationToken cancellationToken)
    {
        var entity = new EntityId(audience);
        var history = new AudienceHistory(await source.SnapshotAsync(entity, extent.From, cancellationToken), extent.From);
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
                sessions[^1] = sessions[^1] with { EndedAt = ended.At, LastSeen = ended.LastSeen };
            }
        }

        return sessions;
    }

    /// <summary>The stretches of time for which the player was in a group.</summary>
    public List<Stretch> Memberships(string group)
    {
        var isEveryone = group == Audience.Everyone.Id;
        List<Stretch> stays = isEveryone || _first.Groups.Contains(group) ? [Stretch.Always] : [];
        foreach (var happened in isEveryone ? [] : _landmarks)
        {
            var isMember = stays is [.., { IsOpen: true }];
            if (happened is GroupJoined joined && joined.Group == group && !isMember)
            {
                stays.Add(Stretch.Always with { From = joined.At });
            }
            else if (happened is GroupLeft left && left.Group == group && isMember)
            {
                stays[^1] = stays[^1] with { To = left.At };
            }
        }

        return stays;
    }
}

/// <summary>From one instant up to, and without, another.</summary>
internal readonly record struct Stretch(DateTimeOffset From, DateTimeOffset To)
{
    public static Stretch Always { get; } = new(DateTimeOffset.MinValue, DateTimeOffset.MaxValue);

    public bool IsOpen => To == DateTimeOffset.MaxValue;

    public bool IsEmpty => To <= From;

    public TimeSpan Length => IsEmpty ? TimeSpan.Zero : To - From;

    public Stretch Within(Stretch other) => new(Schedule.Later(From, other.From), To < other.To ? To : other.To);
}
