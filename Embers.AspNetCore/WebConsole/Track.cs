using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// A bar while its events are read: a message's life, within the time for which its log was part of the screen.
/// </summary>
internal sealed class Track(MessageLife first, DateTimeOffset joinedAt, EntityEvent? sending)
{
    private static readonly TimeSpan QuickRepeat = TimeSpan.FromSeconds(5);

    private readonly DateTimeOffset _sentAt = sending?.At ?? first.Start;
    private MessageLife _first = first;
    private long _earlierUpdates;

    /// <summary>The newest of the sendings that it stands for.</summary>
    public MessageLife Life { get; private set; } = first;

    public string Strip { get; } = Muting.StripOf(first.Found.Id);

    public string Source { get; } = Muting.SourceOf(sending);

    /// <summary>Set if it left this screen while its log still had it.</summary>
    public DateTimeOffset? CutAt { get; set; }

    /// <summary>In a search: the last text of its own that matched, and when it got that text.</summary>
    public (string Text, DateTimeOffset At)? Match { get; set; }

    /// <summary>Its words when it ended or the span did, whichever came first.</summary>
    public BarWords? Words { get; private set; }

    /// <summary>Set if it outlasted the events that were read, so that its fate is not known.</summary>
    public bool IsUnresolved { get; set; }

    public bool IsContinued => _first != Life;

    public MessageKey Key => new(Life.Id, Life.Found.Id.Group, Life.Found.Id.Channel);

    /// <summary>Keeps its words as they are now. Later events change only its fate.</summary>
    public void KeepWords(Narration narration)
    {
        var text = narration.TextOf(Life.LastMessage);
        var earlier = Life.Updates.Select(update => update.Message).Prepend(_first.Message).Select(narration.TextOf);
        Words = new BarWords(narration, text, [.. earlier.Where(other => other != text)], _earlierUpdates + Life.UpdateCount);
    }

    /// <summary>Takes the rest of its life from a reading of its own log.</summary>
    public void Resolve(MessageLife whole)
    {
        _first = whole;
        Life = whole;
    }

    /// <summary>When it was on this screen, up to now.</summary>
    public List<TimeRange> OnScreen(DateTimeOffset now)
    {
        var onThisScreen = new TimeRange(joinedAt, CutAt < now ? CutAt.Value : now);
        var showings = Life.Showings();
        if (IsContinued && showings.Count > 0 && _first.Shown is { } shown)
        {
            showings[0] = showings[0] with { From = shown.FirstShownAt };
        }

        return [.. showings.Select(onThisScreen.Within).Where(part => !part.IsEmpty)];
    }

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
    /// <param name="sights">What was drawn, if that was asked for.</param>
    public Bar ToBar(DateTimeOffset now, List<ReplaySession>? sessions, SightLog? sights)
    {
        // A reader cannot know that a step will be watched, and so foresees it being held when it is due to end.
        var foreseen = Life.Holds.Find(hold => hold.Range.From > now && hold.Range.IsOpen).Cause?.Event.At;
        var endedAt = CutAt ?? Life.Ending?.Event.At ?? foreseen ?? (Life.IsHeld ? null : Life.ExpiresAt);
        var shownAt = _first.Shown is { } shown ? Schedule.Later(shown.FirstShownAt, joinedAt) : (DateTimeOffset?)null;
        var showings = new TimeRange(shownAt ?? now, endedAt < now ? endedAt.Value : now.AddMilliseconds(1));
        var (narration, text, earlierTexts, updates) = Words!;
        var log = Life.Found.Id;
        var fate = IsUnresolved ? "later" : FateAt(now, shownAt, endedAt);
        var verdict = IsUnresolved ? null : sights?.Of(Key, OnScreen(now), hasEnded: endedAt <= now);
        var lacksSession = sessions?.TrueForAll(session => TimeRange.Of(session).Within(showings).IsEmpty) == true;
        var wasUnready = sessions is not null && endedAt <= now && Life.Ending?.Turn.WasWatched == false;
        return new Bar(Life.Id, log.Group, log.Channel, Wording.Shorten(Match?.Text ?? text, Bar.LongestText), _sentAt.Ms(), fate)
        {
            ShownAt = shownAt?.Ms(),
            EndedAt = endedAt?.Ms(),
            EarlierTexts = [.. earlierTexts.Select(other => Wording.Shorten(other, Bar.LongestText))],
            FoundAt = Match?.At.Ms(),
            Warnings = Life.LastMessage.Warnings.Length,
            Unseen = shownAt <= now && (lacksSession || wasUnready),
            Sight = SightStory.NameOf(SightStory.SightOf(verdict, fate == "answered")),
            Source = Source,
            Found = _first.Found,
            WaitsForAnswer = Life.LastMessage.Waits,
            Choice = endedAt <= now && Life.Ending?.Turn.Choice is { } choice
                ? narration.LabelOf(Life.LastMessage, choice)
                : null,
            Gaps = [.. Life.Holds.Where(hold => hold.Range.From <= now).Select(hold => GapOf(hold, narration))],
            Updates = updates,
        };
    }

    private static IEnumerable<char> WithoutDigits(Message message) => message.PlainText.Where(each => !char.IsDigit(each));

    private static Gap GapOf(Hold hold, Narration narration) =>
        new(hold.Range.From.Ms(), hold.Range.IsOpen ? null : hold.Range.To.Ms(), LifeStory.WhyHeld(narration, hold.Cause));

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

/// <summary>What a bar says, in the language that its player had then.</summary>
internal sealed record BarWords(Narration Narration, string Text, string[] EarlierTexts, long Updates);
