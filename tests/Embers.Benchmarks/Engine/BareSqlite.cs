using System.Diagnostics;
using Embers.Persistence;
using Microsoft.Data.Sqlite;

namespace Embers.Benchmarks;

/// <summary>One loop of prepared inserts into a journal's table, 500 to a synced transaction.</summary>
internal sealed class BareSqlite : IDisposable
{
    private const int PerTransaction = 500;

    private readonly SqliteConnection _connection;
    private long _rows;

    public BareSqlite(string file)
    {
        _connection = new SqliteConnection($"Data Source={file};Pooling=false");
        _connection.Open();
        _connection.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
        _connection.Execute(Schema.Format1("INTEGER PRIMARY KEY", Dialect.Sqlite));
        _connection.Execute(SqliteAppender.Tuning);
    }

    public double Rate(int players, double seconds, byte[] bytes)
    {
        using var insert = _connection.Command(
            "INSERT INTO embers_journal (persistence_id, sequence_number, created, deleted, manifest, message) VALUES (@p0, "
            + "@p1, 0, 0, 'opened', @p2)",
            "",
            0L,
            bytes);
        var clock = Stopwatch.StartNew();
        var before = _rows;
        while (clock.Elapsed.TotalSeconds < seconds)
        {
            using var transaction = insert.Transaction = _connection.BeginTransaction();
            for (var i = 0; i < PerTransaction; i++, _rows++)
            {
                insert.Parameters[0].Value = $"player/p{_rows % players}";
                insert.Parameters[1].Value = _rows / players;
                insert.ExecuteNonQuery();
            }

            transaction.Commit();
        }

        return (_rows - before) / clock.Elapsed.TotalSeconds;
    }

    public void Dispose() => _connection.Dispose();
}
