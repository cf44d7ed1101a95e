using System.Data.Common;
using Embers.Persistence;

[assembly: Tables(typeof(SearchTables))]

namespace Embers.Persistence;

/// <summary>
/// The tables that <see cref="SearchIndex"/> derives from the journal.
/// <list type="bullet">
/// <item><c>embers_words</c>: the words of each event that sent text, under the event's position.</item>
/// <item><c>embers_minutes</c>: the positions between which each minute's rows lie.</item>
/// <item><c>embers_audiences</c>: each player and group, with its latest activity.</item>
/// <item><c>embers_presence</c>: each joining and leaving of a group, and each start and end of a play session.</item>
/// </list>
/// </summary>
internal sealed class SearchTables : TableSet
{
    /// <summary>
    /// In <c>embers_presence</c>, sessions are the comings and goings of a group with this name, which none has.
    /// </summary>
    public const string Sessions = "";

    /// <summary>What PostgreSQL's index is of. A query uses the index only if it has this very expression.</summary>
    public const string PostgresWords = "array_to_tsvector(string_to_array(words, ' '))";

    /// <summary>In <c>embers_meta</c>: rises as a prune gives logs new starts.</summary>
    public const string Prunes = "search-prunes";

    /// <summary>In <c>embers_meta</c>: rises with each erase, which leaves words in the index and on open pages.</summary>
    public const string Erasures = "search-erasures";

    public override string Name => "search";

    public override string Create(Dialect dialect)
    {
        var id = dialect.Id;
        var compact = dialect.Compact;
        var words = dialect.HasGinIndex
            ? $"""
              CREATE TABLE embers_words (rowid BIGINT PRIMARY KEY, words TEXT NOT NULL);
              CREATE INDEX embers_words_index ON embers_words USING gin ({PostgresWords});
              """
            : "CREATE VIRTUAL TABLE embers_words USING fts5(words, tokenize = 'ascii', columnsize = 0);";
        return $"""
            {words}
            CREATE TABLE embers_minutes (minute BIGINT PRIMARY KEY, low BIGINT NOT NULL, high BIGINT NOT NULL) {compact};
            CREATE TABLE embers_audiences (
              is_group BIGINT, id {id}, at BIGINT NOT NULL, ordering BIGINT NOT NULL, PRIMARY KEY (is_group, id)) {compact};
            CREATE TABLE embers_presence (
              place {id}, player {id}, at BIGINT, sequence_number BIGINT, is_there BIGINT NOT NULL,
              PRIMARY KEY (place, player, at, sequence_number)) {compact};
            CREATE INDEX embers_presence_by_player ON embers_presence (player, sequence_number);
            """;
    }

    public override async Task ForgetAsync(Database database, DbConnection connection, Removal removal)
    {
        var (log, upTo, cause) = removal;
        if (!database.Dialect.HasGinIndex)
        {
            await SetSecureDeleteAsync(connection, removal.IsForErase);
        }

        await connection.ExecuteAsync($"DELETE FROM embers_words WHERE rowid IN ({removal.Rows(database)})", log.ToString(), upTo);

        // A player's own log goes after their channels', and a scrub that began sooner would miss its words.
        if (cause == RemovalCause.Erased && log.IsPlayer)
        {
            await CountAsync(connection, Erasures);
        }

        if (log.Channel is null && cause != RemovalCause.Pruned)
        {
            await connection.ExecuteAsync(
                "DELETE FROM embers_audiences WHERE is_group = @p0 AND id = @p1", log.IsPlayer ? 0L : 1L, log.Audience.Id);
        }

        if (log.IsPlayer)
        {
            await connection.ExecuteAsync(
                "DELETE FROM embers_presence WHERE player = @p0 AND sequence_number <= @p1", log.Audience.Id, upTo);
        }

        if (cause == RemovalCause.Pruned)
        {
            await CountAsync(connection, Prunes);
        }
    }

    /// <summary>Without it, FTS5 only marks a row's words as gone until its next merge. That is many times as quick.</summary>
    private static Task<int> SetSecureDeleteAsync(DbConnection connection, bool isOn) => connection.ExecuteAsync(
        """
        INSERT INTO embers_words (embers_words, rank)
        SELECT 'secure-delete', @p0 WHERE @p0 IS NOT (SELECT v FROM embers_words_config WHERE k = 'secure-delete')
        """,
        isOn ? 1 : 0);

    private static Task<int> CountAsync(DbConnection connection, string name) => connection.ExecuteAsync(
        """
        INSERT INTO embers_meta VALUES (@p0, '1')
        ON CONFLICT (name) DO UPDATE SET value = CAST(CAST(embers_meta.value AS BIGINT) + 1 AS TEXT)
        """,
        name);
}
