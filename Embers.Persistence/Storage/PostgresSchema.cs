using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// The tables in PostgreSQL. The fence is a trigger, so that it holds for every writer, whatever its release. The same trigger
/// lists each transaction's rows in <c>embers_commits</c>, by which a reader finds those that commit out of order.
/// </summary>
internal static class PostgresSchema
{
    /// <summary>
    /// A writer's <c>application_name</c> is this and its id. Unlike other settings, pgbouncer passes it on, though it may add a
    /// space and the client's address. Format 2's writers have another prefix, by which the fence refuses them.
    /// </summary>
    public const string WriterPrefix = "embers-3-writer-";

    /// <summary>The error of a write that does not follow its log. It is of the class of a unique key's.</summary>
    public const string OutOfSequence = "23E01";

    /// <summary>Writers share this advisory lock until they commit. Whoever removes a log's last row takes it alone.</summary>
    public const string RemovalLock = "(x'656D62657274'::bigint)";

    /// <summary>A process that freezes, or is cut off, in mid-transaction holds its locks no longer than this.</summary>
    public const string LimitIdling = "set_config('idle_in_transaction_session_timeout', '8s', true)";

    /// <summary>
    /// Selects the era of the server that is running, if it has written. A database that has been moved to another server and back
    /// has an older era of this very server, which is over.
    /// </summary>
    public const string IsCurrentEra =
        "server = extract(epoch FROM pg_postmaster_start_time())::text AND id = (SELECT max(id) FROM embers_eras)";

    /// <summary>Logical replication copies rows and no sequences, so on a subscriber the positions would start again at 1.</summary>
    public static readonly string RaisePositions = $"""
        SELECT setval(positions, last) FROM (
          SELECT pg_get_serial_sequence('embers_journal', 'ordering') AS positions,
            greatest(max(ordering), {Meta.Number(Meta.LastPruned)}) AS last FROM embers_journal) AS journal
        WHERE CASE WHEN has_sequence_privilege(positions, 'UPDATE') AND has_sequence_privilege(positions, 'SELECT')
          THEN last > coalesce(pg_sequence_last_value(positions::regclass), 0) END
        """;

    /// <summary>Takes a database from a format, or from 0 if it is empty, to the newest. It is called in a transaction.</summary>
    public static void Upgrade(DbConnection connection, int format)
    {
        if (format < 1)
        {
            connection.Execute(Schema.Format1("BIGINT GENERATED ALWAYS AS IDENTITY", Dialect.Postgres));
        }

        if (format < 3)
        {
            // The locks wait for the writes, prunes and erases of an older release that are under way, in the order that those
            // take them.
            connection.Execute("SET LOCAL statement_timeout = 0; LOCK embers_meta, embers_journal IN EXCLUSIVE MODE");
        }

        if (format < 2)
        {
            AddFormat2(connection);
        }

        if (format < 3)
        {
            AddFence(connection);
            Schema.AddFormat3(connection);
        }

        TableSet.CreateMissing(connection, Dialect.Postgres);
        if (format < 3)
        {
            // A table that is published for logical replication takes no DELETE unless its rows can be told apart. The planner's
            // statistics would keep samples of erased text.
            connection.Execute("""
                ALTER TABLE embers_journal REPLICA IDENTITY USING INDEX embers_positions, ALTER message SET STATISTICS 0;
                ALTER TABLE embers_snapshot ALTER snapshot SET STATISTICS 0;
                ALTER TABLE embers_kept ALTER event SET STATISTICS 0;
                ALTER TABLE embers_words ALTER words SET STATISTICS 0;
                ALTER INDEX embers_words_index ALTER 1 SET STATISTICS 0;
                ALTER TABLE embers_tags REPLICA IDENTITY FULL;
                ALTER TABLE embers_salvage REPLICA IDENTITY FULL, ALTER bytes SET STATISTICS 0;
                """);
        }
    }

    private static void AddFormat2(DbConnection connection)
    {
        connection.Execute("""
            CREATE UNIQUE INDEX embers_positions ON embers_journal (ordering);
            CREATE TABLE embers_commits (era BIGINT, xact BIGINT, positions BIGINT[] NOT NULL, PRIMARY KEY (era, xact));
            CREATE TABLE embers_members (
              id TEXT PRIMARY KEY, cluster TEXT NOT NULL, address TEXT, process TEXT NOT NULL,
              since TIMESTAMPTZ NOT NULL, seen TIMESTAMPTZ NOT NULL);
            """);
        Schema.AddFormat2(connection);
        Meta.Set(connection, Meta.LastInherited, Schema.LastPosition(connection));
    }

    // A plan is kept for the life of a connection, so one that was made while the journal was small must still go straight to
    // the end of a log in its index. Left to itself, the planner reads the whole log and sorts it.
    private static void AddFence(DbConnection connection)
    {
        connection.Execute("DROP FUNCTION IF EXISTS embers_fence, embers_older_release CASCADE");
        connection.Execute($"""
            CREATE FUNCTION embers_fence() RETURNS trigger LANGUAGE plpgsql
              SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off SET jit = off AS $$
            DECLARE
              writer TEXT := split_part(current_setting('application_name'), ' ', 1);
              started TEXT := extract(epoch FROM pg_postmaster_start_time());
              this_era BIGINT;
              stray TEXT;
            BEGIN
              IF NOT EXISTS (SELECT FROM written WHERE NOT deleted) THEN
                RETURN NULL;
              END IF;
              IF NOT starts_with(writer, '{WriterPrefix}') THEN
                RAISE '{Schema.OlderRelease}';
              END IF;
              IF NOT EXISTS (SELECT FROM embers_members WHERE id = substr(writer, length('{WriterPrefix}') + 1)) THEN
                RAISE 'This server is not a member of the cluster that has the database.';
              END IF;

              PERFORM pg_advisory_xact_lock_shared({RemovalLock}), {LimitIdling};
              SELECT persistence_id INTO stray FROM (
                SELECT persistence_id, min(sequence_number) AS low, max(sequence_number) AS high, count(*) AS events
                FROM written GROUP BY 1) AS w
              WHERE events <> high - low + 1 OR low - 1 <> coalesce((
                SELECT sequence_number FROM embers_journal j
                WHERE j.persistence_id = w.persistence_id AND sequence_number NOT BETWEEN low AND high
                ORDER BY 1 DESC LIMIT 1), 0);
              IF FOUND THEN
                RAISE 'A write to % does not follow its last stored event.', stray USING ERRCODE = '{OutOfSequence}';
              END IF;

              SELECT id INTO this_era FROM embers_eras WHERE {IsCurrentEra};
              IF NOT FOUND THEN
                UPDATE embers_eras SET server = NULL WHERE server = started AND id < (SELECT max(id) FROM embers_eras);
                INSERT INTO embers_eras
                SELECT greatest(max(id) + 1, extract(epoch FROM clock_timestamp()) * 1000000),
                  greatest(0, {Meta.Number(Meta.LastPruned)}, (
                    SELECT max(ordering) FROM embers_journal WHERE ordering < (SELECT min(ordering) FROM written))),
                  started
                FROM embers_eras ON CONFLICT DO NOTHING;
                SELECT id INTO STRICT this_era FROM embers_eras WHERE server = started;
              END IF;

              INSERT INTO embers_commits
              SELECT this_era, pg_current_xact_id()::text::bigint, array_agg(ordering ORDER BY ordering) FROM written
              ON CONFLICT (era, xact) DO UPDATE SET positions = embers_commits.positions || excluded.positions;
              {Schema.LowerPrunedBefore("written")};
              RETURN NULL;
            END $$
            """);
        connection.Execute($"""
            CREATE TRIGGER embers_fence AFTER INSERT ON embers_journal REFERENCING NEW TABLE AS written
              FOR EACH STATEMENT EXECUTE FUNCTION embers_fence();
            CREATE FUNCTION embers_older_release() RETURNS trigger LANGUAGE plpgsql
              AS $$ BEGIN RAISE '{Schema.OlderRelease}'; END $$;
            CREATE TRIGGER embers_older_release BEFORE UPDATE ON embers_meta
              FOR EACH ROW WHEN ({Schema.IsTouchOfOlderRelease}) EXECUTE FUNCTION embers_older_release();
            """);
    }
}
