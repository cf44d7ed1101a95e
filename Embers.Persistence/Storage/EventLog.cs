using System.Runtime.CompilerServices;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>Reads the log. A waking entity and a replay read it in the same way.</summary>
internal sealed class EventLog(Database database) : IEventSource, IDisposable
{
    private const int PageRows = 128;
    private const int PageBytes = 4 << 20;
    private const string PrunedBefore = "SELECT CAST(value AS BIGINT) FROM embers_meta WHERE name = 'pruned-before'";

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
        await using var command = connection.Command(PrunedBefore);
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

                yield return sequence == ++after
                    ? new StoredEvent(entity, sequence, Decode(entity, sequence, bytes))
                    : throw new EmbersException($"Event {after} of {entity} is missing from the log.");
            }
        }
    }

    /// <summary>The number of the last event that the entity has written, or 0.</summary>
    public async Task<long> LastSequenceAsync(string persistenceId, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            "SELECT max(sequence_number) FROM embers_journal WHERE persistence_id = @p0",
            persistenceId);
        return await command.ExecuteScalarAsync(cancellationToken) as long? ?? 0;
    }

    public void Dispose() => Database.Dispose();

    private static EntityEvent Decode(EntityId entity, long sequence, byte[] bytes)
    {
        try
        {
            return EventFormat.Decode(bytes);
        }
        catch (InvalidDataException e)
        {
            throw new EmbersException($"Event {sequence} of {entity} cannot be read: {e.Message}.", e);
        }
    }

    private static EntityState DecodeSnapshot(EntityId entity, long sequence, byte[] bytes)
    {
        try
        {
            return SnapshotFormat.Decode(entity, bytes);
        }
        catch (InvalidDataException e)
        {
            throw new EmbersException($"The snapshot of {entity} at event {sequence} cannot be read: {e.Message}.", e);
        }
    }

    private async Task<(EntityState State, DateTimeOffset? PrunedBefore)> ReadSnapshotAsync(
        EntityId entity, DateTimeOffset at, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            $"""
            SELECT ({PrunedBefore}), sequence_number, snapshot FROM (SELECT 1) AS one LEFT JOIN (
              SELECT sequence_number, snapshot FROM embers_snapshot WHERE persistence_id = @p0 AND at <= @p1
              ORDER BY at DESC, sequence_number DESC LIMIT 1) AS newest ON TRUE
            """,
            entity.ToString(),
            at.ToUnixTimeMilliseconds());
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        await row.ReadAsync(cancellationToken);
        return (
            row[1] is long sequence ? DecodeSnapshot(entity, sequence, row[2] as byte[] ?? []) : new EntityState(entity),
            row[0] is long before ? ValueFormat.Instant(before) : null);
    }

    /// <summary>The snapshot that stands for the pruned events of a log, or the empty state if it has lost none.</summary>
    private async Task<EntityState> PrunedStateAsync(EntityId entity, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            """
            SELECT sequence_number, snapshot FROM embers_snapshot s JOIN embers_journal j USING (persistence_id, sequence_number)
            WHERE persistence_id = @p0 AND j.deleted ORDER BY 1 DESC LIMIT 1
            """,
            entity.ToString());
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        return await row.ReadAsync(cancellationToken)
            ? DecodeSnapshot(entity, row.GetInt64(0), (byte[])row[1])
            : new EntityState(entity);
    }

    // No connection is held between pages, so a slow reader holds up no writer. A pruned row has no bytes.
    private async Task<(List<(long Sequence, byte[]? Bytes)> Rows, bool More)> ReadPageAsync(
        EntityId entity, long after, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            """
            SELECT sequence_number, message, deleted FROM embers_journal WHERE persistence_id = @p0 AND sequence_number > @p1
            ORDER BY sequence_number LIMIT @p2
            """,
            entity.ToString(),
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
