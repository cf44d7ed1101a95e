namespace Embers.Actors;

/// <summary>What the nodes that watch an entity say, together, of its player's viewers.</summary>
/// <param name="HasViewer">Whether any viewer is attached.</param>
/// <param name="ReadySince">Since when the longest of the viewers that are ready has been, or null if none is.</param>
internal readonly record struct Presence(bool HasViewer, DateTimeOffset? ReadySince)
{
    /// <summary>Set if a viewer has just been found gone: its last sign of life.</summary>
    public DateTimeOffset? LastSeen { get; init; }

    /// <summary>Whether the news comes from a node that was watching before the entity moved or failed.</summary>
    public bool IsReturning { get; init; }
}
