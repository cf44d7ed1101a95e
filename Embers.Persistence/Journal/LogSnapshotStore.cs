using Akka.Persistence;
using Akka.Persistence.Snapshot;

namespace Embers.Persistence;

/// <summary>Keeps snapshots under the log's own instants, not the wall clock's, so that a seek can start from one.</summary>
internal sealed class LogSnapshotStore : SnapshotStore
{
    private readonly LogExtension.Attached _attached = LogExtension.Of(Context.System);

    /// <summary>Gives a <see cref="WakingPoint"/> from no later than the criteria's end, with digests back to their start.</summary>
    protected override async Task<SelectedSnapshot?> LoadAsync(
        string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
    {
        var latest = new DateTimeOffset(criteria.MaxTimeStamp, TimeSpan.Zero);
        var keysSince = new DateTimeOffset(criteria.MinTimestamp!.Value, TimeSpan.Zero);
        var start = await FindAsync(EntityId.Parse(persistenceId), latest, keysSince, cancellationToken);
        return start.State.Sequence == 0
            ? null
            : new SelectedSnapshot(new SnapshotMetadata(persistenceId, start.State.Sequence, start.State.At.UtcDateTime), start);
    }

    protected override Task SaveAsync(SnapshotMetadata metadata, object snapshot, CancellationToken cancellationToken)
    {
        _attached.Snapshots.Add((SavedState)snapshot);
        return Task.CompletedTask;
    }

    protected override Task DeleteAsync(SnapshotMetadata metadata, CancellationToken cancellationToken) => throw NeverDeletes();

    protected override Task DeleteAsync(
        string persistenceId,
        SnapshotSelectionCriteria criteria,
        CancellationToken cancellationToken) =>
        throw NeverDeletes();

    private static NotSupportedException NeverDeletes() => new("Entities keep their snapshots, since replay seeks by them.");

    /// <summary>If a snapshot or its digest is lost, the actor starts from before the keys that count, and reads every event.</summary>
    private async Task<WakingPoint> FindAsync(EntityId entity, DateTimeOffset latest, DateTimeOffset keysSince, CancellationToken token)
    {
        var newest = await _attached.Log.StartingStateAsync(entity, latest, token);
        if (newest.At <= keysSince)
        {
            return new WakingPoint(newest, []);
        }

        var settled = await _attached.Log.StartingStateAsync(entity, keysSince, token);
        var digests = await DigestsAsync(settled, newest, token);
        return digests is null
            ? new WakingPoint(settled, [])
            : new WakingPoint(newest with { PrunedKeys = settled.PrunedKeys, KeptKeys = settled.KeptKeys }, digests);
    }

    /// <summary>Digests that cover each event between two states once, or null if there is a gap.</summary>
    private async Task<List<KeyDigest>?> DigestsAsync(EntityState from, EntityState to, CancellationToken token)
    {
        await using var connection = await _attached.Log.Database.ConnectAsync(token);
        var stored = await connection.ListAsync(
            row => SnapshotFormat.DecodeDigest(row.GetInt64(0), row[1] as byte[] ?? []),
            """
            SELECT sequence_number, snapshot FROM embers_snapshot
            WHERE persistence_id = @p0 AND at >= @p1 AND sequence_number > @p2 AND sequence_number <= @p3 ORDER BY at, sequence_number
            """,
            from.Id.ToString(),
            from.At.ToUnixTimeMilliseconds(),
            from.Sequence,
            to.Sequence);
        List<KeyDigest> digests = [];
        var covered = from.Sequence;
        foreach (var digest in stored)
        {
            if (digest?.After <= covered && digest.UpTo > covered)
            {
                digests.Add(digest with { After = covered });
                covered = digest.UpTo;
            }
        }

        return covered == to.Sequence ? digests : null;
    }
}
