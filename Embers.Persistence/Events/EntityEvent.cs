using Embers.Text;

namespace Embers.Persistence;

/// <summary>Something that happened. Instants are whole milliseconds, and never go backwards within one log.</summary>
internal abstract record EntityEvent
{
    public DateTimeOffset At { get; init; }

    /// <summary>The idempotency key of the command that caused it.</summary>
    public string? Key { get; init; }

    /// <summary>Who sent that command.</summary>
    public string? Source { get; init; }
}

/// <summary>An event at its place in a log. Sequence numbers start at 1 and have no gaps.</summary>
internal readonly record struct StoredEvent(EntityId Entity, long Sequence, EntityEvent Event);

/// <summary>Replaces whatever was showing under that id. In a channel it takes that message's place in the step.</summary>
internal sealed record MessageOpened(string Id, Message Message, DateTimeOffset? ExpiresAt) : EntityEvent;

internal sealed record MessageUpdated(string Id, Message Message, DateTimeOffset? ExpiresAt, bool TextChanged) : EntityEvent;

internal sealed record MessageClosed(string Id) : EntityEvent;

/// <summary>Carries the instant at which the message was due to end, however late it was written.</summary>
internal sealed record MessageExpired(string Id) : EntityEvent;
