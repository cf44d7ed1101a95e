using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// The tables in SQLite. An index by log would cost every commit a page for each log in it. So <c>embers_journal</c> has none,
/// and <c>embers_index</c> stands in for it, trailing by a bounded number of rows while the writer is busy.
/// </summary>
internal static class SqliteSchema
{
    /// <summary>
    /// The position up to which <c>embers_index</c> is complete. It never falls, so no position is given twice.
    /// </summary>
    public const string Indexed = "(SELECT position FROM embers_indexed)";

    public const string LastPosition = $"max({Indexed}, coalesce((SELECT max(ordering) FROM embers_journal), 0))";

    public const string CountIndexFaults = $"""
        SELECT (SELECT count(*) FROM embers_journal j WHERE ordering <= {Indexed} AND NOT EXISTS (
            SELECT 1 FROM embers_index i
            WHERE (i.persistence_id, i.sequence_number, i.ordering) = (j.persistence_id, j.sequence_number, j.ordering)))
          + abs((SELECT count(*) FROM embers_index WHERE ordering <= {Indexed})
            - (SELECT count(*) FROM embers_journal WHERE ordering <= {Indexed}))
        """;

    private const string Identity = "INTEGER PRIMARY KEY";

    /// <summary>Takes a database from a format, or from 0 if it is empty, to a later one. It is called in a transaction.</summary>
    public static void Upgrade(DbConnection connection, int format, int to = Schema.Format)
    {
        if (format < 1)
        {
            connection.Execute(Schema.Format1(Identity, Dialect.Sqlite));
        }

        if (format < 2 && to >= 2)
        {
            Schema.AddFormat2(connection);
            AddIndexTable(connection);
            DropUniqueKey(connection);
        }

        if (format < 3 && to >= 3)
        {
            connection.Execute($"""
                DROP TRIGGER IF EXISTS embers_older_release;
                CREATE TRIGGER embers_older_release BEFORE UPDATE ON embers_meta WHEN {Schema.IsTouchOfOlderRelease} BEGIN
                  SELECT RAISE(ABORT, '{Schema.OlderRelease}');
                END;
                """);
            Schema.AddFormat3(connection);
        }

        TableSet.CreateMissing(connection, Dialect.Sqlite, to);
    }

    public static void CompleteIndex(DbConnection connection) => connection.Execute($"""
        INSERT OR IGNORE INTO embers_index
          SELECT persistence_id, sequence_number, ordering FROM embers_journal WHERE ordering > {Indexed} ORDER BY 1, 2;
        UPDATE embers_indexed SET position = {LastPosition}, changes = changes + 1 WHERE position < {LastPosition};
        """);

    public static void StartEra(DbConnection connection) => connection.Execute($"""
        INSERT INTO embers_eras (id, last_before)
        SELECT max(coalesce(max(id), 0) + 1, CAST(unixepoch('subsec') * 1000000 AS INTEGER)), {LastPosition} FROM embers_eras
        """);

    // The count of changes tells the writer that what it remembers of the logs' ends may be stale.
    private static void AddIndexTable(DbConnection connection) => connection.Execute($"""
        CREATE TABLE embers_index (
          persistence_id TEXT NOT NULL,
          sequence_number BIGINT NOT NULL,
          ordering BIGINT NOT NULL,
          PRIMARY KEY (persistence_id, sequence_number)) WITHOUT ROWID;
        INSERT INTO embers_index SELECT persistence_id, sequence_number, ordering FROM embers_journal ORDER BY 1, 2;
        CREATE TABLE embers_indexed (position BIGINT NOT NULL, changes BIGINT NOT NULL);
        INSERT INTO embers_indexed SELECT coalesce(max(ordering), 0), 0 FROM embers_journal;
        CREATE TRIGGER embers_deleted AFTER DELETE ON embers_journal BEGIN
          DELETE FROM embers_index WHERE persistence_id = old.persistence_id AND sequence_number = old.sequence_number;
          UPDATE embers_indexed SET changes = changes + 1;
        END;
        CREATE TRIGGER embers_renumbered AFTER UPDATE OF persistence_id, sequence_number ON embers_journal BEGIN
          DELETE FROM embers_index WHERE persistence_id = old.persistence_id AND sequence_number = old.sequence_number;
          INSERT INTO embers_index VALUES (new.persistence_id, new.sequence_number, new.ordering);
          UPDATE embers_indexed SET changes = changes + 1;
        END;
        """);

    // SQLite drops a constraint only by copying the table, which would double the file. An index with a name is stored just as
    // the constraint's own is, so the schema is reworded to say that, and the index is then dropped in the usual way.
    private static void DropUniqueKey(DbConnection connection)
    {
        var version = (long)connection.Scalar("PRAGMA schema_version")!;
        connection.Execute(FormattableString.Invariant($"""
            PRAGMA writable_schema = ON;
            UPDATE sqlite_schema SET sql = 'CREATE TABLE embers_journal ({Schema.JournalColumns(Identity, Dialect.Sqlite)})'
              WHERE name = 'embers_journal';
            UPDATE sqlite_schema
              SET name = 'embers_key', sql = 'CREATE UNIQUE INDEX embers_key ON embers_journal (persistence_id, sequence_number)'
              WHERE name = 'sqlite_autoindex_embers_journal_1';
            PRAGMA schema_version = {version + 1};
            PRAGMA writable_schema = RESET;
            DROP INDEX embers_key;
            """));
    }
}
