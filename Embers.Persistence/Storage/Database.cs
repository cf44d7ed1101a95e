using System.Data.Common;

namespace Embers.Persistence;

/// <summary>The database that holds the log: connections to it, and the SQL that differs between its two kinds.</summary>
internal abstract class Database : IDisposable
{
    // Where the journal needs no turn, the other writes still take theirs. One that waited for a prune's locks would hold a
    // connection meanwhile, and in a small pool the prune would have none left to read on.
    private readonly SemaphoreSlim _sideWriteTurn = new(1);
    private long _generation;

    /// <summary>Raised after <see cref="Generation"/> has changed, on any thread.</summary>
    public event Action? GenerationChanged;

    /// <summary>What to call it in a message. It never holds a password.</summary>
    public abstract string Name { get; }

    /// <summary>The provider, as the journal plugin names it.</summary>
    public abstract string Provider { get; }

    public abstract string ConnectionString { get; }

    public bool IsPostgres => this is PostgresDatabase;

    /// <summary>The stored format. It is older than <see cref="Schema.Format"/> only in a log that was opened to read.</summary>
    public int Format { get; protected set; }

    /// <summary>
    /// Changes when the database may have lost its newest writes, so that what is in memory must be read again.
    /// </summary>
    public long Generation => Volatile.Read(ref _generation);

    /// <summary>This process's place among the writers of a PostgreSQL database. A data folder has a lock instead.</summary>
    public Roster? Roster { get; protected set; }

    /// <summary>What this process's journal is doing.</summary>
    public JournalActivity Activity { get; } = new();

    /// <summary>
    /// Held round each of this process's write transactions, so that none waits in the database's own, slower, way.
    /// </summary>
    public virtual SemaphoreSlim? WriteTurn => null;

    /// <summary>What makes a SELECT keep its rows from being deleted until its transaction ends.</summary>
    public virtual string KeepRows => "";

    /// <summary>
    /// The table to search by <c>persistence_id</c> and <c>sequence_number</c>. It is complete inside
    /// <see cref="ChangeHistoryAsync"/>; elsewhere it may lack the rows that <see cref="Unindexed"/> selects.
    /// </summary>
    public virtual string LogIndex => "embers_journal";

    /// <summary>A condition that holds for each row of <c>embers_journal</c> that <see cref="LogIndex"/> may lack.</summary>
    public virtual string Unindexed => "FALSE";

    /// <summary>
    /// Opens the log to write it, making or upgrading it as needed. PostgreSQL is used if a connection string is given. The
    /// process is then the log's only writer, unless it is a node of a cluster, which enters the <see cref="Roster"/> later.
    /// </summary>
    public static Database OpenForWriting(string dataDirectory, string? postgres = null, bool isNode = false) =>
        Open(dataDirectory, postgres, isNode ? OpenMode.WriteAsNode : OpenMode.Write);

    /// <summary>Opens a log that exists, beside any writer, and never changes it.</summary>
    public static Database OpenForReading(string dataDirectory, string? postgres = null) =>
        Open(dataDirectory, postgres, OpenMode.Read);

    /// <summary>Opens a log that exists, to change it beside any writer.</summary>
    public static Database OpenForUpkeep(string dataDirectory, string? postgres = null) =>
        Open(dataDirectory, postgres, OpenMode.Upkeep);

    public abstract ValueTask<DbConnection> ConnectAsync(CancellationToken cancellationToken);

    /// <summary>Starts a transaction in which every read sees the same instant.</summary>
    public abstract ValueTask<DbTransaction> BeginReadingAsync(DbConnection connection, CancellationToken cancellationToken);

    /// <summary>
    /// The rows of one log, to put after FROM in a command whose <c>@p0</c> is that log's id. They have the columns
    /// <c>ordering</c>, <c>sequence_number</c>, <c>created</c>, <c>deleted</c>, <c>manifest</c> and <c>message</c>.
    /// </summary>
    public virtual string RowsOf(string log) => "(SELECT * FROM embers_journal WHERE persistence_id = @p0) AS log";

    /// <summary>
    /// Inside <see cref="ChangeHistoryAsync"/>: makes a condition on <c>persistence_id</c> and <c>sequence_number</c> into one
    /// that finds those rows of <c>embers_journal</c> quickly.
    /// </summary>
    public virtual string Indexed(string condition) => condition;

    /// <summary>
    /// Inside <see cref="ChangeHistoryAsync"/>: adds an event or, with none, the row that marks a pruned start.
    /// </summary>
    public abstract Task InsertAsync(DbConnection connection, string log, long sequence, EncodedEvent? happened);

    /// <summary>Does work that writes, in its turn and in one transaction.</summary>
    public async Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> work)
    {
        BeforeWriteTurn();
        var turn = WriteTurn ?? _sideWriteTurn;
        await turn.WaitAsync();
        try
        {
            await using var connection = await ConnectAsync(CancellationToken.None);
            await using var transaction = await connection.BeginTransactionAsync();
            await PrepareToWriteAsync(connection);
            var result = await work(connection);
            await transaction.CommitAsync();
            return result;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>
    /// A transaction that deletes or changes events. Those of all processes run one at a time, so a prune cannot undo an erase.
    /// A follower that read its rows before the change has to read them again, so it cannot bring back what was deleted.
    /// </summary>
    public Task<T> ChangeHistoryAsync<T>(Func<DbConnection, Task<T>> work) => WriteAsync(async connection =>
    {
        await connection.ExecuteAsync("UPDATE embers_meta SET value = value WHERE name = @p0", Meta.LogId);
        await connection.ExecuteAsync("UPDATE embers_followers SET version = version + 1");
        CompleteIndex(connection);
        var result = await work(connection);
        CompleteIndex(connection);
        return result;
    });

    /// <summary>Says that the database may have lost its newest writes.</summary>
    public void RaiseGeneration()
    {
        Interlocked.Increment(ref _generation);
        GenerationChanged?.Invoke();
    }

    /// <summary>Rids the files of what was erased. PostgreSQL is left to its own vacuum, as this would stop a cluster.</summary>
    public virtual Task ScrubAsync() => Task.CompletedTask;

    public abstract void Dispose();

    /// <summary>The columns of a row of <c>embers_journal</c> after its position.</summary>
    protected static object[] ValuesOf(string log, long sequence, EncodedEvent? happened) => happened is { } row
        ? [log, sequence, row.Created, false, EncodedEvent.SerializerId, row.Manifest, row.Bytes.ToArray()]
        : [log, sequence, 0L, true, DBNull.Value, DBNull.Value, Array.Empty<byte>()];

    protected abstract Task PrepareToWriteAsync(DbConnection connection);

    /// <summary>Does the part of a write's work that senders need not wait for.</summary>
    protected virtual void BeforeWriteTurn()
    {
    }

    protected virtual void CompleteIndex(DbConnection connection)
    {
    }

    private static Database Open(string dataDirectory, string? postgres, OpenMode mode) =>
        postgres is null ? SqliteDatabase.Open(dataDirectory, mode) : PostgresDatabase.Open(postgres, mode);
}

/// <summary>What a database is opened for.</summary>
internal enum OpenMode
{
    Read,
    Upkeep,
    Write,
    WriteAsNode,
}
