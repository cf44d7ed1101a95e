using Embers.Text;

namespace Embers.Persistence;

/// <summary>Puts a message's story together, as a player had it or as its group did.</summary>
internal static class StoryTeller
{
    public static async Task<MessageStory> TellAsync(
        LifeReader reader, Audience audience, FollowedLife followed, Func<Message, Message>? translate = null)
    {
        var life = followed.Life;
        var share = audience.IsGroup ? null : new PlayerShare(life, await reader.HistoryAsync(audience), reader.Now);
        var story = new Narration(translate);
        var lifeStory = new LifeStory(story, followed, reader.Now);
        lifeStory.TellSending();
        lifeStory.TellShowing(share?.CutAt ?? DateTimeOffset.MaxValue);
        lifeStory.TellVotes(audience);
        if (share is not null)
        {
            var playerStory = new PlayerStory(story, audience.Id, life, share, reader.Now);
            playerStory.TellMembership();
            playerStory.TellViewers();
            if (share is { WasWatched: true, OnScreen: [.., var last] } && last.UpTo(reader.Now).To is var end
                && await reader.ViewerAsync(audience, end) is { } viewer)
            {
                story.Add(last.From, $"The viewer drew the screen at {Wording.Viewer(viewer)}.");
            }

            if (await reader.RevealCompletedAtAsync(audience, life) is { } hurried)
            {
                story.Add(hurried, $"{audience.Id} hurried it, which showed the rest of its text at once.");
            }
        }

        var ending = share?.CutAt is null ? life.Ending?.Turn : null;
        if (share?.CutAt is null)
        {
            lifeStory.TellEnding();
        }

        lifeStory.TellDoubts();
        var outcome = OutcomeOf(life, share);
        var onScreen = (share?.OnScreen ?? life.Showings()).ConvertAll(part => part.UpTo(reader.Now));
        return new MessageStory(life.Id, life.Message)
        {
            LastText = life.LastMessage.PlainText,
            Words = story.TextOf(life.LastMessage),
            FirstWords = story.TextOf(life.Message),
            ChoiceLabel = ending?.Choice is { } choice ? story.LabelOf(ending.Value.Message, choice) : null,
            OnScreen = onScreen,
            Group = life.Found.Id.Group,
            Channel = life.Found.Id.Channel,
            SentAt = life.Sending?.Event.At,
            ShownAt = onScreen is [var first, ..] ? first.From : null,
            EndedAt = share?.CutAt ?? life.Ending?.Event.At,
            Outcome = outcome,
            Choice = ending?.Choice,
            By = ending?.By,
            Sending = Origin.NameOf(life.Origin.Sending),
            Label = life.Origin.Label,
            TypedText = ending?.Text,
            Votes = ending?.Votes,
            WasWatched = ending?.WasWatched ?? share?.WasWatched == true,
            Summary = Summary(audience, life, outcome, onScreen, share) + AnswerIn(story, ending),
            Events = [.. life.Changes.Select(change => new ReplayEvent(change))],
            Lines = [.. story.Lines],
        };
    }

    private static MessageOutcome OutcomeOf(MessageLife life, PlayerShare? share)
    {
        if (share?.CutAt is { } cut)
        {
            return cut == share.Hiding?.At ? MessageOutcome.Closed : MessageOutcome.NotAMember;
        }

        return life.Ending?.Turn.Kind switch
        {
            null when life.IsHeld => MessageOutcome.Paused,
            null => life.Shown is null ? MessageOutcome.Waiting : MessageOutcome.Showing,
            TurnKind.Answered => MessageOutcome.Answered,
            TurnKind.Expired => MessageOutcome.Expired,
            TurnKind.Replaced => MessageOutcome.Replaced,
            TurnKind.Dropped => MessageOutcome.Dropped,
            _ => MessageOutcome.Closed,
        };
    }

    private static string AnswerIn(Narration story, Turn? ending) => ending switch
    {
        { Kind: not TurnKind.Answered } or null or { Choice: null, Text: null } => "",
        { By: { } player, Choice: { } choice, Text: null } turn =>
            $" The choice {story.ChoiceOf(turn.Message, choice)} was picked by {player}.",
        { } turn => $" {story.AnswerOf(turn)}.",
    };

    private static string Summary(
        Audience audience, MessageLife life, MessageOutcome outcome, List<TimeRange> onScreen, PlayerShare? share)
    {
        // A pruned log or an export does not know who watched before its start.
        var known = TimeRange.Since(share?.KnownFrom ?? DateTimeOffset.MinValue);
        var length = onScreen.Aggregate(TimeSpan.Zero, (sum, part) => sum + part.Within(known).Length);
        var since = onScreen is [var first, ..] && first.From < known.From ? " since the start of this log" : "";
        var verb = outcome is MessageOutcome.Showing or MessageOutcome.Paused ? "has been" : "was";
        var screen = audience.IsGroup ? $"the screens of the group {audience.Id}" : $"{audience.Id}'s screen";
        var shown = $"It {verb} on {screen} for {Wording.Span(length)}{since}";
        return outcome switch
        {
            MessageOutcome.Waiting => "It has not shown yet: it is waiting in its channel.",
            MessageOutcome.Dropped => "It never showed: it was dropped before its turn.",
            MessageOutcome.NotAMember when onScreen is [] =>
                $"It never showed for {audience.Id}, who was not in the group {life.Found.Id.Group} at the time.",
            MessageOutcome.Paused when onScreen is [] => "It has not shown yet: it was held in the instant that it opened.",
            _ when onScreen is [] =>
                $"It never showed: it was {outcome.ToString().ToLowerInvariant()} in the instant that it opened.",
            _ when share is null => $"{shown}.",
            _ when !share.WasWatched => $"{shown}, but no viewer was attached.",
            _ when life.Ending?.Turn.WasWatched == false => $"{shown}, but no viewer was ready to show it.",
            _ when share.Watched < length => $"{shown}, with a viewer attached for {Wording.Span(share.Watched)} of that.",
            _ => $"{shown}, with a viewer attached throughout.",
        };
    }
}
