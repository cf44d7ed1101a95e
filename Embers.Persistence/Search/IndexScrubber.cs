namespace Embers.Persistence;

/// <summary>
/// PostgreSQL's text index keeps a word for ever, even once its last row is vacuumed away. So the index is built again after an
/// erase, which holds up no reader or writer.
/// </summary>
internal sealed class IndexScrubber(Database database)
{
    private const string ScrubbedAt = "search-erasures-scrubbed";
    private const string LastStart = "search-scrub-started";
    private const int SecondsBetweenScrubs = 600;
    private const int LongestScrubSeconds = 3600;

    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(2);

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

    private async Task ScrubIfDueAsync(CancellationToken stop)
    {
        await using var connection = await database.ConnectAsync(stop);
        var erasures = await connection.ScalarAsync($"SELECT {Meta.Number(SearchTables.Erasures)}") as long? ?? 0;
        var scrubbed = await connection.ScalarAsync($"SELECT {Meta.Number(ScrubbedAt)}") as long? ?? 0;
        if (erasures <= scrubbed)
        {
            return;
        }

        // One node claims the work, and a run of erases shares a scrub.
        var claimed = await connection.ExecuteAsync(
            $"""
            INSERT INTO embers_meta VALUES (@p0, extract(epoch FROM now())::bigint::text)
            ON CONFLICT (name) DO UPDATE SET value = excluded.value
            WHERE abs(excluded.value::bigint - embers_meta.value::bigint) >= {SecondsBetweenScrubs}
              AND NOT EXISTS (SELECT FROM pg_stat_progress_create_index WHERE relid = 'embers_words'::regclass)
            """,
            LastStart);
        if (claimed == 0)
        {
            return;
        }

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

        await Meta.RaiseAsync(connection, ScrubbedAt, erasures);
    }
}
