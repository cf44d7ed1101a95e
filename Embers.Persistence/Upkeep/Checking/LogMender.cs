using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// Changes one log inside <see cref="Database.ChangeHistoryAsync"/>. A lost event gives way to one that does nothing, so that the
/// others keep their numbers. Whatever is taken out is first copied to <see cref="SalvageTable"/>.
/// </summary>
internal sealed class LogMender(Database database, DbConnection connection, string log, DateTimeOffset now)
{
    private const string FillerSource = "embers repair";

    /// <summary>How far down the rows from here on are renumbered, to close a long gap.</summary>
    public long Shift { get; set; }

    public static EntityEvent Filler(EntityState before) => new CommandRouted([]) { At = before.At, Source = FillerSource };

    public static bool IsFiller(EntityEvent happened) => happened is CommandRouted { Channels: [], Source: FillerSource };

    /// <summary>An update whose message's opening was lost has all that it takes to open it.</summary>
    public static EntityEvent OpeningFor(MessageUpdated update) =>
        new MessageOpened(update.Id, update.Message, update.ExpiresAt) { At = update.At, Source = update.Source };

    /// <summary>Stores the filler that comes after a state, and gives it.</summary>
    public async Task<EntityEvent> FillAsync(EntityState before)
    {
        // The fence takes no event in the middle of a log, but it does take an empty row.
        var filler = Filler(before);
        await database.InsertAsync(connection, log, before.Sequence + 1, happened: null);
        await OverwriteAsync(before.Sequence + 1, filler);
        return filler;
    }

    public async Task ReplaceAsync(LogRow row, EntityEvent substitute)
    {
        await KeepRowsAsync("ordering = @p2", row.Position);
        await OverwriteAsync(row.Sequence - Shift, substitute);
    }

    public async Task RemoveAsync(LogRow row)
    {
        await KeepRowsAsync("ordering = @p2", row.Position);
        await connection.ExecuteAsync("DELETE FROM embers_journal WHERE ordering = @p0", row.Position);
    }

    /// <summary>Takes out all the log's rows and snapshots.</summary>
    public async Task RemoveAllAsync()
    {
        var isOfLog = database.Indexed("persistence_id = @p0");
        await KeepRowsAsync(isOfLog);
        await connection.ExecuteAsync($"DELETE FROM embers_journal WHERE {isOfLog}", log);
        await RemoveSnapshotsAsync("TRUE");
    }

    public Task RenumberAsync(LogRow row) => Shift == 0 ? Task.CompletedTask : connection.ExecuteAsync(
        "UPDATE embers_journal SET sequence_number = @p1 WHERE ordering = @p0", row.Position, row.Sequence - Shift);

    public async Task StartAtAsync(EntityState start)
    {
        await RemoveSnapshotsAsync("sequence_number <= @p2", start.Sequence);
        await SnapshotWriter.WriteStartAsync(connection, start);
    }

    public Task RemoveSnapshotAsync(long sequence, long at) =>
        RemoveSnapshotsAsync("sequence_number = @p2 AND at = @p3", sequence, at);

    private Task<int> OverwriteAsync(long sequence, EntityEvent happened)
    {
        var row = EncodedEvent.Of(happened);
        return connection.ExecuteAsync(
            $"""
            UPDATE embers_journal SET deleted = FALSE, identifier = {EncodedEvent.SerializerId}, created = @p2, manifest = @p3,
              message = @p4
            WHERE {database.Indexed("persistence_id = @p0 AND sequence_number = @p1")}
            """,
            log,
            sequence,
            row.Created,
            row.Manifest,
            row.Bytes.ToArray());
    }

    private Task<int> KeepRowsAsync(string condition, params object[] values) => connection.ExecuteAsync(
        $"""
        INSERT INTO embers_salvage SELECT @p0, sequence_number, @p1, coalesce(manifest, 'start'), message
        FROM embers_journal WHERE {condition}
        """,
        [log, now.ToUnixTimeMilliseconds(), .. values]);

    private Task<int> RemoveSnapshotsAsync(string condition, params object[] values) => connection.ExecuteAsync(
        $"""
        INSERT INTO embers_salvage SELECT @p0, sequence_number, @p1, 'snapshot', snapshot
        FROM embers_snapshot WHERE persistence_id = @p0 AND {condition};
        DELETE FROM embers_snapshot WHERE persistence_id = @p0 AND {condition}
        """,
        [log, now.ToUnixTimeMilliseconds(), .. values]);
}
