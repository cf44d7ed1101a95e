using System.Collections.Immutable;

namespace Embers.Persistence;

/// <summary>Something that happened. Instants are whole milliseconds, and never go backwards within one log.</summary>
internal abstract record EntityEvent
{
    public DateTimeOffset At { get; set; }

    /// <summary>The idempotency key of the command that caused it.</summary>
    public string? Key { get; set; }

    /// <summary>A hash of that command, which tells its repeat from another use of the key. It is 0 in format 1.</summary>
    public uint Fingerprint { get; set; }

    /// <summary>Who sent that command.</summary>
    public string? Source { get; set; }

    /// <summary>The name of the API key that the command came under.</summary>
    public string? KeyName { get; set; }

    /// <summary>The W3C trace that the command was part of, in 32 hexadecimal digits.</summary>
    public string? TraceId { get; set; }

    /// <summary>What the sender was warned of. A repeat of the command gets the same.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>What the feed tells of it that cannot be read from the event alone. It is set as the event is recorded.</summary>
    public ImmutableArray<Notice> Notices { get; set; } = [];

    /// <summary>
    /// On the last event of a write: when the log next has something to write, if no command comes first. It is known only as the
    /// write starts, and is set then, before the event has left its entity.
    /// </summary>
    public DateTimeOffset? NextDue { get; set; }

    /// <summary>
    /// How long before it the player last had a viewer that was ready, if that is news to its log. It is set as the event is
    /// recorded.
    /// </summary>
    public TimeSpan? SeenAgo { get; set; }

    /// <summary>Set if the event was moved because the clock had jumped: the instant that it had before.</summary>
    public DateTimeOffset? StampedAt { get; init; }

    /// <summary>The channels that it takes off its audience's list.</summary>
    public virtual ImmutableArray<string> UnlistedChannels() => [];
}

/// <summary>An event at its place in a log. Sequence numbers start at 1 and have no gaps.</summary>
internal readonly record struct StoredEvent(EntityId Entity, long Sequence, EntityEvent Event);
