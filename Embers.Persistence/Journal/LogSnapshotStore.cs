using Akka.Persistence;
using Akka.Persistence.Snapshot;

namespace Embers.Persistence;

/// <summary>Keeps snapshots under the log's own instants, not the wall clock's, so that a seek can start from one.</summary>
internal sealed class LogSnapshotStore : SnapshotStore
{
    private readonly LogExtension.Attached _attached = LogExtension.Of(Context.System);

    protected override async Task<SelectedSnapshot?> LoadAsync(
        string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
    {
        var latest = new DateTimeOffset(criteria.MaxTimeStamp, TimeSpan.Zero);
        var state = await _attached.Log.StartingStateAsync(EntityId.Parse(persistenceId), latest, cancellationToken);
        return state.Sequence == 0
            ? null
            : new SelectedSnapshot(new SnapshotMetadata(persistenceId, state.Sequence, state.At.UtcDateTime), state);
    }

    protected override Task SaveAsync(SnapshotMetadata metadata, object snapshot, CancellationToken cancellationToken)
    {
        _attached.Snapshots.Add((EntityState)snapshot);
        return Task.CompletedTask;
    }

    protected override Task DeleteAsync(SnapshotMetadata metadata, CancellationToken cancellationToken) => throw NeverDeletes();

    protected override Task DeleteAsync(
        string persistenceId,
        SnapshotSelectionCriteria criteria,
        CancellationToken cancellationToken) =>
        throw NeverDeletes();

    private static NotSupportedException NeverDeletes() => new("Entities keep their snapshots, since replay seeks by them.");
}
