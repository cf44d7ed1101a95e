using Embers.Persistence;

namespace Embers.Actors;

// What entities and the nodes that watch them say to each other. In a cluster these cross between nodes.

/// <summary>
/// Asks for a <see cref="View"/> now and after each write. An entity that is watched stays awake. It is sent again from time to
/// time, and whenever what it says of the player's viewers changes.
/// </summary>
/// <param name="Seen">The sequence of the sender's last view, if it was watching this entity before it moved or failed.</param>
internal sealed record Watch(long? Seen)
{
    /// <summary>True if the sender has no viewer of the player, and only follows the screen.</summary>
    public bool IsFollowing { get; init; }

    /// <summary>Since when the sender has had a viewer of the player that is ready, or null if it has none.</summary>
    public DateTimeOffset? ReadySince { get; init; }

    /// <summary>Set if a viewer has just been found gone: its last sign of life.</summary>
    public DateTimeOffset? LastSeen { get; init; }
}

/// <summary>Ends a watch. It is answered with <see cref="Unwatched"/> once what that ends is on disk.</summary>
internal sealed record Unwatch
{
    /// <inheritdoc cref="Watch.LastSeen"/>
    public DateTimeOffset? LastSeen { get; init; }
}

internal sealed record Unwatched(EntityId Entity);

/// <summary>An entity's state as it is on disk, without the waiting steps. From one actor, the highest sequence wins.</summary>
internal sealed record View(EntityState State)
{
    public static View Of(EntityState state) => new(state.Waiting.IsEmpty ? state : state with { Waiting = [], DropAt = null });
}

/// <summary>Tells a player's watchers that the player has been erased.</summary>
internal sealed record Erased(EntityId Entity);
