using System.Data.Common;
using Embers.Text;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Embers.Persistence;

/// <summary>Copies an SQLite log into PostgreSQL, whole or not at all. The folder is only read.</summary>
internal static class PostgresImport
{
    private static readonly (string Table, string Columns)[] Tables =
    [
        ("embers_meta", "name, value"),
        ("embers_snapshot", "persistence_id, at, sequence_number, snapshot"),
        ("embers_journal", "persistence_id, sequence_number, created, deleted, identifier, manifest, message"),
    ];

    /// <summary>Gives the number of events copied.</summary>
    public static async Task<long> RunAsync(
        string dataDirectory,
        string postgres,
        Action<long> onProgress,
        CancellationToken stop)
    {
        using var from = SqliteDatabase.OpenExisting(dataDirectory, canWrite: false);

        // Whatever a server wrote after the copy would be left behind.
        using var noWriter = from.Folder.Lock();
        using var to = PostgresDatabase.Open(postgres, create: true);
        try
        {
            await using var source = (SqliteConnection)await from.ConnectAsync(stop);
            await using var target = (NpgsqlConnection)await to.ConnectAsync(stop);
            await using var writing = await target.BeginTransactionAsync(stop);
            target.Execute("LOCK embers_journal, embers_snapshot, embers_meta");
            if (target.Scalar("SELECT EXISTS (SELECT FROM embers_journal)") is true)
            {
                throw new EmbersException($"{to.Name} already holds events. A log is copied into an empty database.");
            }

            target.Execute("TRUNCATE embers_meta, embers_snapshot");
            var rows = 0L;
            foreach (var (table, columns) in Tables)
            {
                await using var select = source.Command($"SELECT {columns} FROM {table}");
                await using var row = await select.ExecuteReaderAsync(stop);
                await using var copy = await target.BeginBinaryImportAsync(
                    $"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)",
                    stop);
                for (rows = 0; await row.ReadAsync(stop); onProgress(++rows))
                {
                    await copy.WriteRowAsync(
                        stop,
                        [.. Enumerable.Range(0, row.FieldCount).Select(column => ValueOf(row, column))]);
                }

                await copy.CompleteAsync(stop);
            }

            await writing.CommitAsync(stop);
            return rows;
        }
        catch (DbException e)
        {
            throw new EmbersException($"Nothing was copied: {e.Message}", e);
        }
    }

    // SQLite has one type of whole number, and PostgreSQL's binary form wants each column's own.
    private static object ValueOf(DbDataReader row, int column) => row.GetName(column) switch
    {
        _ when row.IsDBNull(column) => DBNull.Value,
        "deleted" => row.GetBoolean(column),
        "identifier" => row.GetInt32(column),
        _ => row.GetValue(column),
    };
}
