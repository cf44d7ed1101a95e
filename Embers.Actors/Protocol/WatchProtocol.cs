using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

// What audiences and the nodes that watch them say to each other. In a cluster these cross between nodes.

/// <summary>Asks for one <see cref="View"/>.</summary>
internal sealed record GetView(Audience To) : EngineRequest(To);

/// <summary>
/// Asks for a <see cref="View"/> now and after each write. An audience that is watched stays awake. The node sends it again from
/// time to time, and whenever the player's viewers change.
/// </summary>
/// <param name="To">The player or group.</param>
/// <param name="Seen">The version of the node's last view, if it was watching before the audience moved or failed.</param>
internal sealed record Watch(Audience To, long? Seen) : EngineRequest(To)
{
    /// <summary>The player's viewers on that node.</summary>
    public Presence Presence { get; init; }
}

/// <summary>Says how a player's viewer draws the screen. It is answered with a <see cref="Reply"/>.</summary>
/// <param name="To">The player.</param>
/// <param name="Packet">The details, as <see cref="DetailsCodec"/> writes them.</param>
internal sealed record DescribeViewer(Audience To, byte[] Packet) : EngineRequest(To);

/// <summary>Ends a watch. It is answered with <see cref="Unwatched"/> once the end of the session is on disk.</summary>
/// <param name="To">The player or group.</param>
/// <param name="LastSeen">The last sign of life of a viewer that did not say goodbye.</param>
internal sealed record Unwatch(Audience To, DateTimeOffset? LastSeen) : EngineRequest(To);

internal sealed record Unwatched(Audience Audience);

/// <summary>Asks a node to find out whether a player's viewer is still there. The node answers with a <see cref="Watch"/>.</summary>
internal sealed record CheckViewer(Audience Player, DateTimeOffset At);

/// <summary>What an audience shows, as it is on disk. From one actor, the highest version is the newest.</summary>
/// <param name="States">The audience's state, and then those of its channels that show something, without waiting steps.</param>
/// <param name="Version">A count of the actor's changes.</param>
internal sealed record View(EntityState[] States, long Version)
{
    public Audience Audience => States[0].Id.Audience;
}

/// <summary>Tells a player's watchers that the player has been erased.</summary>
internal sealed record Erased(Audience Player);

/// <summary>What is known of a player's viewers.</summary>
/// <param name="HasViewer">Whether any viewer is attached.</param>
/// <param name="ReadySince">When the viewer that has been ready for longest became ready, or null if none is.</param>
internal readonly record struct Presence(bool HasViewer, DateTimeOffset? ReadySince)
{
    /// <summary>
    /// Up to when that viewer is known to have been there. For a viewer in the game's own process it is the last of all instants.
    /// </summary>
    public DateTimeOffset? SeenUntil { get; init; }

    /// <summary>Set if a viewer has just been found silent or gone: its last sign of life.</summary>
    public DateTimeOffset? LastSeen { get; init; }
}
