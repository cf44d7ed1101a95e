using System.Data.Common;
using System.Security.Cryptography;
using System.Text;

namespace Embers.Persistence;

/// <summary>
/// A token carries its player's generation, which is 0 until their tokens are first ended. Ending them raises it, and a token of
/// a lower one is refused. No clock is involved, so nodes need not agree on the time.
/// </summary>
internal sealed class TokenGenerations(Database database)
{
    /// <summary>How a player is named in the table, since the row outlives an erase.</summary>
    public static string HashOf(string player) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(player)), 0, 16);

    /// <summary>
    /// Ends a player's tokens inside a transaction. Generations rise across all players, in the order of commits.
    /// </summary>
    public static async Task EndAsync(Database database, DbConnection connection, string player)
    {
        await connection.ExecuteAsync(database.Dialect.LockTable("embers_token_generations"));
        await connection.ExecuteAsync(
            """
            INSERT INTO embers_token_generations
            VALUES (@p0, (SELECT coalesce(max(generation), 0) + 1 FROM embers_token_generations))
            ON CONFLICT (player_hash) DO UPDATE SET generation = excluded.generation
            """,
            HashOf(player));
    }

    public Task EndAsync(string player) => database.WriteAsync(async connection =>
    {
        await EndAsync(database, connection, player);
        return true;
    });

    public async Task<long> OfAsync(string player, CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        var generation = await connection.ScalarAsync(
            "SELECT generation FROM embers_token_generations WHERE player_hash = @p0", HashOf(player));
        return generation as long? ?? 0;
    }

    /// <summary>The endings with a generation above this one, by <see cref="HashOf"/>.</summary>
    public async Task<Dictionary<string, long>> AfterAsync(long generation, CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        var endings = await connection.ListAsync(
            row => KeyValuePair.Create(row.GetString(0), row.GetInt64(1)),
            "SELECT player_hash, generation FROM embers_token_generations WHERE generation > @p0",
            generation);
        return new Dictionary<string, long>(endings);
    }
}
