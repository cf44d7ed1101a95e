using Akka.Persistence;
using Npgsql;

namespace Embers.Persistence;

/// <summary>
/// Commits a batch to PostgreSQL through the plugin. The fence there refuses a whole statement, so this then finds the writes
/// that do not follow their logs, and sends the others again.
/// </summary>
internal sealed class PluginWriter(Database database, Func<List<AtomicWrite>, Task> write)
{
    private const int MostAttempts = 4;

    public async Task CommitAsync(List<PendingWrite> batch)
    {
        for (var attempt = 1; batch.Count > 0; attempt++)
        {
            try
            {
                await write([.. batch.SelectMany(each => each.Stored).Select(ForPlugin)]);
                return;
            }
            catch (Exception e) when (attempt < MostAttempts && IsRefusedByFence(e))
            {
                await RefuseStraysAsync(batch);
                batch = batch.FindAll(each => each.Failure is null);
            }
        }
    }

    private static bool IsRefusedByFence(Exception e) => e.GetBaseException() is PostgresException
    {
        SqlState: PostgresSchema.OutOfSequence or PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.DeadlockDetected,
    };

    // The plugin stores all that it is given in one transaction. A row's instant is its event's, and not the wall clock's.
    private static AtomicWrite ForPlugin(IPersistentRepresentation row) =>
        new(row.WithTimestamp(((EntityEvent)row.Payload).At.UtcTicks));

    private async Task RefuseStraysAsync(List<PendingWrite> batch)
    {
        await using var connection = new NpgsqlConnection(database.WriterConnectionString);
        await connection.OpenAsync();
        var ends = await connection.ListAsync(
            row => (Log: row.GetString(0), Last: row.GetInt64(1)),
            """
            SELECT log, coalesce((SELECT max(sequence_number) FROM embers_journal WHERE persistence_id = log COLLATE "C"), 0)
            FROM unnest(@p0) AS log
            """,
            [batch.SelectMany(each => each.Starts, (_, start) => start.Log).Distinct().ToArray()]);
        var lastOf = ends.ToDictionary();
        foreach (var row in batch.Where(pending => pending.Follows(log => lastOf[log])).SelectMany(pending => pending.Stored))
        {
            lastOf[row.PersistenceId] = row.SequenceNr;
        }
    }
}
