using System.Collections.Immutable;
using System.Text;
using System.Text.Json.Serialization;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>One event that bears on a player's screen. System.Text.Json writes it as <c>embers replay --json</c> does.</summary>
[JsonConverter(typeof(ReplayEventJson))]
public sealed class ReplayEvent
{
    private const int MostDetailed = 3;

    private readonly Change _change;

    internal ReplayEvent(Change change) => _change = change;

    /// <summary>When it happened.</summary>
    public DateTimeOffset At => _change.Event.At;

    /// <summary>The log that holds it, such as <c>player/alice</c>, <c>player/alice/intro</c> or <c>group/raid</c>.</summary>
    public string Source => _change.After.Id.ToString();

    /// <summary>Its number in that log, from 1.</summary>
    public long Sequence => _change.After.Sequence;

    /// <summary>What happened.</summary>
    public ReplayEventType Type => Enum.Parse<ReplayEventType>(_change.Event.GetType().Name);

    /// <summary>The group whose log holds it, or that was joined or left; otherwise null.</summary>
    public string? Group => _change.Event switch
    {
        GroupJoined e => e.Group,
        GroupLeft e => e.Group,
        _ => _change.After.Id.Group,
    };

    /// <summary>The channel whose log holds it, or that was opened or retired; otherwise null.</summary>
    public string? Channel => _change.Event switch
    {
        ChannelOpened e => e.Channel,
        ChannelRetired e => e.Channel,
        _ => _change.After.Id.Channel,
    };

    /// <summary>The messages that it opened, changed, queued, started, ended or dropped.</summary>
    public ImmutableArray<ReplayMessage> Messages
    {
        get
        {
            if (field.IsDefault)
            {
                field = [.. Concerned()];
            }

            return field;
        }
    }

    /// <summary>The number of the play session that it started or ended; otherwise null.</summary>
    public int? Session => (_change.Event as SessionStarted)?.Number ?? (_change.Event as SessionEnded)?.Number;

    /// <summary>The choice that a player picked, or that a time-out did; otherwise null.</summary>
    public string? Choice => Notices.ChoiceIn(_change.Event);

    /// <summary>The player who answered; otherwise null.</summary>
    public string? By => (_change.Event as PlayerAnswer)?.By;

    /// <summary>What that player typed; otherwise null.</summary>
    public string? TypedText => (_change.Event as PlayerAnswer)?.Text;

    /// <summary>The name of the API key that the command came under, if it came over HTTP.</summary>
    public string? KeyName => _change.Event.KeyName;

    /// <summary>The W3C trace id of that command, if it had one.</summary>
    public string? TraceId => _change.Event.TraceId;

    /// <summary>The idempotency key of the command that caused it, if a command did.</summary>
    public string? Key => _change.Event.Key;

    /// <summary>Who sent that command: its <c>Source</c>.</summary>
    public string? Sender => _change.Event.Source;

    /// <summary>
    /// False for an expiry or a step's start that fell due while no engine was there to write it. It counts all the same.
    /// </summary>
    public bool IsWritten => _change.IsWritten;

    internal Change Change => _change;

    /// <summary>Whether it changes nothing that a player sees or will see.</summary>
    internal bool IsBookkeeping =>
        _change.Event is ChannelOpened or ChannelRetired or CommandRouted or AnswerRouted or CheckpointDeleted
        || (_change.Event is EpochRaised && Messages.IsEmpty);

    /// <summary>
    /// What it is about, in a few words: its messages as a queue definition joins them, or a name. It may hold any text.
    /// </summary>
    internal string Detail => DetailWith(Wording.TextOf);

    private string Picked => Choice is null ? "" : $": {Choice}";

    /// <summary>The instant, the log, the type and what it is about.</summary>
    public override string ToString() => $"{Wording.Instant(At)} {Source} {Type} {Detail}".TrimEnd();

    /// <summary>As <see cref="Detail"/>, with other text for each message, such as its translation.</summary>
    internal string DetailWith(Func<Message, string> textOf) => _change.Event.StampedAt is { } stamp
        ? $"{Subject(textOf)} (moved here from {Wording.Instant(stamp)}, which a wrong clock gave it)".TrimStart()
        : Subject(textOf);

    private string Subject(Func<Message, string> textOf) => _change.Event switch
    {
        GroupJoined or GroupLeft => Group!,
        ChannelOpened or ChannelRetired => Channel!,
        CommandRouted e => string.Join(", ", e.Channels),
        AnswerRouted e => e.Entity.ToString(),
        RevealCompleted e => e.Id,
        PlayerAnswer e => $"{e.Id} by {e.By ?? "an erased player"}{Picked}{(e.Text is null ? "" : $", typing \"{e.Text}\"")}",
        VoteEnded e => $"{e.Id}{Picked}",
        SessionEnded { LastSeen: { } seen, IsLinkLost: true } =>
            $"session {Session}; the link died after {Wording.Instant(seen)}",
        SessionEnded { LastSeen: { } seen } =>
            $"session {Session}; the server stopped without warning after {Wording.Instant(seen)}",
        SessionStarted or SessionEnded => $"session {Session}",
        ViewerDescribed e => Wording.Viewer(e.Details),
        PlayerErased => "all that came before was erased",
        MessageExpired { Choice: { } choice } => $"{Listed(textOf)}, picking {choice}",
        StepsQueued { Placement: Placement.First } => $"{Listed(textOf)}, interrupting",
        StepsQueued { Placement: Placement.Instead } => $"{Listed(textOf)}, replacing the queue",
        _ => Listed(textOf),
    };

    private string Listed(Func<Message, string> textOf)
    {
        var listed = new StringBuilder();
        foreach (var (index, message) in Messages.Take(MostDetailed).Index())
        {
            if (index > 0)
            {
                listed.Append(message.Step == Messages[index - 1].Step ? " & " : " | ");
            }

            listed.Append(message.Id).Append(" \"").Append(Wording.Shorten(textOf(message.Message), 60)).Append('"');
        }

        return Messages.Length > MostDetailed ? $"{listed} and {Messages.Length - MostDetailed} more" : listed.ToString();
    }

    // A send is about the messages that it brought, and not those that made way for them.
    private IEnumerable<ReplayMessage> Concerned() => _change.Turns
        .Where(turn => _change.Event is not (MessageOpened or StepsQueued) || turn.Kind is TurnKind.Shown or TurnKind.Queued)
        .Select(turn => new ReplayMessage(turn.Id, turn.Message)
        {
            ExpiresAt = turn.Shown?.OnScreen.ExpiresAt,
            Step = turn.Step,
            Label = turn.Origin.Label,
        });
}

/// <summary>A message as an event concerns it.</summary>
/// <param name="Id">The id that it shows under.</param>
/// <param name="Message">Its content, markup, arguments and warnings.</param>
public sealed record ReplayMessage(string Id, Message Message)
{
    /// <summary>Its plain text.</summary>
    public string Text => Message.PlainText;

    /// <summary>When a showing message is due to end. Null if it shows until it is closed, or has not begun to show.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>For one that was queued or dropped: which of those steps it is in, from 1.</summary>
    public int? Step { get; init; }

    /// <summary>Its label, if it has one.</summary>
    public string? Label { get; init; }
}

/// <summary>Some of a player's events.</summary>
/// <param name="Events">The events, oldest first.</param>
/// <param name="Next">Where the next page starts. After the last page, it gives whatever has happened since.</param>
/// <param name="More">Whether there are more events already.</param>
public sealed record ReplayPage(ImmutableArray<ReplayEvent> Events, string Next, bool More)
{
    /// <summary>Set if part of the log cannot be read, so that events may be missing. It names the place.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Problem { get; init; }
}
