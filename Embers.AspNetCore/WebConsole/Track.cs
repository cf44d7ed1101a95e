using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// A bar while its events are read: a message's life, within the time for which its log was part of the screen.
/// </summary>
internal sealed class Track(MessageLife first, DateTimeOffset joinedAt)
{
    private static readonly TimeSpan QuickRepeat = TimeSpan.FromSeconds(5);

    private readonly MessageLife _first = first;
    private long _earlierUpdates;

    /// <summary>The newest of the sendings that it stands for.</summary>
    public MessageLife Life { get; private set; } = first;

    public string Strip { get; } = Muting.StripOf(first.Found.Id);

    public string Source { get; } = Muting.SourceOf(first.Sending?.Event);

    /// <summary>Set if it left this screen while its log still had it.</summary>
    public DateTimeOffset? CutAt { get; set; }

    /// <summary>In a search: the last text of its own that matched, and when it got that text.</summary>
    public (Message Message, DateTimeOffset At)? Match { get; set; }

    /// <summary>
    /// Takes over a message that replaces this one, if it differs only in its numbers. That is how a timer is drawn by sending.
    /// </summary>
    public bool TryContinue(MessageLife next)
    {
        var isRepeat = next.Id == Life.Id
            && next.Start - Life.Start < QuickRepeat
            && Muting.SourceOf(next.Sending?.Event) == Source
            && WithoutDigits(next.Message).SequenceEqual(WithoutDigits(Life.LastMessage));
        if (isRepeat)
        {
            _earlierUpdates += Life.UpdateCount + 1;
            Life = next;
        }

        return isRepeat;
    }

    /// <summary>The events run on into what is only due, so this puts the fate back to how it stands now.</summary>
    /// <param name="now">The present.</param>
    /// <param name="sessions">The player's sessions, or null for a group.</param>
    public Bar ToBar(DateTimeOffset now, List<ReplaySession>? sessions)
    {
        // A reader cannot know that a step will be watched, and so foresees it being held when it is due to end.
        var foreseen = Life.Holds.Find(hold => hold.Range.From > now && hold.Range.IsOpen).Cause?.Event.At;
        var endedAt = CutAt ?? Life.Ending?.Event.At ?? foreseen ?? (Life.IsHeld ? null : Life.ExpiresAt);
        var shownAt = _first.Shown is { } shown ? Schedule.Later(shown.FirstShownAt, joinedAt) : (DateTimeOffset?)null;
        var showings = new TimeRange(shownAt ?? now, endedAt < now ? endedAt.Value : now.AddMilliseconds(1));
        var text = (Match?.Message ?? Life.LastMessage).PlainText;
        var log = Life.Found.Id;
        var fate = FateAt(now, shownAt, endedAt);
        return new Bar(Life.Id, log.Group, log.Channel, Wording.Shorten(text, Bar.LongestText), _first.Start.Ms(), fate)
        {
            ShownAt = shownAt?.Ms(),
            EndedAt = endedAt?.Ms(),
            EarlierTexts =
            [
                .. Life.Updates.Select(update => update.Message).Prepend(_first.Message)
                    .Select(message => message.PlainText).Where(other => other != text)
                    .Select(other => Wording.Shorten(other, Bar.LongestText)),
            ],
            FoundAt = Match?.At.Ms(),
            Warnings = Life.LastMessage.Warnings.Length,
            Unseen = shownAt <= now && sessions?.TrueForAll(session => TimeRange.Of(session).Within(showings).IsEmpty) == true,
            WaitsForAnswer = Life.LastMessage.Waits,
            Choice = endedAt <= now && Life.Ending?.Turn.Choice is { } choice
                ? Narration.LabelOf(Life.LastMessage, choice)
                : null,
            Gaps = [.. Life.Holds.Where(hold => hold.Range.From <= now).Select(GapOf)],
            Updates = _earlierUpdates + Life.UpdateCount,
        };
    }

    private static IEnumerable<char> WithoutDigits(Message message) => message.PlainText.Where(each => !char.IsDigit(each));

    private static Gap GapOf(Hold hold) =>
        new(hold.Range.From.Ms(), hold.Range.IsOpen ? null : hold.Range.To.Ms(), LifeStory.WhyHeld(hold.Cause));

    private string FateAt(DateTimeOffset now, DateTimeOffset? shownAt, DateTimeOffset? endedAt)
    {
        if (!(shownAt <= now))
        {
            return endedAt <= now ? "dropped" : "waiting";
        }

        if (!(endedAt <= now))
        {
            return Life.Holds.Exists(hold => hold.Range.Contains(now)) ? "paused" : "showing";
        }

        return Life.Ending?.Turn.Kind switch
        {
            _ when CutAt is not null => "cut",
            null or TurnKind.Expired => "shown",
            TurnKind.Answered => "answered",
            _ => "cut",
        };
    }
}
