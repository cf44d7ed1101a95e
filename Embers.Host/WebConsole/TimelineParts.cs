using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>One log's row of the timeline. It has counts of events where there are too many to draw one by one.</summary>
internal sealed record Lane(string? Group, string? Channel, long[]? Counts = null);

internal sealed record Mark(string? Group, string? Channel, long At, string Kind, string Label);

internal sealed record SessionBar(int Number, long From, long? To, bool IsLost);

/// <summary>One sending of a message, as one player had it.</summary>
internal sealed class Bar(string id, string? group, string? channel, Message message, long sentAt)
{
    public string Id => id;

    public string? Group => group;

    public string? Channel => channel;

    public string Text => Wording.Shorten(message.PlainText, 200);

    public int Warnings => message.Warnings.Length;

    public long SentAt => sentAt;

    public long? ShownAt { get; set; }

    public long? EndedAt { get; set; }

    /// <summary>waiting, showing, shown, cut or dropped.</summary>
    public string Fate { get; set; } = "waiting";

    /// <summary>Whether it was on the screen with no viewer attached at any time.</summary>
    public bool Unseen { get; set; }

    public static Bar Of(MessageStory story) =>
        new(story.Id, story.Group, story.Channel, story.Message, (story.SentAt ?? story.ShownAt)?.Ms() ?? 0)
        {
            ShownAt = story.ShownAt?.Ms(),
            EndedAt = story.EndedAt?.Ms(),
            Unseen = story.ShownAt is not null && !story.WasWatched,
            Fate = story.Outcome switch
            {
                MessageOutcome.Waiting => "waiting",
                MessageOutcome.Showing => "showing",
                MessageOutcome.Expired => "shown",
                _ => story.ShownAt is null ? "dropped" : "cut",
            },
        };

    public bool Holds(string text) =>
        message.PlainText.Contains(text, StringComparison.OrdinalIgnoreCase)
        || id.Contains(text, StringComparison.OrdinalIgnoreCase);
}
