namespace Embers.Persistence;

/// <summary>What a <see cref="ReplayEvent"/> is. Later releases may add to these.</summary>
public enum ReplayEventType
{
    /// <summary>A message was sent directly, or replaced one with its id.</summary>
    MessageOpened,

    /// <summary>A showing message got new content.</summary>
    MessageUpdated,

    /// <summary>A command closed one message.</summary>
    MessageClosed,

    /// <summary>A message's duration ran out.</summary>
    MessageExpired,

    /// <summary>A close-all removed the audience's messages and emptied its channels.</summary>
    AllClosed,

    /// <summary>Steps were appended to a channel.</summary>
    StepsQueued,

    /// <summary>A channel's next step began to show.</summary>
    StepStarted,

    /// <summary>A channel's waiting steps were dropped.</summary>
    QueueCleared,

    /// <summary>A channel's waiting steps were dropped and its current one closed.</summary>
    QueueStopped,

    /// <summary>A channel dropped what it held, because of its audience's close-all.</summary>
    EpochRaised,

    /// <summary>The player joined a group.</summary>
    GroupJoined,

    /// <summary>The player left a group.</summary>
    GroupLeft,

    /// <summary>The player's first viewer attached.</summary>
    SessionStarted,

    /// <summary>The player's last viewer left.</summary>
    SessionEnded,

    /// <summary>Bookkeeping: the audience began to use a channel.</summary>
    ChannelOpened,

    /// <summary>Bookkeeping: the audience forgot an empty channel.</summary>
    ChannelRetired,

    /// <summary>Bookkeeping: the audience passed a command on to its channels.</summary>
    CommandRouted,

    /// <summary>Some arguments of a message got new values.</summary>
    ArgumentsChanged,

    /// <summary>A player answered a message, which closed it.</summary>
    MessageAnswered,

    /// <summary>The player had the rest of a message's text shown at once.</summary>
    RevealCompleted,

    /// <summary>Bookkeeping: the player's answer was passed on to a group.</summary>
    AnswerRouted,

    /// <summary>A channel was paused, which hid its current step.</summary>
    ChannelPaused,

    /// <summary>A paused channel was told to carry on.</summary>
    ChannelResumed,

    /// <summary>A step that runs only while it is watched was hidden, since no viewer was ready.</summary>
    StepHeld,

    /// <summary>A step that had been paused, interrupted or held showed again.</summary>
    StepResumed,

    /// <summary>Steps were dropped, since they had not started by their last instant.</summary>
    StepsDropped,

    /// <summary>Steps that ran out while their viewer's link was dead were queued again.</summary>
    StepsRequeued,

    /// <summary>The player's earlier events were erased.</summary>
    PlayerErased,

    /// <summary>A member voted.</summary>
    VoteCast,

    /// <summary>Every member had voted, which closed the message.</summary>
    VoteEnded,

    /// <summary>Bookkeeping: a channel's checkpoint was deleted.</summary>
    CheckpointDeleted,

    /// <summary>A viewer said in what size, language and settings it draws the screen.</summary>
    ViewerDescribed,
}
