namespace Embers.Persistence;

/// <summary>How much of a message's life one player had: their time in its group, their close-alls, and their viewers.</summary>
internal sealed class PlayerShare
{
    public PlayerShare(MessageLife life, AudienceHistory history, DateTimeOffset now)
    {
        var log = life.Found.Id;
        var named = life.Shown is { } shown ? new HiddenMessage(log, life.Id, shown.Serial) : null;
        var hidings = history.CloseAlls.Where(closed => named is not null && closed.Hidden.Contains(named)).ToList();
        var end = life.Ending?.Event.At ?? DateTimeOffset.MaxValue;
        Stays = log.Group is { } group ? history.Memberships(group) : [TimeRange.Always];
        Hiding = hidings.LastOrDefault();
        Sessions = history.Sessions();
        KnownFrom = history.From;

        // A close-all hides it for the rest of that stay in the group.
        var unhidden = Stays.ConvertAll(stay => stay with { To = hidings.Find(hid => stay.Contains(hid.At))?.At ?? stay.To });
        OnScreen = [.. life.Showings().SelectMany(showing => unhidden.Select(showing.Within)).Where(part => !part.IsEmpty)];

        var lastStay = Stays.LastOrDefault(stay => stay.From <= end);
        if (Hiding is not null && !OnScreen.Exists(part => part.From > Hiding.At))
        {
            CutAt = Hiding.At;
        }
        else if (lastStay.To < end)
        {
            CutAt = Schedule.Later(lastStay.To, life.Start);
        }

        var watched = OnScreen.SelectMany(part => Sessions.Select(session => TimeRange.Of(session).Within(part.UpTo(now))));
        Watched = watched.Aggregate(TimeSpan.Zero, (sum, part) => sum + part.Length);
    }

    /// <summary>When the player was in the message's group; always, for a message of their own.</summary>
    public List<TimeRange> Stays { get; }

    /// <summary>The last close-all of the player's that hid a group's message from them.</summary>
    public AllClosed? Hiding { get; }

    public List<ReplaySession> Sessions { get; }

    /// <summary>The instant from which the sessions are known.</summary>
    public DateTimeOffset KnownFrom { get; }

    /// <summary>When it was on the player's screen.</summary>
    public List<TimeRange> OnScreen { get; }

    /// <summary>Set if the player's part ended before the message did: they left the group for good, or hid it.</summary>
    public DateTimeOffset? CutAt { get; }

    /// <summary>For how long a viewer was attached while it was on the screen.</summary>
    public TimeSpan Watched { get; }

    public bool WasWatched => Watched > TimeSpan.Zero;
}
