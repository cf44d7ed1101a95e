using System.Data.Common;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>The database that holds the log: its tables, its format version, and connections to it.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>What to call it in a message. It never holds a password.</summary>
    public abstract string Name { get; }

    /// <summary>The provider, as the journal plugin names it.</summary>
    public abstract string Provider { get; }

    public abstract string ConnectionString { get; }

    /// <summary>
    /// Opens the log to write it, making it if there is none. PostgreSQL is used if a connection string is given.
    /// </summary>
    public static Database OpenForWriting(string dataDirectory, string? postgres = null) =>
        postgres is null ? SqliteDatabase.OpenForWriting(dataDirectory) : PostgresDatabase.Open(postgres, create: true);

    /// <summary>Opens a log that exists, beside any writer, and never changes it.</summary>
    public static Database OpenForReading(string dataDirectory, string? postgres = null) =>
        postgres is null
            ? SqliteDatabase.OpenExisting(dataDirectory, canWrite: false)
            : PostgresDatabase.Open(postgres, create: false);

    public abstract ValueTask<DbConnection> ConnectAsync(CancellationToken cancellationToken);

    /// <summary>
    /// Held round each of this process's write transactions, so that none waits in the database's own, slower, way.
    /// </summary>
    public virtual SemaphoreSlim? WriteTurn => null;

    /// <summary>What makes a SELECT keep its rows from being deleted until its transaction ends.</summary>
    public virtual string KeepRows => "";

    /// <summary>Opens a log that exists, to prune it beside any writer.</summary>
    public static Database OpenForUpkeep(string dataDirectory, string? postgres = null) =>
        postgres is null
            ? SqliteDatabase.OpenExisting(dataDirectory, canWrite: true)
            : PostgresDatabase.Open(postgres, create: false);

    /// <summary>Does work that writes, in its turn.</summary>
    public async Task<T> InTurnAsync<T>(Func<DbConnection, Task<T>> work)
    {
        await (WriteTurn?.WaitAsync() ?? Task.CompletedTask);
        try
        {
            await using var connection = await ConnectAsync(CancellationToken.None);
            return await work(connection);
        }
        finally
        {
            WriteTurn?.Release();
        }
    }

    /// <summary>
    /// A transaction that deletes events. Those of all processes run one at a time, so a prune cannot undo an erase.
    /// </summary>
    public Task<T> ChangeHistoryAsync<T>(Func<DbConnection, Task<T>> work) => InTurnAsync(async connection =>
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("UPDATE embers_meta SET value = value WHERE name = 'format'");
        var result = await work(connection);
        await transaction.CommitAsync();
        return result;
    });

    /// <summary>
    /// Rewrites the files without what has been deleted. PostgreSQL is left to its own vacuum, as this would stop a cluster.
    /// </summary>
    public virtual void Compact(DbConnection connection)
    {
    }

    public abstract void Dispose();

    /// <summary>
    /// The tables. <c>embers_journal</c> has the columns that Akka.Persistence.Sql writes, with room for our longest id.
    /// </summary>
    protected static string Schema(string identity, string id, string bytes) => $"""
        CREATE TABLE embers_meta (name TEXT PRIMARY KEY, value TEXT NOT NULL);
        INSERT INTO embers_meta VALUES ('format', '{EventFormat.Version}');
        CREATE TABLE embers_journal (
          ordering {identity},
          persistence_id {id} NOT NULL,
          sequence_number BIGINT NOT NULL,
          created BIGINT NOT NULL,
          deleted BOOLEAN NOT NULL,
          identifier INTEGER,
          manifest TEXT,
          message {bytes} NOT NULL,
          UNIQUE (persistence_id, sequence_number));
        CREATE INDEX embers_landmarks ON embers_journal (persistence_id, sequence_number)
            WHERE manifest IN ({Landmarks.Manifests});
        CREATE TABLE embers_snapshot (
          persistence_id {id} NOT NULL,
          at BIGINT NOT NULL,
          sequence_number BIGINT NOT NULL,
          snapshot {bytes} NOT NULL,
          PRIMARY KEY (persistence_id, at, sequence_number));
        """;

    protected void CheckFormat(DbConnection connection)
    {
        var format = connection.Scalar("SELECT value FROM embers_meta WHERE name = 'format'") as string;
        if (format != $"{EventFormat.Version}")
        {
            throw new EmbersException(
                $"{Name} is in format {format ?? "(none)"}, and this release reads format {EventFormat.Version}. "
                + "Use a newer Embers.");
        }
    }
}
