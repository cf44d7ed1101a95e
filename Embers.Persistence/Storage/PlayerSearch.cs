namespace Embers.Persistence;

/// <summary>
/// Finds players by hopping along the journal's index from one log to the next, so the number of events does not matter.
/// </summary>
internal static class PlayerSearch
{
    private const string Prefix = "player/";
    private const int MostHops = 20_000;

    /// <summary>Players whose id starts with the text or, among the first several thousand, holds it in any case.</summary>
    public static async Task<(List<string> Ids, bool More)> FindAsync(
        Database database,
        string text,
        int most,
        CancellationToken stop)
    {
        var starting = await LogsAsync(database, Prefix + text, 40 * most, stop);
        var all = text.Length == 0 ? starting : await LogsAsync(database, Prefix, MostHops, stop);
        List<string> ids =
        [
            .. starting.Concat(all).Select(log => EntityId.Parse(log).Audience.Id).Distinct()
                .Where(id => id.Contains(text, StringComparison.OrdinalIgnoreCase)).Take(most + 1),
        ];
        return ([.. ids.Take(most)], ids.Count > most || all.Count == MostHops);
    }

    private static async Task<List<string>> LogsAsync(Database database, string from, int most, CancellationToken stop)
    {
        await using var connection = await database.ConnectAsync(stop);
        await using var command = connection.Command(
            $"""
            WITH RECURSIVE logs(id) AS (
                SELECT min(persistence_id) FROM {database.LogIndex} WHERE persistence_id >= @p0
                UNION ALL
                SELECT (SELECT min(persistence_id) FROM {database.LogIndex} WHERE persistence_id > id) FROM logs WHERE id IS NOT NULL)
            SELECT id FROM logs LIMIT @p1
            """,
            from,
            most);
        await using var row = await command.ExecuteReaderAsync(stop);
        List<string> logs = [];
        while (await row.ReadAsync(stop) && row[0] is string log && log.StartsWith(Prefix, StringComparison.Ordinal))
        {
            logs.Add(log);
        }

        return logs;
    }
}
