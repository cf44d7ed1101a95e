using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>One log's strip of the timeline. It has counts of events where there are too many to draw one by one.</summary>
internal sealed record Strip(string? Group, string? Channel, long[]? Counts = null);

/// <summary>A span as the console draws it. A dense one has counts in place of messages and marks.</summary>
internal sealed record TimelineAnswer(long From, long To, long Now, bool IsDense, Strip[] Strips, List<Bar> Messages)
{
    public long Events { get; init; }

    public int StripsLeftOut { get; init; }

    public IEnumerable<Mark> Marks { get; init; } = [];

    public IEnumerable<KeyValuePair<string, int>> Tallies { get; init; } = [];

    public List<string> Floods { get; init; } = [];

    public IEnumerable<SessionBar> Sessions { get; init; } = [];

    public string? Problem { get; init; }
}

internal sealed record Mark(string? Group, string? Channel, long At, string Kind, string Label);

internal sealed record SessionBar(int Number, long From, long? To, bool IsLost)
{
    public static SessionBar Of(ReplaySession session) =>
        new(session.Number, session.StartedAt.Ms(), (session.LastSeen ?? session.EndedAt)?.Ms(), session.LastSeen is not null);
}

/// <summary>A time for which a message was held. It has no end while the message still is.</summary>
internal sealed record Gap(long From, long? To, string Why);

/// <summary>One sending of a message, as one player had it.</summary>
/// <param name="Id">The message's id.</param>
/// <param name="Group">Its group, or null.</param>
/// <param name="Channel">Its channel, or null.</param>
/// <param name="Text">The start of its text.</param>
/// <param name="SentAt">When it was sent.</param>
/// <param name="Fate">waiting, showing, paused, shown, answered, cut, dropped, or later if it outlasts what was read.</param>
internal sealed record Bar(string Id, string? Group, string? Channel, string Text, long SentAt, string Fate)
{
    public const int LongestText = 200;

    public long? ShownAt { get; init; }

    public long? EndedAt { get; init; }

    /// <summary>Some of the other texts that it had.</summary>
    public string[] EarlierTexts { get; init; } = [];

    /// <summary>In a search: when it was given the text that matched.</summary>
    public long? FoundAt { get; init; }

    public int Warnings { get; init; }

    /// <summary>Whether no viewer was attached and ready at any time that it was on the screen.</summary>
    public bool Unseen { get; init; }

    /// <summary>What kept it from being read, as a <see cref="MessageSight"/> in JSON; or shown, or null if that is not known.</summary>
    public string? Sight { get; init; }

    /// <summary>Its sender, by the name that <see cref="Muting"/> takes.</summary>
    public string? Source { get; init; }

    public bool WaitsForAnswer { get; init; }

    /// <summary>The label of the choice that was picked.</summary>
    public string? Choice { get; init; }

    public Gap[] Gaps { get; init; } = [];

    /// <summary>How often it was updated, or sent again with other numbers.</summary>
    public long Updates { get; init; }

    /// <summary>The state of its log once it was there, which spares a search for its story. The page is not sent this.</summary>
    internal EntityState? Found { get; init; }

    public static Bar Of(MessageStory story, bool isOfPlayer)
    {
        var fate = story.Outcome switch
        {
            MessageOutcome.Waiting => "waiting",
            MessageOutcome.Showing => "showing",
            MessageOutcome.Paused => "paused",
            MessageOutcome.Expired => "shown",
            MessageOutcome.Answered => "answered",
            _ => story.ShownAt is null ? "dropped" : "cut",
        };
        var text = Wording.Shorten(story.Words, LongestText);
        return new Bar(story.Id, story.Group, story.Channel, text, (story.SentAt ?? story.ShownAt)?.Ms() ?? 0, fate)
        {
            ShownAt = story.ShownAt?.Ms(),
            EndedAt = story.EndedAt?.Ms(),
            Warnings = story.Message.Warnings.Length,
            Unseen = isOfPlayer && story.ShownAt is not null && !story.WasWatched,
            WaitsForAnswer = story.Message.Waits,
            Sight = SightStory.NameOf(story.Sight),
            Choice = story.ChoiceLabel,
        };
    }
}
