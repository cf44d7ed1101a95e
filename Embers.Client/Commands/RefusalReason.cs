namespace Embers.Actors;

/// <summary>Why a command was refused.</summary>
public enum RefusalReason
{
    /// <summary>The command is malformed: a bad id, say, or an empty step.</summary>
    Invalid,

    /// <summary>There is no such message.</summary>
    NotFound,

    /// <summary>The request or one of its messages is past a limit of size.</summary>
    TooLarge,

    /// <summary>The audience already has as many messages, channels, steps or groups as it may.</summary>
    LimitReached,

    /// <summary>Too many commands are waiting. Nothing was changed; try again shortly.</summary>
    Overloaded,

    /// <summary>
    /// The log or a node did not answer. The command may have taken effect; a retry with its key applies it once.
    /// </summary>
    Unavailable,

    /// <summary>The server did not accept the API key.</summary>
    Unauthorized,

    /// <summary>The instant or cursor asked for is before what the event log still holds.</summary>
    Pruned,

    /// <summary>The idempotency key has been used for a different command. Nothing was changed.</summary>
    KeyReused,

    /// <summary>The API key is good, but its scope does not allow this.</summary>
    Forbidden,

    /// <summary>
    /// It may be meant for what is no longer there: an answer with no opening, a second vote, or steps after an older checkpoint.
    /// </summary>
    Conflict,

    /// <summary>Another question has been asked under this id. <see cref="Refused.Outcome"/> is how that one stands.</summary>
    QuestionChanged,
}
