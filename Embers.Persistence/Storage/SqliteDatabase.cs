using System.Data.Common;
using Embers.Text;
using Microsoft.Data.Sqlite;

namespace Embers.Persistence;

/// <summary>The log in a data folder. It runs with a write-ahead log, and every commit is synced to the disk.</summary>
internal sealed class SqliteDatabase : Database
{
    /// <summary>Deleted rows are overwritten. On macOS a plain fsync leaves the data in the drive's cache.</summary>
    public const string ForWriters =
        "PRAGMA secure_delete = ON; PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON; " + SqliteAppender.RareCheckpoints;

    private const int NotADatabase = 26;
    private const int RowsWorthCopying = 1000;
    private const string Columns = "created, deleted, manifest, message";

    private FileStream? _lock;
    private long _positionAtLastTurn;

    private SqliteDatabase(DataFolder folder, OpenMode mode, TimeProvider timers)
        : base(Dialect.Sqlite, timers)
    {
        Folder = folder;
        ConnectionString = new SqliteConnectionStringBuilder
        {
            DataSource = folder.DatabaseFile,
            Mode = mode switch
            {
                OpenMode.Write => SqliteOpenMode.ReadWriteCreate,
                OpenMode.Upkeep => SqliteOpenMode.ReadWrite,
                _ => SqliteOpenMode.ReadOnly,
            },
        }.ToString();
        Appender = new(ConnectionString);
    }

    public DataFolder Folder { get; }

    public override string Name => Folder.DatabaseFile;

    public override string Provider => "SQLite.MS";

    public override string ConnectionString { get; }

    public override SqliteAppender Appender { get; }

    /// <summary>Only the writer has one.</summary>
    public SqliteScrubber? Scrubber { get; private set; }

    /// <summary>Whether this holds the folder's lock.</summary>
    public override bool IsOnlyWriter => _lock is not null;

    public override bool CommitsInOrder => true;

    public override SemaphoreSlim WriteTurn { get; } = new(1);

    public override string LogIndex => Format == 1 ? base.LogIndex : "embers_index";

    public override string Unindexed => Format == 1 ? base.Unindexed : $"ordering > {SqliteSchema.Indexed}";

    public static SqliteDatabase Open(string dataDirectory, OpenMode mode, TimeProvider? timers = null)
    {
        if (string.IsNullOrWhiteSpace(dataDirectory))
        {
            throw new EmbersException("The data folder's name is empty.");
        }

        var database = new SqliteDatabase(new DataFolder(dataDirectory), mode, timers ?? TimeProvider.System);
        try
        {
            if (mode == OpenMode.Write)
            {
                database.PrepareWriter();
            }
            else
            {
                database.PrepareExisting(mode);
            }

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

    public override string RowsOf(string log)
    {
        if (Format == 1)
        {
            return base.RowsOf(log);
        }

        const string InIndex = $"""
            SELECT i.ordering, i.sequence_number, {Columns} FROM embers_index i CROSS JOIN embers_journal j
            WHERE i.persistence_id = @p0 AND j.ordering = i.ordering
            """;
        var recent = Unindexed;
        if (IsOnlyWriter)
        {
            if (Appender.Unindexed.PositionsOf(log) is not { } positions)
            {
                return $"({InIndex}) AS log";
            }

            recent = $"ordering IN ({positions})";
        }

        return $"""
            ({InIndex} UNION ALL
             SELECT ordering, sequence_number, {Columns} FROM embers_journal j WHERE {recent} AND persistence_id = @p0
             AND NOT EXISTS (
               SELECT 1 FROM embers_index WHERE persistence_id = @p0 AND sequence_number = j.sequence_number)) AS log
            """;
    }

    public override string Indexed(string condition) => $"ordering IN (SELECT ordering FROM embers_index WHERE {condition})";

    public override async Task InsertAsync(DbConnection connection, string log, long sequence, EncodedEvent? happened)
    {
        await connection.ExecuteAsync(
            $"INSERT INTO embers_journal VALUES ({SqliteSchema.LastPosition} + 1, @p0, @p1, @p2, @p3, @p4, @p5, @p6)",
            ValuesOf(log, sequence, happened));
        SqliteSchema.CompleteIndex(connection);
    }

    public override ValueTask<DbTransaction> BeginReadingAsync(DbConnection connection, CancellationToken cancellationToken) =>
        new(((SqliteConnection)connection).BeginTransaction(deferred: true));

    public override Task ScrubAsync() => Scrubber?.ScrubAsync() ?? Task.CompletedTask;

    public override void FinishScrubbing() => Scrubber?.TryScrub(long.MaxValue);

    public override bool IsUnscrubbed(DbConnection connection) => Format > 1 && Meta.Has(connection, Meta.Unscrubbed);

    public override async Task<string?> CheckFileAsync(DbConnection connection) =>
        await connection.ScalarAsync("PRAGMA quick_check(1)") is string result and not "ok"
            ? $"SQLite finds its file damaged: {result.Split('\n')[^1]}."
            : null;

    public override async Task<long> CountIndexFaultsAsync(DbConnection connection) =>
        Format == 1 ? 0 : (long)(await connection.ScalarAsync(SqliteSchema.CountIndexFaults))!;

    public override ValueTask<DbConnection> ConnectAsync(CancellationToken cancellationToken) => new(Connect());

    public override void Dispose()
    {
        Appender.Dispose();
        Scrubber?.Dispose();
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        _lock?.Dispose();
    }

    // A commit that finds the write-ahead log long copies it into the file, and senders wait for that. Here they need not, and
    // only what they write meanwhile is left for the commit.
    protected override void BeforeWriteTurn()
    {
        var position = Appender.Position;
        if (position - Interlocked.Exchange(ref _positionAtLastTurn, position) >= RowsWorthCopying)
        {
            using var connection = Connect();
            connection.Execute("PRAGMA wal_checkpoint(PASSIVE)");
        }
    }

    // What is deleted is overwritten with zeros, so that an erase need not wait for the file to be rewritten.
    protected override Task PrepareToWriteAsync(DbConnection connection) => connection.ExecuteAsync(ForWriters);

    protected override void CompleteIndex(DbConnection connection) => SqliteSchema.CompleteIndex(connection);

    private void PrepareWriter()
    {
        Folder.Claim();
        if (File.Exists(Name))
        {
            // Before the lock file is made, so that someone else's folder is left as it was.
            using var existing = Connect();
            ReadFormat(existing);
        }

        _lock = Folder.Lock();
        using var connection = Connect();

        // A backup is not in this mode, and may be put in place as it is.
        connection.Execute("PRAGMA journal_mode = WAL");
        if (connection.Scalar("PRAGMA synchronous") is not (long and >= 2))
        {
            throw new EmbersException(
                "This build of SQLite does not sync each commit by default, so a power cut could lose messages.");
        }

        Upgrade(connection);
        Scrubber = new SqliteScrubber(this);
        if (Meta.Has(connection, Meta.Unscrubbed))
        {
            Scrubber.ScrubLater();
        }
    }

    private void PrepareExisting(OpenMode mode)
    {
        using var connection = File.Exists(Name) ? Connect() : null;
        Format = connection is null ? 0 : ReadFormat(connection);
        if (connection is null || Format == 0)
        {
            throw new EmbersException($"There is no Embers log in {Folder.Path}.");
        }

        if (mode == OpenMode.Upkeep)
        {
            Folder.Claim();

            // The tables must not change under a server of an older release.
            using var noWriter = Format < Schema.Format ? Folder.Lock() : null;
            Upgrade(connection);
        }
    }

    private void Upgrade(SqliteConnection connection)
    {
        using var transaction = connection.BeginTransaction();
        SqliteSchema.Upgrade(connection, ReadFormat(connection));
        if (IsOnlyWriter)
        {
            SqliteSchema.CompleteIndex(connection);
            SqliteSchema.StartEra(connection);
        }

        transaction.Commit();
        Format = Schema.Format;
    }

    private SqliteConnection Connect()
    {
        var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        return connection;
    }

    /// <summary>0 for an empty database. Throws for someone else's, and for a newer format.</summary>
    private int ReadFormat(SqliteConnection connection)
    {
        if (connection.Scalar("SELECT name FROM sqlite_schema ORDER BY name <> 'embers_meta' LIMIT 1") is not string table)
        {
            return 0;
        }

        if (table != "embers_meta")
        {
            throw new EmbersException($"{Name} is not an Embers log: it is some other program's database.");
        }

        return Schema.ReadFormat(connection, Name);
    }
}
