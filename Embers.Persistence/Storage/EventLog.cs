using System.Runtime.CompilerServices;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>Reads the log. A waking entity and a replay read it in the same way.</summary>
internal sealed class EventLog(Database database) : IEventSource, IDisposable
{
    private const int PageRows = 128;
    private const int PageBytes = 4 << 20;

    public Database Database { get; } = database;

    /// <inheritdoc cref="Database.OpenForReading"/>
    public static EventLog OpenForReading(string dataDirectory, string? postgres = null) =>
        new(Database.OpenForReading(dataDirectory, postgres));

    public async Task<EntityState> SnapshotAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            """
            SELECT sequence_number, snapshot FROM embers_snapshot WHERE persistence_id = @p0 AND at <= @p1
            ORDER BY at DESC, sequence_number DESC LIMIT 1
            """,
            entity.ToString(),
            at.ToUnixTimeMilliseconds());
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        if (!await row.ReadAsync(cancellationToken))
        {
            return new EntityState(entity);
        }

        try
        {
            return SnapshotFormat.Decode(entity, (byte[])row[1]);
        }
        catch (InvalidDataException e)
        {
            throw new EmbersException($"The snapshot of {entity} at event {row.GetInt64(0)} cannot be read: {e.Message}.", e);
        }
    }

    public async IAsyncEnumerable<StoredEvent> ReadAsync(
        EntityId entity, long after, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (var more = true; more;)
        {
            (var page, more) = await ReadPageAsync(entity, after, cancellationToken);
            foreach (var (sequence, bytes) in page)
            {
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
        await using var command = connection.Command("SELECT max(sequence_number) FROM embers_journal WHERE persistence_id = @p0", persistenceId);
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

    // No connection is held between pages, so a slow reader holds up no writer.
    private async Task<(List<(long Sequence, byte[] Bytes)> Rows, bool More)> ReadPageAsync(
        EntityId entity, long after, CancellationToken cancellationToken)
    {
        await using var connection = await Database.ConnectAsync(cancellationToken);
        await using var command = connection.Command(
            """
            SELECT sequence_number, message FROM embers_journal WHERE persistence_id = @p0 AND sequence_number > @p1
            ORDER BY sequence_number LIMIT @p2
            """,
            entity.ToString(),
            after,
            PageRows);
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        var (rows, size) = (new List<(long, byte[])>(), 0);
        while (size < PageBytes && await row.ReadAsync(cancellationToken))
        {
            var bytes = row[1] as byte[] ?? [];
            rows.Add((row.GetInt64(0), bytes));
            size += bytes.Length;
        }

        return (rows, rows.Count == PageRows || size >= PageBytes);
    }
}
