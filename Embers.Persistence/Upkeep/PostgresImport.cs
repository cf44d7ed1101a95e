using System.Data.Common;
using Embers.Text;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Embers.Persistence;

/// <summary>Copies an SQLite log into PostgreSQL, whole or not at all. The folder is only read.</summary>
internal static class PostgresImport
{
    /// <summary>Gives the number of events copied.</summary>
    public static async Task<long> RunAsync(
        string dataDirectory,
        string postgres,
        Action<long> onProgress,
        CancellationToken stop)
    {
        using var from = SqliteDatabase.Open(dataDirectory, OpenMode.Read);

        // Whatever a server wrote after the copy would be left behind.
        using var noWriter = from.Folder.Lock();
        using var to = PostgresDatabase.Open(postgres, OpenMode.Write);
        try
        {
            await using var source = (SqliteConnection)await from.ConnectAsync(stop);
            await using var target = new NpgsqlConnection(
                new NpgsqlConnectionStringBuilder(to.ConnectionString) { CommandTimeout = 0, Pooling = false }.ToString());
            await target.OpenAsync(stop);
            await using var writing = await target.BeginTransactionAsync(stop);
            target.Execute("LOCK embers_meta, embers_journal, embers_snapshot");
            if (target.Scalar("SELECT EXISTS (SELECT FROM embers_journal)") is true)
            {
                throw new EmbersException($"{to.Name} already holds events. A log is copied into an empty database.");
            }

            // The rows keep their positions, and are all there before anyone reads, so they need neither fence nor commits.
            target.Execute("ALTER TABLE embers_journal DISABLE TRIGGER embers_fence; DELETE FROM embers_followers");
            await CopiedTables.CopyMetaAsync(source, target);
            foreach (var table in CopiedTables.BesideJournal(source))
            {
                await CopyAsync(source, target, table, null, stop);
            }

            var rows = await CopyAsync(source, target, "embers_journal", onProgress, stop);
            var last = from.Format == 1 ? Schema.LastPosition(source) : (await TailBounds.ReadAsync(from, source)).Last;
            Meta.Set(target, Meta.LastInherited, last);
            if (from.Format == 1)
            {
                Meta.Set(target, Meta.LastOfFormat1, last);
            }

            if (from.Format < 3)
            {
                Meta.Set(target, Meta.LastOfFormat2, last);
            }

            target.Execute("SELECT setval(pg_get_serial_sequence('embers_journal', 'ordering'), @p0, false)", last + 1);
            target.Execute("ALTER TABLE embers_journal ENABLE TRIGGER embers_fence; DELETE FROM embers_commits");
            await writing.CommitAsync(stop);
            return rows;
        }
        catch (DbException e)
        {
            throw new EmbersException($"Nothing was copied: {e.Message}", e);
        }
    }

    private static async Task<long> CopyAsync(
        SqliteConnection source, NpgsqlConnection target, string table, Action<long>? onProgress, CancellationToken stop)
    {
        target.Execute($"DELETE FROM {table}");
        await using var select = source.Command($"SELECT * FROM {table}");
        await using var row = await select.ExecuteReaderAsync(stop);
        var columns = Enumerable.Range(0, row.FieldCount).ToArray();
        await using var copy = await target.BeginBinaryImportAsync(
            $"COPY {table} ({string.Join(", ", columns.Select(row.GetName))}) FROM STDIN (FORMAT BINARY)",
            stop);
        var rows = 0L;
        while (await row.ReadAsync(stop))
        {
            await copy.WriteRowAsync(stop, Array.ConvertAll(columns, column => ValueOf(row, column)));
            rows++;
            onProgress?.Invoke(rows);
        }

        await copy.CompleteAsync(stop);
        return rows;
    }

    // SQLite has one type of whole number, and PostgreSQL's binary form wants each column's own.
    internal static object ValueOf(DbDataReader row, int column) => row.GetName(column) switch
    {
        _ when row.IsDBNull(column) => DBNull.Value,
        "deleted" => row.GetBoolean(column),
        "identifier" => row.GetInt32(column),
        _ => row.GetValue(column),
    };
}
