namespace Embers.Actors;

// How an entity is woken and put to sleep. All but Sleep cross between nodes in a cluster.

/// <summary>
/// Makes an entity write whatever has fallen due. It is answered with <see cref="Woken"/> once that is on disk.
/// </summary>
internal sealed record Wake;

/// <summary>Is answered with <see cref="Woken"/> once the entity no longer holds a message, or when it stops.</summary>
internal sealed record AwaitEnding(string Id);

/// <summary>
/// Tells an entity that the clock was slow from one of its readings to another, and has now leapt to the right time. It is
/// answered with <see cref="Woken"/> once the entity's events have their right instants.
/// </summary>
internal sealed record RestoreInstants(DateTimeOffset From, DateTimeOffset To, TimeSpan Leap);

/// <param name="NextDue">When the entity next has something to write.</param>
internal sealed record Woken(DateTimeOffset? NextDue);

/// <summary>Makes an entity finish what it has taken, and then leave memory.</summary>
internal sealed record Sleep;
