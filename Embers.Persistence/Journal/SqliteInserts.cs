using Akka.Persistence;
using Microsoft.Data.Sqlite;

namespace Embers.Persistence;

/// <summary>
/// Writes the rows that the plugin would, through one prepared statement on one connection. The plugin builds each batch's SQL as
/// text, with the bytes in hexadecimal, which on SQLite costs more than the commit. It is for one batch at a time.
/// </summary>
internal sealed class SqliteInserts(string connectionString) : IDisposable
{
    /// <summary>A batch touches a page of the index for each of its entities, and the next batch much the same ones.</summary>
    public const string Tuning = "PRAGMA cache_size = -32000; PRAGMA wal_autocheckpoint = 8000";

    private readonly Lock _gate = new();
    private SqliteCommand? _insert;
    private bool _isDisposed;

    public void Write(List<AtomicWrite> writes)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            try
            {
                Insert(_insert ??= Prepare(), writes);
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
            Close();
        }
    }

    private static void Insert(SqliteCommand insert, List<AtomicWrite> writes)
    {
        using var transaction = insert.Transaction = insert.Connection!.BeginTransaction();
        var values = insert.Parameters;
        foreach (var stored in writes.SelectMany(write => (IEnumerable<IPersistentRepresentation>)write.Payload))
        {
            var happened = (EntityEvent)stored.Payload;
            values[0].Value = stored.PersistenceId;
            values[1].Value = stored.SequenceNr;
            values[2].Value = happened.At.UtcTicks;
            values[3].Value = EventFormat.Manifest(happened);
            values[4].Value = EventFormat.Encode(happened);
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    private SqliteCommand Prepare()
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder(connectionString) { Pooling = false }.ToString());
        try
        {
            connection.Open();
            connection.Execute(Tuning);
            return (SqliteCommand)connection.Command(
                $"""
                INSERT INTO embers_journal (persistence_id, sequence_number, created, deleted, identifier, manifest, message)
                VALUES (@p0, @p1, @p2, 0, {EventSerializer.StoredIdentifier}, @p3, @p4)
                """,
                "", 0L, 0L, "", Array.Empty<byte>());
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private void Close()
    {
        var connection = _insert?.Connection;
        _insert?.Dispose();
        connection?.Dispose();
        _insert = null;
    }
}
