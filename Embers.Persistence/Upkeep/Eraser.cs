using System.Data.Common;

namespace Embers.Persistence;

/// <summary>Removes logs whole. Only the audience of a log may ask for this, or it would write on into the gap.</summary>
internal static class Eraser
{
    private const int RowsPerSlice = 100;

    private static readonly TimeSpan BetweenSlices = TimeSpan.FromMilliseconds(5);

    /// <summary>Every channel of an audience that has ever written.</summary>
    public static async Task<List<string>> ChannelsAsync(Database database, EntityId audience)
    {
        await using var connection = await database.ConnectAsync(CancellationToken.None);

        // '0' is the character after '/'.
        const string IsChannel = "persistence_id > @p0 AND persistence_id < @p1";
        return await connection.ListAsync(
            row => EntityId.Parse(row.GetString(0)).Channel!,
            $"""
            SELECT persistence_id FROM {database.LogIndex} WHERE {IsChannel}
            UNION SELECT persistence_id FROM embers_journal WHERE {database.Unindexed} AND {IsChannel}
            """,
            $"{audience}/",
            $"{audience}0");
    }

    /// <summary>
    /// Replaces a log, damaged or not, by a marker, in one transaction. Numbering goes on: the marker is the event after
    /// <paramref name="start"/>, which is the state that the log starts at, and must hold nothing that is to be erased.
    /// </summary>
    /// <exception cref="FencedException">The log has events after <paramref name="start"/>.</exception>
    public static async Task EraseAsync(Database database, EntityState start, EntityEvent marker)
    {
        var log = start.Id.ToString();
        await ForgetInSlicesAsync(database, start.Id);
        await database.ChangeHistoryAsync(async connection =>
        {
            var last = await EventLog.LastSequenceAsync(database, connection, log, CancellationToken.None);
            if (last > start.Sequence)
            {
                throw new FencedException(log, start.Sequence + 1, last);
            }

            if (last < start.Sequence)
            {
                // The log has lost its end. The marker needs a row to follow, which then goes with the rest.
                await database.InsertAsync(connection, log, start.Sequence, happened: null);
            }

            await database.InsertAsync(connection, log, start.Sequence + 1, EncodedEvent.Of(marker));
            await RemoveAsync(database, connection, start.Id, start.Sequence);
            if (start.Sequence > 0)
            {
                await SnapshotWriter.WriteStartAsync(connection, start);
            }

            return true;
        });
        database.Activity.Committed(events: 1);
    }

    /// <summary>Removes a log and leaves nothing, not even its name. If it is used again, its numbers start at 1.</summary>
    public static async Task DeleteAsync(Database database, EntityId entity)
    {
        await ForgetInSlicesAsync(database, entity);
        await database.ChangeHistoryAsync(async connection =>
        {
            await RemoveAsync(database, connection, entity, long.MaxValue);
            return true;
        });
    }

    /// <summary>
    /// Deletes most of what was derived from a long log, in short transactions. Taking its words out of the search index is nearly
    /// all the work of an erase, and on SQLite senders wait for each transaction.
    /// </summary>
    private static async Task ForgetInSlicesAsync(Database database, EntityId entity)
    {
        var log = entity.ToString();
        var after = 0L;
        while (await EndOfSliceAsync() is long upTo)
        {
            var slice = new Removal(entity, upTo, RemovalCause.Pruned) { After = after, IsForErase = true };
            await database.ChangeHistoryAsync(async connection =>
            {
                await TableSet.ForgetInAllAsync(database, connection, slice);
                return true;
            });
            await Task.Delay(BetweenSlices, database.Timers);
            after = upTo;
        }

        async Task<object?> EndOfSliceAsync()
        {
            await using var connection = await database.ConnectAsync(CancellationToken.None);
            return await connection.ScalarAsync(
                $"SELECT sequence_number FROM {database.RowsOf(log)} WHERE sequence_number > @p1 ORDER BY 1 LIMIT 1 OFFSET @p2",
                log,
                after,
                RowsPerSlice);
        }
    }

    private static async Task RemoveAsync(Database database, DbConnection connection, EntityId entity, long upTo)
    {
        var log = entity.ToString();
        await TableSet.ForgetInAllAsync(database, connection, new Removal(entity, upTo, RemovalCause.Erased));
        var rows = await connection.ExecuteAsync(
            $"DELETE FROM embers_journal WHERE {database.Indexed("persistence_id = @p0 AND sequence_number <= @p1")}", log, upTo);
        await connection.ExecuteAsync("DELETE FROM embers_snapshot WHERE persistence_id = @p0", log);
        if (rows > 0)
        {
            Meta.Set(connection, Meta.Unscrubbed, 1);
        }
    }
}
