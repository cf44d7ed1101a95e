using System.Data.Common;
using System.Runtime.CompilerServices;

namespace Embers.Persistence;

/// <summary>Reads the log. A waking entity and a replay read it in the same way.</summary>
internal sealed class EventLog(Database database) : IEventSource, IDisposable
{
    private const int PageRows = 128;
    private const int PageBytes = 4 << 20;

    private static readonly string PrunedBefore = Meta.Number(Meta.PrunedBefore);

    public Database Database { get; } = database;

    /// <inheritdoc cref="Database.OpenForReading"/>
    public static EventLog OpenForReading(string dataDirectory, string? postgres = null) =>
        new(Database.OpenForReading(dataDirectory, postgres));

    /// <inheritdoc/>
    /// <exception cref="PrunedException">The instant is before what the log still holds.</exception>
    public async Task<EntityState> SnapshotAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken) =>
        await ReadSnapshotAsync(entity, at, cancellationToken) is var (state, prunedBefore) && at < prunedBefore
            ? throw new PrunedException(prunedBefore.Value)
            : state;

    /// <summary>
    /// The newest stored state from no later than an instant or, if that is pruned, the one that the log starts at.
    /// </summary>
    public async Task<EntityState> StartingStateAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken)
    {
        var (state, prunedBefore) = await ReadSnapshotAsync(entity, at, cancellationToken);
        return state.Sequence == 0 && at < prunedBefore ? await PrunedStateAsync(entity, cancellationToken) : state;
    }

    /// <summary>The first instant that can be replayed, or null if the log has never been pruned.</summary>
    public async Task<DateTimeOffset?> PrunedBeforeAsync(CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command($"SELECT {PrunedBefore}");
        return await command.ExecuteScalarAsync(cancellationToken) is long instant ? ValueFormat.Instant(instant) : null;
    }

    public async IAsyncEnumerable<StoredEvent> ReadAsync(
        EntityId entity, long after, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (var more = true; more;)
        {
            (var page, more) = await ReadPageAsync(entity, after, cancellationToken);
            foreach (var (sequence, bytes) in page)
            {
                if (bytes is null)
                {
                    throw new PrunedException(await PrunedBeforeAsync(cancellationToken) ?? default);
                }

                after++;
                yield return sequence == after
                    ? new StoredEvent(entity, sequence, Decode(entity, sequence, bytes))
                    : throw new DamagedLogException(entity, $"Event {after} of {entity} is missing from the log.");
            }
        }
    }

    /// <summary>The number of the last event that the entity has written, or 0.</summary>
    public async Task<long> LastSequenceAsync(string persistenceId, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        return await LastSequenceAsync(Database, connection, persistenceId, cancellationToken);
    }

    /// <inheritdoc cref="LastSequenceAsync(string, CancellationToken)"/>
    public static async Task<long> LastSequenceAsync(
        Database database, DbConnection connection, string log, CancellationToken cancellationToken)
    {
        await using var command = connection.Command(
            $"SELECT sequence_number FROM {database.RowsOf(log)} ORDER BY 1 DESC LIMIT 1", log);
        return await command.ExecuteScalarAsync(cancellationToken) as long? ?? 0;
    }

    /// <summary>Whether a prune or an erase has moved the start of a log beyond a sequence number.</summary>
    public async Task<bool> StartsAfterAsync(EntityId entity, long sequence) =>
        (await ReadSnapshotAsync(entity, DateTimeOffset.UnixEpoch, CancellationToken.None)).State.Sequence > sequence;

    public void Dispose() => Database.Dispose();

    /// <exception cref="DamagedLogException">The bytes are not an event.</exception>
    public static EntityEvent Decode(EntityId entity, long sequence, byte[] bytes)
    {
        try
        {
            return EventFormat.Decode(bytes);
        }
        catch (InvalidDataException e)
        {
            throw new DamagedLogException(entity, $"Event {sequence} of {entity} cannot be read: {e.Message}.");
        }
    }

    /// <summary>The state in a snapshot, or null if its bytes are damaged.</summary>
    public static EntityState? DecodeSnapshot(EntityId entity, long sequence, byte[] bytes)
    {
        try
        {
            var state = SnapshotFormat.Decode(entity, bytes);
            return state.Sequence == sequence ? state : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    // A damaged snapshot is passed over, since an older one and the events after that give the same state.
    private async Task<(EntityState State, DateTimeOffset? PrunedBefore)> ReadSnapshotAsync(
        EntityId entity, DateTimeOffset at, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        var below = long.MaxValue;
        while (true)
        {
            await using var command = connection.Command(
                $"""
                SELECT {PrunedBefore}, sequence_number, snapshot FROM (SELECT 1) AS one LEFT JOIN (
                  SELECT sequence_number, snapshot FROM embers_snapshot
                  WHERE persistence_id = @p0 AND at <= @p1 AND sequence_number < @p2
                  ORDER BY at DESC, sequence_number DESC LIMIT 1) AS newest ON TRUE
                """,
                entity.ToString(),
                Math.Max(0, at.ToUnixTimeMilliseconds()),
                below);
            await using var row = await command.ExecuteReaderAsync(cancellationToken);
            await row.ReadAsync(cancellationToken);
            DateTimeOffset? prunedBefore = row[0] is long before ? ValueFormat.Instant(before) : null;
            if (row[1] is not long sequence)
            {
                return (new EntityState(entity), prunedBefore);
            }

            if (DecodeSnapshot(entity, sequence, row[2] as byte[] ?? []) is { } state)
            {
                return (state, prunedBefore);
            }

            below = sequence;
        }
    }

    /// <summary>The snapshot that stands for the pruned events of a log, or the empty state if it has lost none.</summary>
    private async Task<EntityState> PrunedStateAsync(EntityId entity, CancellationToken cancellationToken)
    {
        var log = entity.ToString();
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            $"""
            SELECT sequence_number, snapshot FROM embers_snapshot s WHERE persistence_id = @p0
            AND EXISTS (SELECT 1 FROM {Database.RowsOf(log)} WHERE log.sequence_number = s.sequence_number AND deleted)
            ORDER BY 1 DESC LIMIT 1
            """,
            log);
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        var start = await row.ReadAsync(cancellationToken)
            ? DecodeSnapshot(entity, row.GetInt64(0), row[1] as byte[] ?? [])
            : null;
        return start ?? new EntityState(entity);
    }

    // No connection is held between pages, so a slow reader holds up no writer. A pruned row has no bytes.
    private async Task<(List<(long Sequence, byte[]? Bytes)> Rows, bool More)> ReadPageAsync(
        EntityId entity, long after, CancellationToken cancellationToken)
    {
        var log = entity.ToString();
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            $"""
            SELECT sequence_number, message, deleted FROM {Database.RowsOf(log)} WHERE sequence_number > @p1
            ORDER BY 1 LIMIT @p2
            """,
            log,
            after,
            PageRows);
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        var rows = new List<(long, byte[]?)>();
        var size = 0;
        while (size < PageBytes && await row.ReadAsync(cancellationToken))
        {
            var bytes = row[1] as byte[] ?? [];
            rows.Add((row.GetInt64(0), row.GetBoolean(2) ? null : bytes));
            size += bytes.Length;
        }

        return (rows, rows.Count == PageRows || size >= PageBytes);
    }
}
