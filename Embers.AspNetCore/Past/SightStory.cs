using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Adds what was drawn to the story of what was sent.</summary>
internal static class SightStory
{
    /// <summary>The name of a sight in JSON.</summary>
    public static string? NameOf(MessageSight? sight) =>
        sight is null ? null : System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName($"{sight}");

    /// <summary>To follow "It was".</summary>
    public static string Describe(MessageSight sight) => sight switch
    {
        MessageSight.HiddenByStack => "hidden by its stack",
        MessageSight.HiddenByQuestion => "hidden to make room for a question or a dialogue",
        MessageSight.HiddenBySettings => "hidden by the player's settings",
        MessageSight.NotScrolledTo => "not scrolled to its end",
        MessageSight.NoViewer => "without a viewer",
        _ => "shown",
    };

    public static MessageStory Tell(MessageStory story, bool isOfPlayer, Verdict? verdict, AsSeen seen)
    {
        List<StoryLine> added = [.. Hidings(verdict)];
        var start = story.ShownAt ?? story.SentAt ?? story.Lines[0].At;
        if (verdict is { LinesBelow: > 0 and var below })
        {
            var lines = below == 1 ? "line" : $"{below} lines";
            var text = $"It was too tall for its box. Its last {lines} never came into view, unless the player scrolled there.";
            added.Add(new StoryLine(story.OnScreen[^1].To.AddMilliseconds(-1), text));
        }
        else if (verdict is null && story.OnScreen.Count > 0)
        {
            added.Add(new StoryLine(start, "Whether anything hid it could not be worked out for all of its time on the screen."));
        }

        if (seen.Doubt is { } doubt)
        {
            added.Add(new StoryLine(start, doubt));
        }

        var sight = SightOf(verdict, story.Outcome == MessageOutcome.Answered);
        var lacksViewer = isOfPlayer && story.OnScreen.Count > 0 && !story.WasWatched;
        return story with
        {
            Sight = Unless(lacksViewer, sight),
            Summary = Summary(story, sight, verdict),
            Lines = [.. story.Lines.Concat(added).OrderBy(line => line.At)],
        };
    }

    /// <summary>A story has the words of the last packs, so this adds those of the first, if they were others.</summary>
    public static MessageStory TellPatch(MessageStory story, DateTimeOffset shownAt, Message was, Message now)
    {
        var line = new StoryLine(shownAt, $"Until the packs changed, it read {new Narration().Quote(was)}.");
        return was.PlainText == now.PlainText ? story : story with { Lines = story.Lines.Add(line) };
    }

    /// <summary>What would have hidden a message from any viewer counts for more than the lack of one.</summary>
    public static MessageSight? Unless(bool lacksViewer, MessageSight? sight) =>
        lacksViewer && sight is null or MessageSight.Shown or MessageSight.NotScrolledTo ? MessageSight.NoViewer : sight;

    /// <summary>Confirm turns a question's pages before it answers, so a player who answered has probably seen them.</summary>
    public static MessageSight? SightOf(Verdict? verdict, bool isAnswered) =>
        verdict?.Sight == MessageSight.NotScrolledTo && isAnswered ? MessageSight.Shown : verdict?.Sight;

    private static string Summary(MessageStory story, MessageSight? sight, Verdict? verdict)
    {
        var hidden = SightLog.Length(verdict?.Hidings.Select(lapse => lapse.Range) ?? []);
        var verb = story.EndedAt is null ? "has been" : "was";
        var whole = Wording.Span(SightLog.Length(story.OnScreen));
        return sight switch
        {
            null => story.Summary,
            MessageSight.NotScrolledTo => $"{story.Summary} It was never scrolled to its end, unless the player did that.",
            MessageSight.Shown when hidden > TimeSpan.Zero => $"{story.Summary} It {verb} hidden for {Wording.Span(hidden)} of that time.",
            MessageSight.Shown => story.Summary,
            _ => $"It could not be read: it {verb} {Describe(sight.Value)} for the {whole} that it {verb} open.",
        };
    }

    private static IEnumerable<StoryLine> Hidings(Verdict? verdict) =>
        from lapse in verdict?.Hidings ?? []
        group lapse.Range by lapse.Sight into ranges
        select new StoryLine(ranges.First().From, $"It was {Describe(ranges.Key)}, for {Wording.Span(SightLog.Length(ranges))} in all.");
}
