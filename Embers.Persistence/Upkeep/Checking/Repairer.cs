namespace Embers.Persistence;

/// <summary>
/// Mends what a <see cref="Verifier"/> has found, one log to a transaction, so that it is safe to stop. The database must be open
/// for writing, which shows that no server is running on it.
/// </summary>
internal sealed class Repairer(Database database, DateTimeOffset now)
{
    /// <summary>Makes the index by log anew. Of rows that have the same number in one log, the first is kept.</summary>
    public Task RebuildIndexAsync() => database.ChangeHistoryAsync(connection => connection.ExecuteAsync(
        """
        CREATE TEMP TABLE doubles AS SELECT ordering FROM embers_journal
          EXCEPT SELECT min(ordering) FROM embers_journal GROUP BY persistence_id, sequence_number;
        INSERT INTO embers_salvage SELECT persistence_id, sequence_number, @p0, coalesce(manifest, 'start'), message
          FROM embers_journal WHERE ordering IN doubles;
        DELETE FROM embers_journal WHERE ordering IN doubles;
        DROP TABLE doubles;
        DELETE FROM embers_index;
        INSERT INTO embers_index SELECT persistence_id, sequence_number, ordering FROM embers_journal ORDER BY 1, 2;
        """,
        now.ToUnixTimeMilliseconds()));

    public async Task MendAsync(string log, CancellationToken cancellationToken)
    {
        var end = await database.ChangeHistoryAsync<EntityState?>(async connection =>
        {
            var mender = new LogMender(database, connection, log, now);
            if (EntityId.TryParse(log) is { } entity)
            {
                return await new LogCheck(database, connection, entity, _ => { }, mender).RunAsync(() => { }, cancellationToken);
            }

            await mender.RemoveAllAsync();
            return null;
        });
        if (end is null)
        {
            return;
        }

        if (Retimer.IsAhead(end.At, now))
        {
            await Retimer.MoveToAsync(database, end.Id, now);
        }

        // A damaged log was not woken when something fell due.
        await database.WriteAsync(async connection =>
        {
            await Deadlines.SetAsync(connection, new Deadline(end.Id, WakeReason.Due, now.ToUnixTimeMilliseconds()));
            return true;
        });
    }
}
