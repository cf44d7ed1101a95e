using System.Data.Common;
using System.Globalization;
using System.Security.Cryptography;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// The tables that both databases have. A new database is made in format 1 and upgraded at once, so there is one way to each
/// format. An upgrade is one transaction, and changes no stored event.
/// </summary>
internal static class Schema
{
    /// <inheritdoc cref="EventFormat.Version"/>
    public const int Format = EventFormat.Version;

    /// <summary>The manifests in <c>embers_landmarks</c>. A query uses that index only if it has this very list.</summary>
    public const string LandmarkManifests =
        "'all_closed', 'channel_opened', 'joined', 'left', 'session_started', 'session_ended'";

    public const string OlderRelease = "This log has been upgraded to format 3. Stop this process, and use a newer Embers.";

    /// <summary>
    /// Formats 1 and 2 begin each prune and erase by touching one of these rows of <c>embers_meta</c>, where a trigger stops them.
    /// </summary>
    public const string IsTouchOfOlderRelease = "old.name IN ('format', 'log-id') AND new.value = old.value";

    /// <summary><c>embers_journal</c> has the columns that Akka.Persistence.Sql writes, with room for our longest id.</summary>
    public static string JournalColumns(string identity, Dialect dialect) => $"""
        ordering {identity},
        persistence_id {dialect.Id} NOT NULL,
        sequence_number BIGINT NOT NULL,
        created BIGINT NOT NULL,
        deleted BOOLEAN NOT NULL,
        identifier INTEGER,
        manifest TEXT,
        message {dialect.Bytes} NOT NULL
        """;

    public static string Format1(string identity, Dialect dialect) => $"""
        CREATE TABLE embers_meta (name TEXT PRIMARY KEY, value TEXT NOT NULL);
        INSERT INTO embers_meta VALUES ('format', '1');
        CREATE TABLE embers_journal ({JournalColumns(identity, dialect)}, UNIQUE (persistence_id, sequence_number));
        CREATE INDEX embers_landmarks ON embers_journal (persistence_id, sequence_number)
            WHERE manifest IN ({LandmarkManifests});
        CREATE TABLE embers_snapshot (
          persistence_id {dialect.Id} NOT NULL,
          at BIGINT NOT NULL,
          sequence_number BIGINT NOT NULL,
          snapshot {dialect.Bytes} NOT NULL,
          PRIMARY KEY (persistence_id, at, sequence_number));
        """;

    /// <summary>
    /// The part of format 2 that both databases share. An era is a run of the SQLite writer or of the PostgreSQL server: a
    /// restore or a failover starts a new one, in which positions may be used again. <c>embers_tags</c> stays empty:
    /// the plugin's own queries join it.
    /// </summary>
    public static void AddFormat2(DbConnection connection)
    {
        connection.Execute("""
            CREATE TABLE embers_eras (id BIGINT PRIMARY KEY, last_before BIGINT NOT NULL, server TEXT UNIQUE);
            CREATE TABLE embers_followers (
              name TEXT PRIMARY KEY, place TEXT, version BIGINT NOT NULL, holder TEXT, held_until BIGINT NOT NULL);
            CREATE TABLE embers_tags (ordering_id BIGINT, tag TEXT, sequence_nr BIGINT, persistence_id TEXT);
            """);
        Meta.Set(connection, Meta.Format, 2);
        Meta.Set(connection, Meta.LastOfFormat1, LastPosition(connection));
        Meta.Set(connection, Meta.LogId, NewLogId());
    }

    /// <summary>The part of format 3 that both databases share.</summary>
    public static void AddFormat3(DbConnection connection)
    {
        Meta.Set(connection, Meta.Format, 3);
        Meta.Set(connection, Meta.LastOfFormat2, LastPosition(connection));
        Meta.Set(connection, Meta.HistoryLock, 0);
    }

    /// <summary>
    /// A prune under a fast clock leaves its limit in the future. The first send from before it brings it back.
    /// </summary>
    public static string LowerPrunedBefore(string writtenRows) => FormattableString.Invariant($"""
        UPDATE embers_meta SET value = CAST(sent.at AS TEXT) FROM (
          SELECT (min(created) - {DateTime.UnixEpoch.Ticks}) / {TimeSpan.TicksPerMillisecond} AS at
          FROM {writtenRows} AS written WHERE manifest IN ('opened', 'queued')) AS sent
        WHERE name = '{Meta.PrunedBefore}' AND sent.at < {Meta.Number(Meta.PrunedBefore)}
        """);

    public static long NewLogId() => RandomNumberGenerator.GetInt32(1, int.MaxValue);

    public static long LastPosition(DbConnection connection) =>
        connection.Scalar("SELECT max(ordering) FROM embers_journal") as long? ?? 0;

    /// <exception cref="EmbersException">This release does not know the format.</exception>
    public static int ReadFormat(DbConnection connection, string name)
    {
        var stored = connection.Scalar("SELECT value FROM embers_meta WHERE name = @p0", Meta.Format) as string;
        return int.TryParse(stored, CultureInfo.InvariantCulture, out var format) && format is >= 1 and <= Format
            ? format
            : throw new EmbersException(
                $"{name} is in format {stored ?? "(none)"}, and this release reads formats up to {Format}. Use a newer Embers.");
    }
}
