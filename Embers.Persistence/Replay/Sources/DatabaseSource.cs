using System.Runtime.CompilerServices;

namespace Embers.Persistence;

/// <summary>Replay from SQLite or PostgreSQL. It only reads, and holds no connection between pages.</summary>
internal sealed class DatabaseSource(EventLog log, bool ownsLog) : IReplaySource
{
    private const int PageRows = 512;

    // A step that waits for a sign of life from its viewer is written seconds after it ended, behind later endings in other channels.
    private static readonly TimeSpan LateEndings = TimeSpan.FromSeconds(30);

    public IPackSource Packs { get; } = new StoredPacks(log.Database);

    public TimeProvider Timers => log.Database.Timers;

    public Task<EntityState> SnapshotAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken) =>
        log.SnapshotAsync(entity, at, cancellationToken);

    public IAsyncEnumerable<StoredEvent> ReadAsync(EntityId entity, long after, CancellationToken cancellationToken) =>
        log.ReadAsync(entity, after, cancellationToken);

    public async Task<LogExtent> ExtentAsync(CancellationToken cancellationToken) =>
        await log.PrunedBeforeAsync(cancellationToken) is { } pruned ? new LogExtent(pruned) : LogExtent.Whole;

    public async IAsyncEnumerable<StoredEvent> LandmarksAsync(
        EntityId entity, long after, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        List<(long Sequence, byte[] Bytes)> page;
        do
        {
            page = await ReadLandmarksAsync(entity, after, cancellationToken);
            foreach (var (sequence, bytes) in page)
            {
                after = sequence;
                yield return new StoredEvent(entity, sequence, EventLog.Decode(entity, sequence, bytes));
            }
        }
        while (page.Count == PageRows);
    }

    public async Task<TimeRange?> SpanWithNoEndingAsync(EntityId entity, string id, CancellationToken cancellationToken)
    {
        await using var connection = await log.Database.ConnectAsync(cancellationToken);
        if (!new Ledger().ExistsIn(connection))
        {
            return null;
        }

        var name = entity.ToString();
        var reach = await Ledger.ReachAsync(connection, entity);
        var lastInLedger = await connection.ListAsync(
            row => EventLog.Decode(entity, row.GetInt64(0), row[1] as byte[] ?? []),
            $"""
            SELECT sequence_number, message FROM {log.Database.RowsOf(name)}
            WHERE ordering <= @p1 AND NOT deleted ORDER BY 1 DESC LIMIT 1
            """,
            name,
            reach);
        var ending = await Endings.FindAsync(connection, entity with { Channel = null }, id);
        return lastInLedger is [var last] ? new TimeRange(ending?.Event.At + LateEndings ?? DateTimeOffset.UnixEpoch, last.At) : null;
    }

    public void Dispose()
    {
        if (ownsLog)
        {
            log.Dispose();
        }
    }

    private async Task<List<(long, byte[])>> ReadLandmarksAsync(EntityId entity, long after, CancellationToken cancellationToken)
    {
        await using var connection = await log.Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            $"""
            SELECT sequence_number, message FROM embers_journal
            WHERE persistence_id = @p0 AND sequence_number > @p1 AND manifest IN ({Landmarks.Manifests})
            ORDER BY sequence_number LIMIT @p2
            """,
            entity.ToString(),
            after,
            PageRows);
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        var rows = new List<(long, byte[])>();
        while (await row.ReadAsync(cancellationToken))
        {
            rows.Add((row.GetInt64(0), row[1] as byte[] ?? []));
        }

        return rows;
    }
}
