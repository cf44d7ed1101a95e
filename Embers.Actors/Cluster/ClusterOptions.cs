namespace Embers.Actors;

/// <summary>Where a process stands in a cluster. TLS and the cluster's name are settings under <c>embers.cluster</c>.</summary>
/// <param name="Address">Where the others reach this process, as <c>HOST:PORT</c>.</param>
/// <param name="Seeds">Nodes to join through. A game server needs one; nodes find each other in the database.</param>
public sealed record ClusterOptions(string Address, params IReadOnlyList<string> Seeds)
{
    /// <summary>
    /// Hyperion tolerates no change to a type, so any change to a protocol type or to the number of shards raises this.
    /// </summary>
    internal int Protocol { get; init; } = 3;
}
