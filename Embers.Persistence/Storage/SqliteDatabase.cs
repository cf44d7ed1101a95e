using System.Data.Common;
using Embers.Text;
using Microsoft.Data.Sqlite;

namespace Embers.Persistence;

/// <summary>The log in a data folder. It runs with a write-ahead log, and every commit is synced to the disk.</summary>
internal sealed class SqliteDatabase : Database
{
    private const int NotADatabase = 26;

    private FileStream? _lock;

    private SqliteDatabase(DataFolder folder, SqliteOpenMode mode)
    {
        Folder = folder;
        ConnectionString = new SqliteConnectionStringBuilder { DataSource = folder.DatabaseFile, Mode = mode }.ToString();
        Inserts = new(ConnectionString);
    }

    public static string Tables { get; } = Schema("INTEGER PRIMARY KEY", "TEXT", "BLOB");

    public DataFolder Folder { get; }

    public override string Name => Folder.DatabaseFile;

    public override string Provider => "SQLite.MS";

    public override string ConnectionString { get; }

    public SqliteInserts Inserts { get; }

    public override SemaphoreSlim WriteTurn { get; } = new(1);

    public static SqliteDatabase OpenForWriting(string dataDirectory) =>
        Open(dataDirectory, SqliteOpenMode.ReadWriteCreate, database =>
        {
            database.Folder.Claim();
            if (File.Exists(database.Name))
            {
                // Before the lock file is made, so that someone else's folder is left as it was.
                using var existing = database.Connect();
                database.HasLog(existing);
            }

            database._lock = database.Folder.Lock();
            using var connection = database.Connect();
            if (!database.HasLog(connection))
            {
                connection.Execute($"PRAGMA journal_mode = WAL; BEGIN; {Tables} COMMIT;");
            }

            // A backup is not in this mode, and may be put in place as it is.
            connection.Execute("PRAGMA journal_mode = WAL");
            if (connection.Scalar("PRAGMA synchronous") is not (long and >= 2))
            {
                throw new EmbersException(
                    "This build of SQLite does not sync each commit by default, so a power cut could lose messages.");
            }
        });

    public static SqliteDatabase OpenExisting(string dataDirectory, bool canWrite) =>
        Open(dataDirectory, canWrite ? SqliteOpenMode.ReadWrite : SqliteOpenMode.ReadOnly, database =>
        {
            using var connection = File.Exists(database.Name) ? database.Connect() : null;
            if (connection is null || !database.HasLog(connection))
            {
                throw new EmbersException($"There is no Embers log in {database.Folder.Path}.");
            }

            if (canWrite)
            {
                database.Folder.Claim();
            }
        });

    public override void Compact(DbConnection connection)
    {
        connection.Execute("VACUUM");
        connection.Execute("PRAGMA busy_timeout = 5000");
        if (connection.Scalar("PRAGMA wal_checkpoint(TRUNCATE)") is not 0L)
        {
            throw new EmbersException(
                $"Another process is reading {Name}, so what was deleted is still in its files. Try again.");
        }
    }

    public override ValueTask<DbConnection> ConnectAsync(CancellationToken cancellationToken) => new(Connect());

    public override void Dispose()
    {
        Inserts.Dispose();
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        _lock?.Dispose();
    }

    private static SqliteDatabase Open(string dataDirectory, SqliteOpenMode mode, Action<SqliteDatabase> prepare)
    {
        if (string.IsNullOrWhiteSpace(dataDirectory))
        {
            throw new EmbersException("The data folder's name is empty.");
        }

        var database = new SqliteDatabase(new DataFolder(dataDirectory), mode);
        try
        {
            prepare(database);
            return database;
        }
        catch (Exception e) when (e is SqliteException or IOException or UnauthorizedAccessException or EmbersException)
        {
            database.Dispose();
            throw e as EmbersException ?? new EmbersException(
                e is SqliteException { SqliteErrorCode: NotADatabase }
                    ? $"{database.Name} is not an Embers log: it is not an SQLite database."
                    : $"The data folder {database.Folder.Path} cannot be used: {e.Message}",
                e);
        }
    }

    private SqliteConnection Connect()
    {
        var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        return connection;
    }

    /// <summary>False for an empty database. Throws for someone else's, and for a newer format.</summary>
    private bool HasLog(SqliteConnection connection)
    {
        if (connection.Scalar("SELECT name FROM sqlite_schema ORDER BY name <> 'embers_meta' LIMIT 1") is not string table)
        {
            return false;
        }

        if (table != "embers_meta")
        {
            throw new EmbersException($"{Name} is not an Embers log: it is some other program's database.");
        }

        CheckFormat(connection);
        return true;
    }
}
