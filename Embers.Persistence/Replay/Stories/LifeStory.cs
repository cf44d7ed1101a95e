using Embers.Text;
using static Embers.Persistence.Narration;

namespace Embers.Persistence;

/// <summary>Tells what happened to a message in its own log, which is the same for everyone who had it.</summary>
internal sealed class LifeStory(Narration story, FollowedLife followed, DateTimeOffset now)
{
    private readonly MessageLife _life = followed.Life;
    private readonly EntityId _log = followed.Life.Found.Id;

    private Step? QueuedStep => _life.Found.Waiting.Find(step => step.Messages.Any(IsThis));

    /// <summary>Why a message was held, to follow "It was".</summary>
    public static string WhyHeld(Narration story, Change? cause) => cause?.Event switch
    {
        null => "held",
        ChannelPaused => "paused",
        StepsQueued { Steps: [{ Messages: [var first, ..] }, ..] } => $"interrupted by {story.Quote(first.Message)} ({first.Id})",
        StepHeld => "held, since no viewer was ready",
        var other => $"held by the event {other.GetType().Name}",
    };

    public void TellSending()
    {
        var whom = _log.Audience == Audience.Everyone
            ? "everyone"
            : $"{(_log.Group is null ? "" : "the group ")}{_log.Audience.Id}";
        var how = QueuedStep is null ? $"sent to {whom}" : $"queued for {whom} on the channel {_log.Channel}";
        story.Add(_life.Start, _life.Sending?.Event switch
        {
            null => $"It was {how} before this log starts.",
            StepsRequeued => $"It was {how} again, since it had run out while the viewer's link was dead.",
            var sending => $"It was {how}{By(sending)}.",
        });
        if (_life.Origin.Label is { } label)
        {
            story.Add(_life.Start, $"Its label is {label}.");
        }

        if (_life.Sending is { } change)
        {
            TellWhatMadeWay(change);
        }

        foreach (var warning in _life.Message.Warnings.Take(MostNamed))
        {
            story.Add(_life.Start, $"Its markup has a warning: {warning.Message}");
        }

        if (string.IsNullOrWhiteSpace(_life.Message.PlainText))
        {
            story.Add(_life.Start, "It has no text to show.");
        }

        if (QueuedStep is { } step)
        {
            TellWaiting(step);
        }
    }

    public void TellShowing(DateTimeOffset until)
    {
        TellUpdates(until);
        if (_life.Shown is not { } shown || shown.FirstShownAt >= until)
        {
            return;
        }

        var wait = shown.FirstShownAt - _life.Start;
        var waited = wait > TimeSpan.Zero && _life.Sending is not null ? $" after waiting {Wording.Span(wait)}" : "";
        var queued = QueuedStep?.Messages.First(IsThis);
        var lasting = ((shown.OnScreen.Message.Duration ?? queued?.Duration)?.Ticks, shown.Waits) switch
        {
            ({ } ticks, true) => $"for an answer within {Wording.Count(ticks, "tick")}",
            ({ } ticks, false) => $"for {Wording.Count(ticks, "tick")}",
            (null, true) => "until answered",
            (null, false) => "until closed",
        };
        var why = queued is { IsDefaultDuration: true } && !shown.Waits ? ", the default, as it was given no duration" : "";
        story.Add(shown.FirstShownAt, $"It began to show{waited}, {lasting}{why}.");
        TellHolds(until);
    }

    /// <summary>Tells a player's own vote or, for a group, the first few.</summary>
    public void TellVotes(Audience audience)
    {
        foreach (var (at, turn) in _life.Votes.Where(vote => audience.IsGroup || vote.Turn.By == audience.Id).Take(MostNamed))
        {
            story.Add(at, $"{story.AnswerOf(turn)}.");
        }
    }

    public void TellEnding()
    {
        if (_life.Ending is not var (happened, turn))
        {
            story.Add(Schedule.Later(now, followed.Last.At), HowItStands());
            return;
        }

        var shownFor = Wording.Span(_life.Showings().Aggregate(TimeSpan.Zero, (sum, showing) => sum + showing.Length));
        story.Add(happened.At, turn switch
        {
            { Kind: TurnKind.Answered } => $"{story.AnswerOf(turn)} after {shownFor}.",
            { Kind: TurnKind.Expired, Choice: { } id } => $"Its time ran out, which picked {story.ChoiceOf(turn.Message, id)}.",
            { Kind: TurnKind.Expired, Message.Waits: true } => "Its time ran out with no answer.",
            { Kind: TurnKind.Expired } => "Its time ran out.",
            { Kind: TurnKind.Replaced } when happened is MessageOpened next =>
                $"It was replaced by {story.Quote(next.Message)}, sent under the same id{By(happened)}.",
            { Kind: TurnKind.Dropped } => $"It was dropped before its turn{WhyEnded(happened)}{By(happened)}.",
            _ => $"It was closed{WhyEnded(happened)}{By(happened)}.",
        });
        if (turn.Votes is { Count: > 0 } votes)
        {
            var counts = votes.Select(vote => $"{vote.Value} for {story.ChoiceOf(turn.Message, vote.Key)}");
            story.Add(happened.At, $"The votes were {string.Join(", ", counts)}.");
        }

        if (happened is MessageAnswered { KeyName: not null })
        {
            story.Add(happened.At, $"The answer was passed on{By(happened)}.");
        }
    }

    /// <summary>Tells of a wrong clock and of what could not be read.</summary>
    public void TellDoubts()
    {
        if (_life.Changes.Select(change => change.Event).FirstOrDefault(each => each.StampedAt is not null) is { } moved)
        {
            var stamp = Wording.Instant(moved.StampedAt!.Value);
            story.Add(moved.At, $"The server's clock was wrong then, and read {stamp}. The event was moved to this instant.");
        }

        if (followed.Problem is { } problem)
        {
            story.Add(now, $"The story may be incomplete. {problem.Message}");
        }
    }

    private static string WhyEnded(EntityEvent happened) => happened switch
    {
        MessageClosed => "",
        QueueCleared => ": the queue was cleared",
        QueueStopped => ": the queue was stopped",
        StepsQueued => ": the queue was replaced",
        StepsDropped => ": it had not started by its last instant",
        AllClosed or EpochRaised => ": a close-all was sent",
        var other => $" by the event {other.GetType().Name}",
    };

    private bool IsThis(StepMessage queued) => queued.Id == _life.Id
        && (_life.Origin.Sending == 0 ? ReferenceEquals(queued.Message, _life.Message) : queued.Origin == _life.Origin);

    private void TellWhatMadeWay(Change sending)
    {
        foreach (var turn in sending.Turns.Where(turn => turn.Shown is not null).Take(MostNamed))
        {
            var text = turn.Kind switch
            {
                TurnKind.Replaced => $"It replaced {story.Quote(turn.Message)}, which was showing under the same id.",
                TurnKind.Held => $"It interrupted {story.Quote(turn.Message)} ({turn.Id}).",
                TurnKind.Closed => $"It took the place of {story.Quote(turn.Message)} ({turn.Id}).",
                _ => null,
            };
            if (text is not null)
            {
                story.Add(_life.Start, text);
            }
        }
    }

    private void TellWaiting(Step step)
    {
        // Of each step before it, the message that lasts longest.
        var state = _life.Found;
        var ahead = state.Waiting.TakeWhile(other => !ReferenceEquals(other, step))
            .Select(other => other is HeldStep held ? Longest(held.Shown) : LongestQueued(other))
            .ToList();
        if (!state.Showing.IsEmpty)
        {
            ahead.Insert(0, Longest(state.Showing));
        }

        if (ahead.Count > 0)
        {
            var names = string.Join(", ", ahead.Take(MostNamed).Select(each => $"{story.Quote(each.Message)} ({each.Id})"));
            var rest = ahead.Count > MostNamed ? $" and {ahead.Count - MostNamed} more" : "";
            story.Add(_life.Start, $"It waited behind {Wording.Count(ahead.Count, "step")}: {names}{rest}.");
        }

        if (ahead.Find(each => each.IsEndless) is { Id: not null } endless)
        {
            var until = endless.Message.Waits ? "answered" : "closed";
            story.Add(_life.Start, $"One ahead of it, {endless.Id}, had no end: it holds up the channel until it is {until}.");
        }

        string?[] conditions =
        [
            state.IsPaused ? "The channel was paused." : null,
            step.WhileWatched ? "Its time runs only while a viewer is attached and ready." : null,
            step.NotBefore is { } first ? $"It was not to start before {Wording.Instant(first)}." : null,
            step.NotAfter is { } last ? $"It was not to start after {Wording.Instant(last)}." : null,
        ];
        foreach (var condition in conditions.OfType<string>())
        {
            story.Add(_life.Start, condition);
        }

        static (string Id, Message Message, bool IsEndless) Longest(IEnumerable<ShownMessage> messages)
        {
            var longest = messages.MaxBy(each => each.OnScreen.ExpiresAt ?? DateTimeOffset.MaxValue)!.OnScreen;
            return (longest.Id, longest.Message, longest.ExpiresAt is null);
        }

        static (string Id, Message Message, bool IsEndless) LongestQueued(Step step)
        {
            var longest = step.Messages.MaxBy(each => each.Duration.Ticks ?? long.MaxValue)!;
            return (longest.Id, longest.Message, longest.Duration.IsForever);
        }
    }

    private void TellUpdates(DateTimeOffset until)
    {
        foreach (var (index, (change, message)) in _life.Updates.Index().Where(each => each.Item.Change.Event.At <= until))
        {
            var isLastOfMany = index == _life.Updates.Count - 1 && _life.UpdateCount > _life.Updates.Count;
            var count = _life.IsAbridged ? "many more times" : Wording.Count(_life.UpdateCount - index, "more time");
            var times = isLastOfMany ? $" {count}, last" : "";
            story.Add(change.Event.At, $"It was updated{times} to {story.Quote(message)}{By(change.Event)}.");
        }
    }

    private void TellHolds(DateTimeOffset until)
    {
        var holds = _life.Holds.FindAll(hold => hold.Range.From <= until);
        foreach (var (index, (range, cause)) in holds.Index()
            .Where(each => each.Index < MostNamed || each.Index == holds.Count - 1))
        {
            var sender = cause?.Event is { } happened ? By(happened) : "";
            var sent = sender.Length > 0 && cause?.Event is StepsQueued ? ", sent" : "";
            var others = index > MostNamed ? $" That was the last of {holds.Count} such breaks." : "";
            story.Add(range.From, $"It was {WhyHeld(story, cause)}{sent}{sender}.{others}");
            if (range.To < until && range.To != _life.Ending?.Event.At)
            {
                story.Add(range.To, $"It carried on after {Wording.Span(range.Length)}.");
            }
        }
    }

    private string HowItStands()
    {
        if (_life.IsHeld)
        {
            return "It is still held, and will carry on from where it was.";
        }

        if (_life.Shown is not null)
        {
            var state = _life.LastMessage.Waits ? "waiting for an answer" : "showing";
            var end = _life.ExpiresAt is { } due ? $", and is due to end at {Wording.Instant(due)}" : "";
            return $"It is still {state}{end}.";
        }

        var last = followed.Last;
        var blocker = last.Showing.FirstOrDefault(shown => shown.OnScreen.ExpiresAt is null);
        return last switch
        {
            { IsPaused: true } => "It is still waiting: the channel is paused.",
            _ when blocker is not null =>
                $"It is still waiting for {story.Quote(blocker.OnScreen.Message)} ({blocker.Id}) to be "
                + (blocker.Waits ? "answered." : "closed."),
            { Showing.IsEmpty: true, Waiting: [{ NotBefore: { } first }, ..] } when first > now =>
                $"It is still waiting: the channel goes on at {Wording.Instant(first)}.",
            { Showing.IsEmpty: true, Waiting: [{ WhileWatched: true }, ..] } => "It is still waiting for a viewer.",
            _ => "It is still waiting for its turn.",
        };
    }
}
