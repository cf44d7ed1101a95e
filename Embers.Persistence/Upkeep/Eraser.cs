using System.Data.Common;

namespace Embers.Persistence;

/// <summary>Removes logs whole. Only the entity that writes a log may ask for this, or it would write on into the gap.</summary>
internal static class Eraser
{
    /// <summary>Every channel of an audience that has ever written.</summary>
    public static async Task<List<string>> ChannelsAsync(Database database, EntityId audience)
    {
        await using var connection = await database.ConnectAsync(CancellationToken.None);

        // '0' is the character after '/'.
        await using var command = connection.Command(
            "SELECT DISTINCT persistence_id FROM embers_journal WHERE persistence_id > @p0 AND persistence_id < @p1",
            $"{audience}/",
            $"{audience}0");
        await using var row = await command.ExecuteReaderAsync();
        List<string> channels = [];
        while (await row.ReadAsync())
        {
            channels.Add(EntityId.Parse(row.GetString(0)).Channel!);
        }

        return channels;
    }

    public static Task DeleteAsync(Database database, EntityId entity) =>
        database.ChangeHistoryAsync(async connection =>
        {
            var rows = await connection.ExecuteAsync("DELETE FROM embers_journal WHERE persistence_id = @p0", entity.ToString());
            await connection.ExecuteAsync("DELETE FROM embers_snapshot WHERE persistence_id = @p0", entity.ToString());
            return rows > 0
                ? await connection.ExecuteAsync("INSERT INTO embers_meta VALUES ('unscrubbed', '') ON CONFLICT DO NOTHING")
                : 0;
        });

    /// <summary>
    /// Rids the files of what was deleted. The mark that asks for it outlives a crash, and spares a retry the work.
    /// </summary>
    public static Task ScrubAsync(Database database) => database.InTurnAsync(connection =>
    {
        if (IsMarked(connection))
        {
            database.Compact(connection);
            connection.Execute("DELETE FROM embers_meta WHERE name = 'unscrubbed'");
        }

        return Task.FromResult(true);
    });

    private static bool IsMarked(DbConnection connection) =>
        connection.Scalar("SELECT 1 FROM embers_meta WHERE name = 'unscrubbed'") is not null;
}
