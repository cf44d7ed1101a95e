using Embers.Text;

namespace Embers.Persistence;

/// <summary>Puts a message's life into sentences, beside the player's groups, close-alls and viewers.</summary>
internal sealed class StoryTeller(string player, MessageLife life, AudienceHistory history, DateTimeOffset now)
{
    private const int MostNamed = 3;

    private readonly List<StoryLine> _lines = [];
    private readonly EntityId _log = life.Found.Id;

    private DateTimeOffset Start => life.Sending?.Event.At ?? life.Shown?.OnScreen.OpenedAt ?? life.Found.At;

    public MessageStory Tell(EmbersException? problem)
    {
        var stays = _log.Group is { } group ? history.Memberships(group) : [Stretch.Always];
        var end = life.Ending?.At ?? DateTimeOffset.MaxValue;
        var (onScreen, hiding) = OnScreen(stays, end);

        // The player's part in it is over once they have left the group for good, or closed it for themselves.
        var lastStay = stays.LastOrDefault(stay => stay.From <= end);
        var cut = hiding is not null && !onScreen.Any(part => part.From > hiding.At) ? hiding.At
            : lastStay.To < end ? Schedule.Later(lastStay.To, Start)
            : (DateTimeOffset?)null;

        TellSending();
        TellShowing(cut ?? DateTimeOffset.MaxValue);
        TellMembership(stays, end, hiding);
        var watched = TellViewers(onScreen);
        var outcome = cut is null ? TellEnding() : cut == hiding?.At ? MessageOutcome.Closed : MessageOutcome.NotAMember;
        if (problem is not null)
        {
            Add(now, $"The story may be incomplete. {problem.Message}");
        }

        return new MessageStory(life.Id, life.Message)
        {
            Group = _log.Group,
            Channel = _log.Channel,
            SentAt = life.Sending?.Event.At,
            ShownAt = onScreen is [var first, ..] ? first.From : null,
            EndedAt = cut ?? life.Ending?.At,
            Outcome = outcome,
            WasWatched = watched is not null,
            Summary = Summary(outcome, onScreen, watched),
            Events = [.. life.Changes.Select(change => new ReplayEvent(change))],
            Lines = [.. _lines.OrderBy(line => line.At)],
        };
    }

    private static string By(EntityEvent happened) =>
        (happened.Source is { } source ? $" by {source}" : "") + (happened.Key is { } key ? $" (key {key})" : "");

    private static string Quote(Message message) => $"\"{Wording.Shorten(message.PlainText, 40)}\"";

    private void Add(DateTimeOffset at, string text) => _lines.Add(new StoryLine(at, text));

    private Stretch UpToNow(Stretch part) =>
        part.IsOpen ? part with { To = Schedule.Later(now, part.From.AddMilliseconds(1)) } : part;

    /// <summary>When it was on this player's screen, and the close-all of theirs that hid it, if one did.</summary>
    private (List<Stretch> Parts, AllClosed? Hiding) OnScreen(List<Stretch> stays, DateTimeOffset end)
    {
        if (life.Shown is not { } shown)
        {
            return ([], null);
        }

        var named = new HiddenMessage(_log, life.Id, shown.Serial);
        var hidings = history.CloseAlls.Where(closed => closed.Hidden.Contains(named)).ToList();
        var parts = stays
            .Select(stay => stay.Within(new Stretch(shown.OnScreen.OpenedAt, end)))
            .Select(part =>
                hidings.Find(closed => closed.At >= part.From && closed.At < part.To) is { } hid
                    ? part with { To = hid.At }
                    : part);
        return ([.. parts.Where(part => !part.IsEmpty)], hidings.LastOrDefault());
    }

    private void TellSending()
    {
        var whom = _log.Group is null ? player : _log.Audience == Audience.Everyone ? "everyone" : $"the group {_log.Group}";
        var how = life.Queued is null ? $"sent to {whom}" : $"queued for {whom} on the channel {_log.Channel}";
        Add(Start, life.Sending is { } sending ? $"It was {how}{By(sending.Event)}." : $"It was {how} before this log starts.");
        if (life.Sending is { Event: MessageOpened } replacing && replacing.Before.Find(life.Id) is { } old)
        {
            Add(Start, $"It replaced {Quote(old.OnScreen.Message)}, which was showing under the same id.");
        }

        foreach (var warning in life.Message.Warnings.Take(MostNamed))
        {
            Add(Start, $"Its markup has a warning: {warning.Message}");
        }

        if (string.IsNullOrWhiteSpace(life.Message.PlainText))
        {
            Add(Start, "It has no text to show.");
        }

        if (life.Ahead.Count > 0)
        {
            var names = life.Ahead.Take(MostNamed).Select(step => $"{Quote(step.Message)} ({step.Id})");
            var rest = life.Ahead.Count > MostNamed ? $" and {life.Ahead.Count - MostNamed} more" : "";
            Add(Start, $"It waited behind {Wording.Count(life.Ahead.Count, "step")}: {string.Join(", ", names)}{rest}.");
        }

        if (life.Ahead.Find(step => step.IsEndless) is { Id: { } endless })
        {
            Add(Start, $"One ahead of it, {endless}, had no end: it holds up the channel until it is closed.");
        }
    }

    private void TellShowing(DateTimeOffset until)
    {
        if (life.Shown is not { OnScreen: var shown } || shown.OpenedAt >= until)
        {
            return;
        }

        var waited =
            shown.OpenedAt > Start && life.Sending is not null ? $" after waiting {Wording.Span(shown.OpenedAt - Start)}" : "";
        var length = shown.Message.Duration ?? life.Queued?.Duration;
        var lasting = length?.Ticks is { } ticks ? $"for {Wording.Count(ticks, "tick")}" : "until closed";
        var why = life.Queued is { IsDefaultDuration: true } ? ", the default, as it was given no duration" : "";
        Add(shown.OpenedAt, $"It began to show{waited}, {lasting}{why}.");
        foreach (var (index, update) in life
                .Updates.Select(change => (MessageUpdated)change.Event)
                .Index()
                .Where(each => each.Item.At <= until))
        {
            var isLastOfMany = index == life.Updates.Count - 1 && life.UpdateCount > life.Updates.Count;
            var times = isLastOfMany ? $" {Wording.Count(life.UpdateCount - index, "more time")}, last" : "";
            Add(update.At, $"It was updated{times} to {Quote(update.Message)}{By(update)}.");
        }
    }

    private void TellMembership(List<Stretch> stays, DateTimeOffset end, AllClosed? hiding)
    {
        if (!stays.Any(stay => stay.From <= Start && Start < stay.To))
        {
            Add(Start, $"{player} was not in the group {_log.Group} then.");
        }

        foreach (var stay in stays)
        {
            if (stay.From > Start && (stay.From < end || stays.All(other => other.To <= Start || other.From >= stay.From)))
            {
                Add(stay.From, $"{player} joined the group{(stay.From < end ? "" : ", too late for it")}.");
            }

            if (stay.To > Start && stay.To < end)
            {
                Add(stay.To, $"{player} left the group.");
            }
        }

        if (hiding is not null)
        {
            Add(
                hiding.At,
                $"It was hidden from {player} by a close-all sent to them{By(hiding)}. The rest of the group kept it.");
        }
    }

    /// <summary>For how long a viewer was attached while it was on the screen, or null if none was.</summary>
    private TimeSpan? TellViewers(List<Stretch> onScreen)
    {
        TimeSpan? watched = null;
        var sessions = history.Sessions();
        foreach (var part in onScreen.Select(UpToNow))
        {
            var during = sessions.Where(session => !Of(session).Within(part).IsEmpty).ToList();
            if (during is not [var first, ..] || first.StartedAt > part.From)
            {
                var before = sessions.FindLast(session => session.EndedAt <= part.From);
                var since = before is null
                    ? ""
                    : $": session {before.Number} had ended {Wording.Span(part.From - before.EndedAt!.Value)} earlier";
                Add(part.From, $"No viewer was attached{since}.");
            }

            watched = during.Aggregate(watched, (sum, session) => (sum ?? TimeSpan.Zero) + Of(session).Within(part).Length);
            foreach (var session in during.Take(MostNamed).Union(during.TakeLast(1)))
            {
                TellSession(session, part);
            }
        }

        return watched;

        static Stretch Of(ReplaySession session) => new(session.StartedAt, session.EndedAt ?? DateTimeOffset.MaxValue);
    }

    private void TellSession(ReplaySession session, Stretch part)
    {
        var verb = session.StartedAt > part.From ? "attached" : "was attached";
        Add(Schedule.Later(session.StartedAt, part.From), $"A viewer {verb} (session {session.Number}).");
        if (session.LastSeen is { } lastSeen && lastSeen < part.To)
        {
            Add(Schedule.Later(lastSeen, part.From),
                $"The server stopped without warning between {Wording.Instant(lastSeen)} and "
                + $"{Wording.Instant(session.EndedAt!.Value)}, "
                + "so the viewer may have been gone.");
        }
        else if (session.EndedAt < part.To)
        {
            Add(session.EndedAt.Value, $"The viewer left (session {session.Number}).");
        }
    }

    private MessageOutcome TellEnding()
    {
        if (life.Ending is not { } ending)
        {
            var blocker = life.Last.Showing.FirstOrDefault(shown => shown.OnScreen.ExpiresAt is null);
            Add(
                Schedule.Later(now, life.Last.At),
                life switch
                {
                    { Shown: not null, ExpiresAt: { } due } =>
                        $"It is still showing, and is due to end at {Wording.Instant(due)}.",
                    { Shown: not null } => "It is still showing.",
                    _ when blocker is not null =>
                        $"It is still waiting for {Quote(blocker.OnScreen.Message)} ({blocker.Id}) to be closed.",
                    _ => "It is still waiting for its turn.",
                });
            return life.Shown is null ? MessageOutcome.Waiting : MessageOutcome.Showing;
        }

        var (outcome, verb) = life.Shown is null
            ? (MessageOutcome.Dropped, "dropped before its turn")
            : (MessageOutcome.Closed, "closed");
        Add(ending.At, ending switch
        {
            MessageExpired => "Its time ran out.",
            MessageClosed => $"It was closed{By(ending)}.",
            MessageOpened next => $"It was replaced by {Quote(next.Message)}, sent under the same id{By(ending)}.",
            QueueCleared => $"It was {verb}: the queue was cleared{By(ending)}.",
            QueueStopped => $"It was {verb}: the queue was stopped{By(ending)}.",
            _ => $"It was {verb}: a close-all was sent{By(ending)}.",
        });
        return ending is MessageExpired ? MessageOutcome.Expired : ending is MessageOpened ? MessageOutcome.Replaced : outcome;
    }

    private string Summary(MessageOutcome outcome, List<Stretch> onScreen, TimeSpan? watched)
    {
        var length = onScreen.Aggregate(TimeSpan.Zero, (sum, part) => sum + UpToNow(part).Length);
        var shown =
            $"It {(outcome == MessageOutcome.Showing ? "has been" : "was")} on {player}'s screen for {Wording.Span(length)}";
        return outcome switch
        {
            MessageOutcome.Waiting => "It has not shown yet: it is waiting in its channel.",
            MessageOutcome.Dropped => "It never showed: it was dropped before its turn.",
            MessageOutcome.NotAMember when onScreen is [] =>
                $"It never showed for {player}, who was not in the group {_log.Group} at the time.",
            _ when onScreen is [] =>
                "It never showed: "
                + $"it was {(outcome == MessageOutcome.Replaced ? "replaced" : "closed")} in the instant that it opened.",
            _ when watched is null => $"{shown}, but no viewer was attached.",
            _ when watched < length => $"{shown}, with a viewer attached for {Wording.Span(watched.Value)} of that.",
            _ => $"{shown}, with a viewer attached throughout.",
        };
    }
}
