using Microsoft.Data.Sqlite;

namespace Embers.Persistence;

/// <summary>
/// Appends batches to the journal on one connection, in the rows that the plugin would write, and keeps <c>embers_index</c> close
/// behind. It is the fence on SQLite: it takes a write only if that follows the last stored event of its log.
/// </summary>
internal sealed class SqliteAppender(string connectionString) : IDisposable
{
    /// <summary>Senders wait for a checkpoint that any writer's commit makes.</summary>
    public const string RareCheckpoints = "PRAGMA wal_autocheckpoint = 8000";

    public const string Tuning = "PRAGMA cache_size = -32000; " + RareCheckpoints;

    // The more rows wait, the more of one log share a page of the index, and the more another process has to search.
    private const int MostUnindexed = 16_000;

    // A small batch means that there is time to spare, which goes to catching up.
    private const int SmallBatch = 16;
    private const int CatchUpRows = 256;

    private readonly Lock _gate = new();
    private Session? _session;
    private bool _isDisposed;
    private long _position;
    private long _changes;

    public UnindexedRows Unindexed { get; } = new();

    /// <summary>The position of the last row that it has written, or 0.</summary>
    public long Position => Volatile.Read(ref _position);

    /// <summary>Commits the writes together. One that the fence refuses gets a failure, and the others are stored.</summary>
    public void Append(IReadOnlyList<LogWrite> writes)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            try
            {
                _session ??= Open();
                Append(_session, writes);
            }
            catch
            {
                // Closing rolls back whatever a failure left open, and the next batch starts afresh.
                Close();
                throw;
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            try
            {
                if (_session is not null && Unindexed.Count > 0)
                {
                    using var transaction = _session.Connection.BeginTransaction();
                    SqliteSchema.CompleteIndex(_session.Connection);
                    transaction.Commit();
                }
            }
            catch (SqliteException)
            {
                // The next writer completes the index when it opens the log.
            }

            Close();
        }
    }

    private Session Open()
    {
        _changes = -1;
        return new Session(new SqliteConnectionStringBuilder(connectionString) { Pooling = false }.ToString());
    }

    private void Append(Session session, IReadOnlyList<LogWrite> writes)
    {
        session.Begin.Run();
        while (session.Changes.Run() != _changes || session.LastPosition.Run() != _position)
        {
            CatchUpWithOthers(session);
            session.Begin.Run();
        }

        var first = _position + 1;
        var earliest = long.MaxValue;
        Func<string, long> lastStoredOf = log => Unindexed.LastSequenceOf(log) ?? session.LastIndexedOf(log);
        foreach (var write in writes.Where(write => write.Follows(lastStoredOf)))
        {
            foreach (var row in write.Rows)
            {
                Insert(session.Insert, row);
                earliest = Math.Min(earliest, row.Event.Created);
            }
        }

        IndexDownTo(session, writes.Count <= SmallBatch ? Unindexed.Count - CatchUpRows : MostUnindexed);
        session.KeepReadable(first, earliest);
        session.Commit.Run();
        Unindexed.ForgetTaken();
    }

    /// <summary>After a prune, an erase or a failure, only the database knows where each log ends.</summary>
    private void CatchUpWithOthers(Session session)
    {
        SqliteSchema.CompleteIndex(session.Connection);
        _changes = session.Changes.Run();
        _position = session.LastPosition.Run();
        session.Commit.Run();
        Unindexed.TakeAll();
        Unindexed.ForgetTaken();
    }

    private void Insert(SqliteStatement insert, NewRow row)
    {
        _position++;
        insert.Bind(1, _position);
        insert.Bind(2, row.Log);
        insert.Bind(3, row.Sequence);
        insert.Bind(4, row.Event.Created);
        insert.Bind(5, row.Event.Manifest);
        insert.Bind(6, row.Event.Bytes.Span);
        insert.Run();
        Unindexed.Add(row.Log, row.Sequence, _position);
    }

    private void IndexDownTo(Session session, int rowsLeft)
    {
        while (Unindexed.Count > Math.Clamp(rowsLeft, 0, MostUnindexed))
        {
            var run = Unindexed.TakeOldest();
            session.Index.Bind(1, run.Log);
            for (var i = 0; i < run.Positions.Count; i++)
            {
                session.Index.Bind(2, run.First + i);
                session.Index.Bind(3, run.Positions[i]);
                session.Index.Run();
            }
        }

        session.SetIndexed.Bind(1, Unindexed.Oldest - 1 ?? _position);
        session.SetIndexed.Run();
    }

    private void Close()
    {
        _session?.Dispose();
        _session = null;
    }

    /// <summary>The writer's connection and its statements.</summary>
    private sealed class Session : IDisposable
    {
        private readonly List<SqliteStatement> _statements = [];
        private readonly SqliteStatement _lastIndexed;
        private readonly SqliteStatement _prunedBefore;

        public Session(string connectionString)
        {
            Connection = new SqliteConnection(connectionString);
            try
            {
                Connection.Open();
                Connection.Execute($"{Tuning}; {SqliteDatabase.ForWriters}; PRAGMA busy_timeout = 30000");
                Begin = Prepare("BEGIN IMMEDIATE");
                Commit = Prepare("COMMIT");
                Changes = Prepare("SELECT changes FROM embers_indexed");
                LastPosition = Prepare($"SELECT {SqliteSchema.LastPosition}");
                Insert = Prepare($"INSERT INTO embers_journal VALUES (?1, ?2, ?3, ?4, 0, {EncodedEvent.SerializerId}, ?5, ?6)");
                Index = Prepare("INSERT INTO embers_index VALUES (?1, ?2, ?3)");
                SetIndexed = Prepare("UPDATE embers_indexed SET position = ?1 WHERE position < ?1");
                _lastIndexed = Prepare("SELECT max(sequence_number) FROM embers_index WHERE persistence_id = ?1");
                _prunedBefore = Prepare($"SELECT {Meta.Number(Meta.PrunedBefore)}");
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        public SqliteConnection Connection { get; }

        public SqliteStatement Begin { get; }

        public SqliteStatement Commit { get; }

        public SqliteStatement Changes { get; }

        public SqliteStatement LastPosition { get; }

        public SqliteStatement Insert { get; }

        public SqliteStatement Index { get; }

        public SqliteStatement SetIndexed { get; }

        public long LastIndexedOf(string log)
        {
            _lastIndexed.Bind(1, log);
            return _lastIndexed.Run();
        }

        /// <inheritdoc cref="Schema.LowerPrunedBefore"/>
        public void KeepReadable(long firstPosition, long earliestCreated)
        {
            if (earliestCreated < ValueFormat.Instant(_prunedBefore.Run()).UtcTicks)
            {
                const string Written = "(SELECT * FROM embers_journal WHERE ordering >= @p0)";
                Connection.Execute(Schema.LowerPrunedBefore(Written), firstPosition);
            }
        }

        public void Dispose()
        {
            _statements.ForEach(statement => statement.Dispose());
            Connection.Dispose();
        }

        private SqliteStatement Prepare(string sql)
        {
            var statement = new SqliteStatement(Connection, sql);
            _statements.Add(statement);
            return statement;
        }
    }
}
