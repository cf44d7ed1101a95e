using static Embers.Persistence.Narration;

namespace Embers.Persistence;

/// <summary>Tells one player's part in a message: their time in its group, and their viewers.</summary>
internal sealed class PlayerStory(Narration story, string player, MessageLife life, PlayerShare share, DateTimeOffset now)
{
    public void TellMembership()
    {
        var start = life.Start;
        var end = life.Ending?.Event.At ?? DateTimeOffset.MaxValue;
        if (!share.Stays.Exists(stay => stay.Contains(start)))
        {
            story.Add(start, $"{player} was not in the group {life.Found.Id.Group} then.");
        }

        foreach (var stay in share.Stays)
        {
            var isFirstSinceStart = share.Stays.TrueForAll(other => other.To <= start || other.From >= stay.From);
            if (stay.From > start && (stay.From < end || isFirstSinceStart))
            {
                story.Add(stay.From, $"{player} joined the group{(stay.From < end ? "" : ", too late for it")}.");
            }

            if (stay.To > start && stay.To < end)
            {
                story.Add(stay.To, $"{player} left the group.");
            }
        }

        if (share.Hiding is { } hiding)
        {
            story.Add(
                hiding.At,
                $"It was hidden from {player} by a close-all sent to them{By(hiding)}. The rest of the group kept it.");
        }
    }

    public void TellViewers()
    {
        ReplaySession? lastTold = null;
        if (share.OnScreen is [var earliest, ..] && earliest.From < share.KnownFrom)
        {
            story.Add(share.KnownFrom, "This log starts here. Whether a viewer was attached before is not known.");
        }

        var known = share.OnScreen.Select(part => part.UpTo(now).Within(TimeRange.Since(share.KnownFrom)));
        foreach (var part in known.Where(part => !part.IsEmpty))
        {
            var during = share.Sessions.FindAll(session => !TimeRange.Of(session).Within(part).IsEmpty);
            if (during is not [var first, ..] || first.StartedAt > part.From)
            {
                TellAbsence(part.From);
            }

            foreach (var session in during.Take(MostNamed).Union(during.TakeLast(1)))
            {
                if (session != lastTold)
                {
                    var verb = session.StartedAt > part.From ? "attached" : "was attached";
                    story.Add(Schedule.Later(session.StartedAt, part.From), $"A viewer {verb} (session {session.Number}).");
                }

                TellEnd(session, part);
                lastTold = session;
            }
        }
    }

    private void TellAbsence(DateTimeOffset at)
    {
        var before = share.Sessions.FindLast(session => session.EndedAt <= at);
        var ago = before is null ? "" : Wording.Span(at - before.EndedAt!.Value);
        story.Add(at, before switch
        {
            null => "No viewer was attached.",
            { LinkFoundDeadAt: { } found } when found > at =>
                $"No viewer is known to have been attached: the last sign of life in session {before.Number} was {ago} earlier.",
            _ => $"No viewer was attached: session {before.Number} had ended {ago} earlier.",
        });
    }

    private void TellEnd(ReplaySession session, TimeRange part)
    {
        if (session is { LinkFoundDeadAt: null, LastSeen: { } lastSeen } && lastSeen < part.To)
        {
            var between = $"{Wording.Instant(lastSeen)} and {Wording.Instant(session.EndedAt!.Value)}";
            story.Add(
                Schedule.Later(lastSeen, part.From),
                $"The server stopped without warning between {between}, so the viewer may have been gone.");
        }
        else if (session.EndedAt < part.To)
        {
            var what = session.LinkFoundDeadAt is null ? "The viewer left" : "The viewer's link gave its last sign of life";
            story.Add(session.EndedAt.Value, $"{what} (session {session.Number}).");
        }
    }
}
