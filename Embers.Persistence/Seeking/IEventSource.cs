namespace Embers.Persistence;

/// <summary>Where replay reads from: a database or an exported file.</summary>
internal interface IEventSource
{
    /// <summary>The newest stored state from no later than <paramref name="at"/>, or else the empty one.</summary>
    Task<EntityState> SnapshotAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken);

    /// <summary>
    /// The events numbered above <paramref name="after"/>, in order. One that cannot be read throws when it is reached.
    /// </summary>
    IAsyncEnumerable<StoredEvent> ReadAsync(EntityId entity, long after, CancellationToken cancellationToken);
}
