using Embers.Persistence;

namespace Embers.Actors;

// What entities and watchers say to each other. In a cluster these cross between nodes.

/// <summary>A command on its way from an audience to its channel, with the audience's epoch and instant.</summary>
internal sealed record ChannelCommand(Command Command, int Epoch, DateTimeOffset At);

/// <summary>
/// Tells a channel of a close-all, so that it stops writing steps that no one sees. Nothing depends on its arriving.
/// </summary>
internal sealed record RaiseEpoch(int Epoch, DateTimeOffset At);

/// <summary>Asks for a <see cref="View"/> now and after each write. An entity that is watched stays awake.</summary>
/// <param name="Seen">The sequence of the sender's last view, if it was watching this entity before it moved or failed.</param>
internal sealed record Watch(long? Seen);

/// <summary>Ends a watch. It is answered with <see cref="Unwatched"/> once the end of any play session is on disk.</summary>
internal sealed record Unwatch;

internal sealed record Unwatched(EntityId Entity);

/// <summary>An entity's state as it is on disk, without the waiting steps. The highest sequence wins.</summary>
internal sealed record View(EntityState State);

/// <summary>Makes an entity finish what it has taken, and then leave memory.</summary>
internal sealed record Sleep;
