using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// Finds the events in PostgreSQL that a reader of the feed would miss. They are those that no transaction lists, as after a write
/// with triggers off, and those that release 1.1 listed under an era that was over, once a database had been moved away and back.
/// </summary>
internal static class FeedReach
{
    private const string IsInItsEra = "positions[1] <= ALL (SELECT last_before FROM embers_eras WHERE id > era)";

    // A repair fills gaps with 'routed' events, which it does not list. They tell a reader nothing.
    private static readonly string Missed = $"""
        SELECT ordering FROM embers_journal WHERE NOT deleted AND manifest <> 'routed' AND ordering > {Meta.Number(Meta.LastInherited)}
        EXCEPT SELECT unnest(positions) FROM embers_commits WHERE {IsInItsEra}
        """;

    public static async Task<long> CountMissedAsync(Database database, DbConnection connection, CancellationToken cancellationToken)
    {
        if (database.CommitsInOrder || database.Format < 2)
        {
            return 0;
        }

        await using var command = connection.Command($"SELECT count(*) FROM ({Missed}) AS missed");
        command.CommandTimeout = 0;
        return (long)(await command.ExecuteScalarAsync(cancellationToken))!;
    }

    /// <summary>Lists them in a new era, where every reader finds them next.</summary>
    public static Task RelistAsync(Database database) => database.ChangeHistoryAsync(async connection =>
    {
        await connection.ExecuteAsync("SET LOCAL statement_timeout = 0");
        await connection.ExecuteAsync($"DELETE FROM embers_commits WHERE NOT {IsInItsEra}");
        await using var command = connection.Command($"""
            WITH begun AS (
              INSERT INTO embers_eras
              SELECT coalesce(max(id), 0) + 1, (SELECT max(ordering) FROM embers_journal), NULL FROM embers_eras RETURNING id)
            INSERT INTO embers_commits
            SELECT id, ordering / 500, array_agg(ordering ORDER BY ordering) FROM begun, ({Missed}) AS missed GROUP BY 1, 2
            """);
        command.CommandTimeout = 0;
        return await command.ExecuteNonQueryAsync();
    });
}
