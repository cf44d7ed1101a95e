using System.Data.Common;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Reads the committed rows of all logs after a cursor: each row once, and each log in order. It keeps nothing between calls, so
/// any node takes any cursor, also after a restart, a failover or the restore of a copy of the same database.
/// </summary>
internal sealed class JournalTail(Database database)
{
    /// <summary>A batch ends early once its rows hold this much.</summary>
    public const int MostBytes = 4 << 20;

    /// <summary>How often to look for what other processes have written.</summary>
    public TimeSpan PollEvery { get; init; } = TimeSpan.FromMilliseconds(100);

    /// <summary>Set for a reader who is one of many that may be waiting.</summary>
    public SharedReads? Shared { get; init; }

    /// <summary>Whether to read on from what is left when rows after the cursor have been pruned.</summary>
    public bool SkipsPruned { get; init; }

    /// <summary>
    /// If set, a batch may leave out a row that a later one of its log follows, unless the row has one of these manifests.
    /// </summary>
    public IReadOnlyList<string>? KeepLastRowPerLogAnd { get; init; }

    /// <summary>The cursor before the oldest row that is kept, or the oldest that was written in format 2.</summary>
    public Task<TailCursor> StartAsync(bool withFormat1, CancellationToken cancellationToken) => InOneViewAsync(
        (_, bounds) => Task.FromResult(bounds.CursorAfter(withFormat1 ? 0 : bounds.LastOfFormat1)),
        cancellationToken);

    /// <summary>The cursor after everything that is committed.</summary>
    public Task<TailCursor> NowAsync(CancellationToken cancellationToken) => InOneViewAsync(
        (connection, bounds) => database.CommitsInOrder
            ? Task.FromResult(bounds.CursorAfter(bounds.Last))
            : PostgresTail.NowAsync(connection, bounds),
        cancellationToken);

    /// <summary>Up to <paramref name="limit"/> rows, at once.</summary>
    /// <exception cref="CursorPrunedException">Rows after the cursor are gone.</exception>
    public Task<TailBatch> ReadAsync(TailCursor after, int limit, CancellationToken cancellationToken) => InOneViewAsync(
        async (connection, bounds) =>
        {
            var cursor = await CheckAsync(connection, bounds, after);
            if (cursor.NextTransaction is null && (cursor.Position < bounds.LastInOrder || database.CommitsInOrder))
            {
                return await ReadInOrderAsync(connection, bounds, cursor, limit);
            }

            return await PostgresTail.ReadAsync(connection, bounds, cursor, limit);
        },
        cancellationToken);

    /// <summary>The same, but if there is no row yet it waits up to <paramref name="wait"/> for one.</summary>
    public async Task<TailBatch> ReadAsync(TailCursor after, int limit, TimeSpan wait, CancellationToken cancellationToken)
    {
        var started = database.Timers.GetTimestamp();
        while (true)
        {
            var committed = database.Activity.NextCommit;
            var left = wait - database.Timers.GetElapsedTime(started);
            var reading = left > TimeSpan.Zero && Shared is not null
                ? Shared.ReadAsync(committed, after, limit, () => ReadAsync(after, limit, CancellationToken.None))
                : ReadAsync(after, limit, cancellationToken);
            var batch = await reading.WaitAsync(cancellationToken);
            if (batch.Rows.Count > 0 || (batch.IsAtEnd && left <= TimeSpan.Zero))
            {
                return batch;
            }

            after = batch.Next;
            if (batch.IsAtEnd)
            {
                var mustPoll = !database.IsOnlyWriter && PollEvery < left;
                await committed.WaitAsync(mustPoll ? PollEvery : left, database.Timers, cancellationToken)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                cancellationToken.ThrowIfCancellationRequested();
            }
        }
    }

    private async Task<TailBatch> ReadInOrderAsync(DbConnection connection, TailBounds bounds, TailCursor cursor, int limit)
    {
        const string InRange = "FROM embers_journal WHERE ordering > @p0 AND ordering <= @p1 AND NOT deleted";
        var end = bounds.LastInOrder;
        var wanted = "";
        if (KeepLastRowPerLogAnd is { } manifests)
        {
            var lastInLimit = $"SELECT ordering {InRange} ORDER BY 1 LIMIT 1 OFFSET @p2";
            end = await connection.ScalarAsync(lastInLimit, cursor.Position, end, limit - 1) as long? ?? end;
            wanted = $"""
                AND (manifest IN ('{string.Join("', '", manifests)}')
                  OR ordering IN (SELECT max(ordering) {InRange} GROUP BY persistence_id))
                """;
        }

        await using var command = connection.Command(
            $"SELECT {TailRow.Columns} {InRange} {wanted} ORDER BY ordering LIMIT @p2", cursor.Position, end, limit);
        await using var reader = await command.ExecuteReaderAsync();
        List<TailRow> rows = [];
        var count = 0;
        var bytes = 0;
        var last = cursor.Position;
        while (bytes < MostBytes && await reader.ReadAsync())
        {
            count++;
            last = reader.GetInt64(0);
            if (TailRow.Read(reader) is { } row)
            {
                rows.Add(row);
                bytes += row.Bytes.Length;
            }
        }

        var isWhole = count < limit && bytes < MostBytes;
        var isAtEnd = isWhole && end == bounds.LastInOrder && database.CommitsInOrder;
        return new TailBatch(rows, cursor.After(isWhole ? end : last), isAtEnd, index => cursor.After(rows[index].Position));
    }

    /// <summary>Gives the cursor as it stands in today's database, which may have lost rows that the reader has seen.</summary>
    private async Task<TailCursor> CheckAsync(DbConnection connection, TailBounds bounds, TailCursor cursor)
    {
        if (cursor.LogId != bounds.LogId || (cursor.NextTransaction is not null && database.CommitsInOrder))
        {
            throw new CursorPrunedException("That cursor is of another log, or of one that this log was restored from.");
        }

        if (cursor.Era != bounds.Era && database.CommitsInOrder)
        {
            // The newest era stands in if the reader's own was lost, and the clock has gone back since.
            var kept = await connection.ScalarAsync(
                "SELECT last_before FROM embers_eras WHERE id > @p0 OR id = @p1 ORDER BY id LIMIT 1", cursor.Era, bounds.Era);
            var last = kept as long? ?? bounds.Last;
            cursor = new TailCursor(cursor.LogId, bounds.Era, Math.Min(cursor.Position, last), Math.Min(cursor.Passed, last));
        }

        return cursor.Passed >= bounds.LastPruned || SkipsPruned
            ? cursor
            : throw new CursorPrunedException("Events after that cursor have been pruned. Read on without one, or from 'now'.");
    }

    private async Task<T> InOneViewAsync<T>(Func<DbConnection, TailBounds, Task<T>> read, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (database.Format < 2)
        {
            throw new EmbersException($"{database.Name} is in format 1. Start a server on it first, to upgrade it.");
        }

        await using var connection = await database.ConnectAsync(cancellationToken);
        await using var transaction = await database.BeginReadingAsync(connection, cancellationToken);
        return await read(connection, await TailBounds.ReadAsync(database, connection));
    }
}
