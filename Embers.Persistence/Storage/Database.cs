using System.Data.Common;

namespace Embers.Persistence;

/// <summary>
/// The database that holds the event log. This class and its <see cref="Dialect"/> are the seam between SQLite and PostgreSQL:
/// other code asks them what a database does, and never which kind it is.
/// </summary>
internal abstract class Database(Dialect dialect, TimeProvider timers) : IDisposable
{
    // On PostgreSQL, writes other than the journal's run one at a time, so that they cannot exhaust the pool. Each that waited for a
    // prune's locks would hold a connection, and the prune needs one to read on.
    private readonly SemaphoreSlim _sideWriteTurn = new(1);
    private long _generation;

    /// <summary>Raised after <see cref="Generation"/> has changed, on any thread.</summary>
    public event Action? GenerationChanged;

    /// <summary>What to call it in a message. It never holds a password.</summary>
    public abstract string Name { get; }

    /// <summary>The provider, as the journal plugin names it.</summary>
    public abstract string Provider { get; }

    public abstract string ConnectionString { get; }

    /// <summary>The connection string of the journal plugin.</summary>
    public virtual string WriterConnectionString => ConnectionString;

    /// <summary>What tells this process from the database's other writers.</summary>
    public virtual string WriterId => "";

    public Dialect Dialect => dialect;

    /// <summary>
    /// Measures time-outs, pauses and polls. It is not the clock of the messages, so a test can hold those still while the engine
    /// goes on working, or drive time-outs without ending a message.
    /// </summary>
    public TimeProvider Timers => timers;

    /// <summary>Whether rows are committed in the order of their positions. If not, the tail reads them by transaction.</summary>
    public virtual bool CommitsInOrder => false;

    /// <summary>Whether no other process adds events, so that a reader need not poll.</summary>
    public virtual bool IsOnlyWriter => false;

    /// <summary>Set if batches are appended by our own code. If not, the journal plugin writes them.</summary>
    public virtual SqliteAppender? Appender => null;

    /// <summary>The stored format. It is older than <see cref="Schema.Format"/> only in a log that was opened to read.</summary>
    public int Format { get; protected set; }

    /// <summary>
    /// Changes when the database may have lost its newest writes, so that what is in memory must be read again.
    /// </summary>
    public long Generation => Volatile.Read(ref _generation);

    /// <summary>This process's place among the writers of a PostgreSQL database. A data folder has a lock instead.</summary>
    public Roster? Roster { get; protected set; }

    /// <summary>What this process's journal is doing.</summary>
    public JournalActivity Activity { get; } = new(timers);

    /// <summary>
    /// Held round each of this process's write transactions, so that none waits in the database's own, slower, way.
    /// </summary>
    public virtual SemaphoreSlim? WriteTurn => null;

    /// <summary>
    /// The table to search by <c>persistence_id</c> and <c>sequence_number</c>. It is complete inside
    /// <see cref="ChangeHistoryAsync"/>; elsewhere it may lack the rows that <see cref="Unindexed"/> selects.
    /// </summary>
    public virtual string LogIndex => "embers_journal";

    /// <summary>A condition that holds for each row of <c>embers_journal</c> that <see cref="LogIndex"/> may lack.</summary>
    public virtual string Unindexed => "FALSE";

    /// <summary>Opens the log in PostgreSQL if a connection string is given, and otherwise the one in the data folder.</summary>
    public static Database Open(string dataDirectory, string? postgres, OpenMode mode, TimeProvider? timers = null) =>
        postgres is null ? SqliteDatabase.Open(dataDirectory, mode, timers) : PostgresDatabase.Open(postgres, mode, timers);

    /// <summary>Opens the log as its only writer, making or upgrading it as needed.</summary>
    public static Database OpenForWriting(string dataDirectory, string? postgres = null) =>
        Open(dataDirectory, postgres, OpenMode.Write);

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
        await connection.ExecuteAsync("UPDATE embers_meta SET value = value WHERE name = @p0", Meta.HistoryLock);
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

    /// <summary>The same, however long senders would have to wait for it.</summary>
    public virtual void FinishScrubbing()
    {
    }

    /// <summary>What is wrong with the database's own file, or null. A database server checks its own files.</summary>
    public virtual Task<string?> CheckFileAsync(DbConnection connection) => Task.FromResult<string?>(null);

    /// <summary>How many rows <see cref="LogIndex"/> has wrong.</summary>
    public virtual Task<long> CountIndexFaultsAsync(DbConnection connection) => Task.FromResult(0L);

    /// <summary>Whether the files may still hold something of an erased player.</summary>
    public virtual bool IsUnscrubbed(DbConnection connection) => false;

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
}

/// <summary>What a database is opened for.</summary>
internal enum OpenMode
{
    Read,
    Upkeep,
    Write,

    /// <summary>To write it as one node of a cluster, which enters the <see cref="Roster"/> later.</summary>
    WriteAsNode,
}
