using System.Collections.Immutable;
using System.Text.Json.Serialization;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>What became of one message, as one player had it.</summary>
public sealed record MessageStory
{
    internal MessageStory(string id, Message message)
    {
        Id = id;
        Message = message;
        LastText = message.PlainText;
    }

    /// <summary>The message's id.</summary>
    public string Id { get; }

    /// <summary>The message as it was sent, before any update.</summary>
    [JsonIgnore]
    public Message Message { get; }

    /// <summary>Its plain text as it was sent.</summary>
    public string Text => Message.PlainText;

    /// <summary>Its plain text after its last update.</summary>
    public string LastText { get; internal init; }

    /// <summary>That text for people, with icons named. From <c>SeenReplay</c>, it is in the player's language.</summary>
    public string Words { get; internal init; } = "";

    /// <summary>From <c>SeenReplay</c>: whether the player could read it. Null if it has not been on the screen, or is not known.</summary>
    public MessageSight? Sight { get; internal init; }

    /// <summary>The group that it was sent to, or null if it was sent to the player.</summary>
    public string? Group { get; internal init; }

    /// <summary>The channel that it went through, or null if it was sent directly.</summary>
    public string? Channel { get; internal init; }

    /// <summary>When it was sent, or null if that is before the start of a pruned log or an export.</summary>
    public DateTimeOffset? SentAt { get; internal init; }

    /// <summary>When it came on to this player's screen, or null if it has not.</summary>
    public DateTimeOffset? ShownAt { get; internal init; }

    /// <summary>When it ended or was dropped, or null if it is still showing or waiting.</summary>
    public DateTimeOffset? EndedAt { get; internal init; }

    /// <summary>How it stands now.</summary>
    public MessageOutcome Outcome { get; internal init; }

    /// <summary>The id of the choice that a player or a time-out picked; otherwise null.</summary>
    public string? Choice { get; internal init; }

    /// <summary>The player who answered; otherwise null.</summary>
    public string? By { get; internal init; }

    /// <summary>What that player typed; otherwise null.</summary>
    public string? TypedText { get; internal init; }

    /// <summary>For a vote that has ended: how many voted for each choice.</summary>
    public IReadOnlyDictionary<string, int>? Votes { get; internal init; }

    /// <summary>Which sending of the id it is; null if it was sent before release 2.0.</summary>
    public string? Sending { get; internal init; }

    /// <summary>Its label, if it has one.</summary>
    public string? Label { get; internal init; }

    /// <summary>Whether a viewer was there for any of the time that it was on the player's screen.</summary>
    public bool WasWatched { get; internal init; }

    /// <summary>The answer to "did they see it?", in one sentence.</summary>
    public string Summary { get; internal init; } = "";

    /// <summary>The story in plain sentences, oldest first.</summary>
    public ImmutableArray<StoryLine> Lines { get; internal init; } = [];

    /// <summary>
    /// The events of its own log that sent, started, updated and ended it. Of many updates, the first few and the last.
    /// </summary>
    public ImmutableArray<ReplayEvent> Events { get; internal init; } = [];

    internal string FirstWords { get; init; } = "";

    internal string? ChoiceLabel { get; init; }

    /// <summary>When it was on the screen, up to now.</summary>
    internal List<TimeRange> OnScreen { get; init; } = [];

    /// <summary>The summary and the sentences, one to a line.</summary>
    public override string ToString() =>
        string.Join('\n', [Summary, .. Lines.Select(line => $"{Wording.Instant(line.At)}  {line.Text}")]);
}

/// <summary>One sentence of a <see cref="MessageStory"/>, and the instant that it is about.</summary>
public sealed record StoryLine(DateTimeOffset At, string Text);

/// <summary>How a message stands. Later releases may add to these.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<MessageOutcome>))]
public enum MessageOutcome
{
    /// <summary>It is queued, and its turn has not come.</summary>
    Waiting,

    /// <summary>It is on the screen.</summary>
    Showing,

    /// <summary>Its duration ran out.</summary>
    Expired,

    /// <summary>A close, a stop or a close-all took it off the screen.</summary>
    Closed,

    /// <summary>Another message was sent under its id.</summary>
    Replaced,

    /// <summary>A clear, a stop or a close-all removed it before its turn.</summary>
    Dropped,

    /// <summary>It is a group's, and the player left before it ended or was not a member.</summary>
    NotAMember,

    /// <summary>A player answered it.</summary>
    Answered,

    /// <summary>It has started, and is hidden by a pause, an interruption or the want of a viewer.</summary>
    Paused,
}
