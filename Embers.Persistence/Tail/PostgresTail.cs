using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// Reads rows by the transactions that wrote them, lowest id first. A transaction that has not ended when a reader passes it
/// stays in that reader's cursor, so it is neither missed nor waited for. Each log is still read in order: the transaction of its
/// next write begins only after that of its last has committed.
/// </summary>
internal static class PostgresTail
{
    private const string Running = "SELECT pg_snapshot_xip(pg_current_snapshot())::text::bigint";

    // A standby does not list the transactions that are running, so there a reader stops at the oldest that may be.
    private const string IsSafe = """
        (NOT pg_is_in_recovery() OR era < (SELECT max(id) FROM embers_eras)
         OR xact < pg_snapshot_xmin(pg_current_snapshot())::text::bigint)
        """;

    public static async Task<TailCursor> NowAsync(DbConnection connection, TailBounds bounds)
    {
        var last = await connection.ScalarAsync($"SELECT max(xact) FROM embers_commits WHERE era = @p0 AND {IsSafe}", bounds.Era);
        var next = (last as long? ?? -1) + 1;
        var running = await connection.ListAsync(row => row.GetInt64(0), Running);
        return bounds.CursorAfter(bounds.Last) with
        {
            Position = 0,
            NextTransaction = next,
            Open = [.. running.Where(id => id < next).Order().Select(id => new OpenTransaction(id, 0))],
        };
    }

    public static async Task<TailBatch> ReadAsync(DbConnection connection, TailBounds bounds, TailCursor cursor, int limit)
    {
        if (cursor.NextTransaction is null)
        {
            cursor = cursor with { Era = 0, Position = 0, NextTransaction = 0 };
        }
        else if (cursor.Era > bounds.Era && await HasEraBegunAsync(connection))
        {
            // The reader's era was lost in a failover, to a server whose clock is behind.
            cursor = cursor with { Era = bounds.Era, NextTransaction = 0, Open = [] };
        }

        var commits = await CommitsAsync(connection, cursor, limit);
        if (commits.Count == 0)
        {
            return new TailBatch([], cursor, IsAtEnd: true, _ => cursor);
        }

        var running = await connection.ListAsync(row => row.GetInt64(0), Running);
        var places = PlacesIn(commits, cursor).Take(limit).ToList();
        var (rows, rowPlaces, reached) = await RowsAsync(connection, places);
        var isAtEnd = reached == places.Count - 1 && places.Count < limit;
        return new TailBatch(rows, After(reached), isAtEnd, row => After(rowPlaces[row]));

        TailCursor After(int place) => place < 0 ? cursor : Advance(cursor, places[place], running, bounds.LastPruned);
    }

    private static async Task<bool> HasEraBegunAsync(DbConnection connection) =>
        await connection.ScalarAsync($"SELECT 1 FROM embers_eras WHERE {PostgresSchema.IsCurrentEra}") is not null;

    /// <summary>
    /// The transactions that have rows for the reader, as far as it takes to have <paramref name="limit"/> rows.
    /// </summary>
    private static Task<List<Commit>> CommitsAsync(DbConnection connection, TailCursor cursor, int limit) => connection.ListAsync(
        row => new Commit(row.GetInt64(0), row.GetInt64(1), (long[])row[2], row[3] as long? ?? 0),
        $"""
        SELECT era, xact, positions, (SELECT last_before FROM embers_eras WHERE id = era) FROM (
          SELECT *, sum(cardinality(positions)) OVER (ORDER BY era, xact) - cardinality(positions) AS earlier FROM (
            (SELECT * FROM embers_commits WHERE era = @p0 AND xact = ANY(@p2) AND {IsSafe})
            UNION ALL
            (SELECT * FROM embers_commits WHERE (era, xact) >= (@p0, @p1) AND {IsSafe} ORDER BY era, xact LIMIT @p3)) AS unread
          ) AS counted
        WHERE earlier < @p4 ORDER BY era, xact
        """,
        cursor.Era,
        cursor.NextTransaction!,
        cursor.Open.Select(open => open.Id).ToArray(),
        limit,
        limit + cursor.Open.Sum(open => (long)open.RowsRead));

    private static IEnumerable<Place> PlacesIn(List<Commit> commits, TailCursor cursor)
    {
        foreach (var era in commits.GroupBy(commit => commit.Era))
        {
            var highest = 0L;
            foreach (var commit in era)
            {
                var read = era.Key == cursor.Era ? cursor.Open.FirstOrDefault(open => open.Id == commit.Id).RowsRead : 0;
                for (var index = read; index < commit.Positions.Length; index++)
                {
                    highest = Math.Max(highest, commit.Positions[index]);
                    yield return new Place(commit, index, highest);
                }
            }
        }
    }

    /// <summary>The rows that are still there, the place of each, and the last place that was looked at.</summary>
    private static async Task<(List<TailRow> Rows, List<int> Places, int Reached)> RowsAsync(
        DbConnection connection, List<Place> places)
    {
        await using var command = connection.Command(
            $"""
            SELECT {TailRow.Columns}, place FROM unnest(@p0) WITH ORDINALITY AS wanted(at, place),
              LATERAL (SELECT * FROM embers_journal WHERE ordering = at AND NOT deleted LIMIT 1) AS found ORDER BY place
            """,
            [places.Select(place => place.Position).ToArray()]);
        await using var reader = await command.ExecuteReaderAsync();
        List<TailRow> rows = [];
        List<int> rowPlaces = [];
        var bytes = 0;
        while (bytes < JournalTail.MostBytes && await reader.ReadAsync())
        {
            if (TailRow.Read(reader) is { } row)
            {
                rows.Add(row);
                rowPlaces.Add((int)reader.GetInt64(5) - 1);
                bytes += row.Bytes.Length;
            }
        }

        return (rows, rowPlaces, bytes < JournalTail.MostBytes ? places.Count - 1 : rowPlaces[^1]);
    }

    private static TailCursor Advance(TailCursor cursor, Place reached, List<long> running, long lastPruned)
    {
        var (commit, index, highest) = reached;
        if (commit.Era != cursor.Era)
        {
            // The reader has all that is left of earlier eras, and the positions that it saw beyond those may be used again.
            var passed = Math.Max(commit.LastBeforeEra, Math.Min(cursor.Passed, lastPruned));
            cursor = new TailCursor(cursor.LogId, commit.Era, 0, passed) { NextTransaction = 0 };
        }

        var from = cursor.NextTransaction!.Value;
        var open = cursor.Open
            .Where(each => each.Id > commit.Id || (each.Id < commit.Id && each.RowsRead == 0 && running.Contains(each.Id)))
            .Concat(running.Where(id => id >= from && id < commit.Id).Select(id => new OpenTransaction(id, 0)));
        if (index + 1 < commit.Positions.Length)
        {
            open = open.Append(new OpenTransaction(commit.Id, index + 1));
        }

        return cursor with
        {
            Passed = Math.Max(cursor.Passed, highest),
            NextTransaction = Math.Max(from, commit.Id + 1),
            Open = [.. open.OrderBy(each => each.Id)],
        };
    }

    private sealed record Commit(long Era, long Id, long[] Positions, long LastBeforeEra);

    /// <summary>A row of a transaction, and the highest position in its era of the rows up to it in this batch.</summary>
    private readonly record struct Place(Commit Commit, int Index, long Highest)
    {
        public long Position => Commit.Positions[Index];
    }
}
