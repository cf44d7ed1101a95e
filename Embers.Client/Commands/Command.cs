using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>A change to what an audience reads. It is answered with a <see cref="Reply"/>, once the change is on disk.</summary>
/// <param name="To">The player or group.</param>
public abstract record Command(Audience To) : IRequest
{
    /// <summary>An idempotency key: a repeat to the same audience changes nothing and gets the first reply.</summary>
    public string? Key { get; init; }

    /// <summary>
    /// Who is sending, such as a server's or a quest's name. It is logged, for whoever asks why a message showed.
    /// </summary>
    public string? Source { get; init; }

    /// <summary>The name of the API key that the server took it under. It is logged with the event.</summary>
    internal string? KeyName { get; init; }

    /// <summary>The W3C id of the span that sent it. Commands travel in batches, so each carries its own.</summary>
    internal string? TraceParent { get; init; }
}

/// <summary>Shows a message until its duration ends or, with none, until it is closed.</summary>
/// <param name="To">The player or group.</param>
/// <param name="Message">What to show.</param>
/// <param name="Id">Replaces the message that is showing under this id, if any. Null gets a new id.</param>
public sealed record OpenMessage(Audience To, Message Message, string? Id = null) : Command(To)
{
    /// <inheritdoc cref="QueuedMessage.Label"/>
    public string? Label { get; init; }

    internal AskTerms? Ask { get; init; }
}

/// <summary>Replaces a message's content in place, and starts its duration again. The message may show or wait.</summary>
public sealed record UpdateMessage(Audience To, string Id, Message Message) : Command(To);

/// <summary>
/// Changes some arguments of a message. It keeps its deadline and restarts nothing, and no change means no write.
/// </summary>
public sealed record ChangeArguments(Audience To, string Id, ImmutableArray<(string Name, string Value)> Arguments) : Command(To);

/// <summary>Removes one message. One that still waits in a channel is dropped.</summary>
public sealed record CloseMessage(Audience To, string Id) : Command(To);

/// <summary>Removes every message and empties every channel. For a player it also hides what their groups are showing.</summary>
public sealed record CloseAllMessages(Audience To) : Command(To);

/// <summary>Appends steps to a channel, which starts at once if it was idle. A step is the messages that show together.</summary>
public sealed record EnqueueSteps(Audience To, string Channel, ImmutableArray<ImmutableArray<QueuedMessage>> Steps) : Command(To)
{
    /// <summary>What becomes of the steps that the channel already has.</summary>
    public QueueMode Mode { get; init; }

    /// <summary>For a player: the steps' time runs only while a viewer is attached and ready.</summary>
    public bool WhileWatched { get; init; }

    /// <summary>The steps start no earlier than this.</summary>
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>The steps are dropped if they have not started by this.</summary>
    public DateTimeOffset? NotAfter { get; init; }

    /// <inheritdoc cref="StepOptions.Checkpoint"/>
    public string? Checkpoint { get; init; }

    /// <inheritdoc cref="StepOptions.AfterCheckpoint"/>
    public string? AfterCheckpoint { get; init; }
}

/// <summary>Deletes a channel's checkpoint, if it has one. Its steps stay.</summary>
public sealed record DeleteCheckpoint(Audience To, string Channel) : Command(To);

/// <summary>Hides a channel's current step and stops its clock.</summary>
public sealed record PauseChannel(Audience To, string Channel) : Command(To);

/// <summary>Shows a paused channel's step again, with its remaining time and its place in the reveal.</summary>
public sealed record ResumeChannel(Audience To, string Channel) : Command(To);

/// <summary>Drops the waiting steps of one channel, or with null of every channel. The current step plays out.</summary>
public sealed record ClearQueue(Audience To, string? Channel = null) : Command(To);

/// <summary>Drops the waiting steps and closes the current step of one channel, or with null of every channel.</summary>
public sealed record StopQueue(Audience To, string? Channel = null) : Command(To);

/// <summary>Adds a player to a group. They land in the middle of whatever it is showing.</summary>
public sealed record JoinGroup(string Player, string Group) : Command(Audience.Player(Player));

/// <summary>Takes a player out of a group.</summary>
public sealed record LeaveGroup(string Player, string Group) : Command(Audience.Player(Player));

/// <summary>
/// Deletes all that the log holds of a player and their channels, for good. What was sent to their groups stays.
/// </summary>
public sealed record ErasePlayer(string Player) : Command(Audience.Player(Player));
