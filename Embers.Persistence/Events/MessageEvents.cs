using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>Replaces whatever was showing under that id. In a channel it takes that message's place in the step.</summary>
internal sealed record MessageOpened(string Id, Message Message, DateTimeOffset? ExpiresAt) : EntityEvent
{
    public Origin Origin { get; init; }
}

internal sealed record MessageUpdated(string Id, Message Message, DateTimeOffset? ExpiresAt, bool TextChanged) : EntityEvent
{
    /// <summary>For a message that has not started: how long it will show.</summary>
    public Duration? Duration { get; init; }
}

/// <summary>Holds only the arguments whose values changed.</summary>
internal sealed record ArgumentsChanged(string Id, ImmutableArray<(string Name, string Value)> Arguments) : EntityEvent
{
    /// <summary>What turns the message's old bytes into its new ones. Format 2 has none.</summary>
    public byte[]? Patch { get; init; }
}

/// <summary>Closes a message that has started, or drops one that has not.</summary>
internal sealed record MessageClosed(string Id) : EntityEvent
{
    /// <summary>Which sending of the id, or 0 for the one that is furthest along.</summary>
    public long Sending { get; init; }
}

/// <summary>Carries the instant at which the message was due to end, however late it was written.</summary>
internal sealed record MessageExpired(string Id) : EntityEvent
{
    /// <summary>The choice that the time-out picked: the default, or the winner of a vote.</summary>
    public string? Choice { get; init; }
}

/// <summary>What a player said to a message.</summary>
/// <param name="Id">The message's id.</param>
/// <param name="Choice">The choice, or null for a prompt.</param>
/// <param name="By">The player, or null once they have been erased.</param>
internal abstract record PlayerAnswer(string Id, string? Choice, string? By) : EntityEvent
{
    /// <summary>What they typed.</summary>
    public string? Text { get; init; }

    /// <summary>The same answer, with nothing of the player who gave it.</summary>
    public PlayerAnswer WithoutPlayer() => this with { By = null, Text = null, Key = null, Fingerprint = 0, Source = null };
}

/// <summary>A player answered a message, which closes it.</summary>
internal sealed record MessageAnswered(string Id, string? Choice, string? By) : PlayerAnswer(Id, Choice, By);

/// <summary>A member voted. The message goes on showing.</summary>
/// <param name="Id">The message's id.</param>
/// <param name="Choice">The choice, or null for a prompt.</param>
/// <param name="By">The member, or null once they have been erased.</param>
/// <param name="Voter">What <see cref="Ballots"/> knows them by.</param>
internal sealed record VoteCast(string Id, string? Choice, string? By, long Voter) : PlayerAnswer(Id, Choice, By);

/// <summary>Every member has voted, which closes the message.</summary>
internal sealed record VoteEnded(string Id, string? Choice) : EntityEvent
{
    public long Sending { get; init; }
}
