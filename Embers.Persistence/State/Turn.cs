using Embers.Text;

namespace Embers.Persistence;

/// <summary>What one event did to one message.</summary>
/// <param name="Kind">What it did.</param>
/// <param name="Id">The message's id.</param>
/// <param name="Message">Its content after the event, or as it ended.</param>
internal readonly record struct Turn(TurnKind Kind, string Id, Message Message)
{
    public Origin Origin { get; init; }

    /// <summary>The message with its instants and serial, unless it had not started.</summary>
    public ShownMessage? Shown { get; init; }

    /// <summary>For a message that had not started: which of the steps that were queued or dropped it is in, from 1.</summary>
    public int? Step { get; init; }

    /// <summary>The choice that was picked, by a player or by a time-out.</summary>
    public string? Choice { get; init; }

    /// <summary>The player who answered.</summary>
    public string? By { get; init; }

    /// <summary>What that player typed.</summary>
    public string? Text { get; init; }

    /// <summary>For an ending: whether a viewer was ready while it showed. It is not known for a group, or before format 3.</summary>
    public bool? WasWatched { get; init; }

    /// <summary>For the end of a vote: how many voted for each choice.</summary>
    public Dictionary<string, int>? Votes => IsEnding && Shown is { IsVote: true } vote ? vote.Ballots.Tally(Message) : null;

    /// <summary>Whether the message is over.</summary>
    public bool IsEnding => Kind >= TurnKind.Replaced;
}

internal enum TurnKind
{
    Queued,
    Shown,

    /// <summary>It got new content or arguments.</summary>
    Updated,
    Held,
    Resumed,
    Voted,

    /// <summary>Another message was opened under its id. This and the kinds below are endings.</summary>
    Replaced,
    Answered,
    Expired,

    /// <summary>A command ended it after it had started.</summary>
    Closed,

    /// <summary>It ended before it had started.</summary>
    Dropped,
}
