using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// Builds the text index again after an erase, beside readers and writers. PostgreSQL's index keeps a word for ever, even once its
/// last row is vacuumed away. SQLite's keeps the start of each word that once began one of its pages.
/// </summary>
internal sealed class IndexScrubber(Database database)
{
    private const string ScrubbedAt = "search-erasures-scrubbed";
    private const string LastStart = "search-scrub-started";
    private const int SecondsBetweenScrubs = 600;
    private const int LongestScrubSeconds = 3600;
    private const int PagesPerSlice = 32;

    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BetweenSlices = TimeSpan.FromMilliseconds(20);

    public async Task RunAsync(Action<Exception> onFailure, CancellationToken stop)
    {
        var isFailing = false;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await ScrubIfDueAsync(stop);
                isFailing = false;
            }
            catch (Exception e)
            {
                if (!isFailing && !stop.IsCancellationRequested)
                {
                    onFailure(e);
                }

                isFailing = true;
            }

            await Task.Delay(LookEvery, database.Timers, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task ReindexAsync(DbConnection connection, CancellationToken stop)
    {
        // A scrub that was cut short leaves one of the first two behind.
        string[] statements =
        [
            "DROP INDEX CONCURRENTLY IF EXISTS embers_words_index_ccnew",
            "DROP INDEX CONCURRENTLY IF EXISTS embers_words_index_ccold",
            "REINDEX INDEX CONCURRENTLY embers_words_index",
        ];
        foreach (var statement in statements)
        {
            await using var command = connection.Command(statement);
            command.CommandTimeout = LongestScrubSeconds;
            await command.ExecuteNonQueryAsync(stop);
        }
    }

    private async Task ScrubIfDueAsync(CancellationToken stop)
    {
        await using var connection = await database.ConnectAsync(stop);
        var erasures = await connection.ScalarAsync($"SELECT {Meta.Number(SearchTables.Erasures)}") as long? ?? 0;
        var scrubbed = await connection.ScalarAsync($"SELECT {Meta.Number(ScrubbedAt)}") as long? ?? 0;
        if (erasures <= scrubbed || !await TryClaimAsync())
        {
            return;
        }

        await (database.Dialect.HasGinIndex ? ReindexAsync(connection, stop) : MergeAsync(stop));
        await database.WriteAsync(async writing =>
        {
            await Meta.RaiseAsync(writing, ScrubbedAt, erasures);
            return true;
        });
    }

    /// <summary>One node claims the work, and a run of erases shares a scrub.</summary>
    private async Task<bool> TryClaimAsync()
    {
        var isIdle = database.Dialect.HasGinIndex
            ? "NOT EXISTS (SELECT FROM pg_stat_progress_create_index WHERE relid = 'embers_words'::regclass)"
            : "TRUE";
        var claimed = await database.WriteAsync(connection => connection.ExecuteAsync(
            $"""
            INSERT INTO embers_meta VALUES (@p0, CAST(@p1 AS TEXT)) ON CONFLICT (name) DO UPDATE SET value = excluded.value
            WHERE abs(@p1 - CAST(embers_meta.value AS BIGINT)) >= {SecondsBetweenScrubs} AND {isIdle}
            """,
            LastStart,
            database.Timers.GetUtcNow().ToUnixTimeSeconds()));
        return claimed > 0;
    }

    /// <summary>Merges all of FTS5's segments into a new one. It would leave a lone segment as it is, so a row makes a second.</summary>
    private async Task MergeAsync(CancellationToken stop)
    {
        await database.WriteAsync(connection => connection.ExecuteAsync("REPLACE INTO embers_words (rowid, words) VALUES (-1, 'x')"));

        // A negative number of pages starts the merge of everything, and a positive one goes on with it.
        for (var pages = -PagesPerSlice; await MergeSliceAsync(pages); pages = PagesPerSlice)
        {
            await Task.Delay(BetweenSlices, database.Timers, stop);
        }

        await database.WriteAsync(connection =>
        {
            Meta.Set(connection, Meta.Unscrubbed, 1);
            return connection.ExecuteAsync("DELETE FROM embers_words WHERE rowid = -1");
        });
        await database.ScrubAsync();
    }

    /// <summary>False if there was nothing left to merge.</summary>
    private Task<bool> MergeSliceAsync(int pages) => database.WriteAsync(async connection =>
    {
        var before = (long)connection.Scalar("SELECT total_changes()")!;
        await connection.ExecuteAsync("INSERT INTO embers_words (embers_words, rank) VALUES ('merge', @p0)", pages);
        return (long)connection.Scalar("SELECT total_changes()")! - before >= 2;
    });
}
