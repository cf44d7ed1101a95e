using System.Data.Common;
using Embers.Persistence;
using Embers.Testing;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Embers.Actors.Tests;

/// <summary>The stored sample of format 1, as a data folder or in PostgreSQL.</summary>
internal static class FirstFormatLog
{
    private const string Columns = "persistence_id, sequence_number, created, identifier, manifest, message, deleted";

    /// <summary>Puts the sample in a data folder, with so many more players who each have a copy of alice's logs.</summary>
    public static void Place(string folder, int copies = 0)
    {
        Directory.CreateDirectory(folder);
        File.Copy(Repo.File("tests/Embers.Actors.Tests/Formats/1/embers.db"), Path.Combine(folder, "embers.db"));
        using var connection = Open(folder);
        connection.Execute(
            $"""
            WITH RECURSIVE copy(n) AS (SELECT 1 WHERE @p0 > 0 UNION ALL SELECT n + 1 FROM copy WHERE n < @p0)
            INSERT INTO embers_journal ({Columns})
            SELECT replace(persistence_id, 'alice', 'p' || n), sequence_number, created, identifier, manifest, message, deleted
            FROM copy, embers_journal WHERE persistence_id LIKE 'player/alice%' ORDER BY n, ordering
            """,
            copies);
    }

    /// <summary>Copies a data folder of format 1 into an empty PostgreSQL database, row for row.</summary>
    public static void CopyToPostgres(string folder, string postgres)
    {
        using var source = Open(folder);
        using var target = new NpgsqlConnection(postgres);
        target.Open();
        target.Execute(Schema.Format1("BIGINT GENERATED ALWAYS AS IDENTITY", Dialect.Postgres));
        Copy(source, target, "embers_journal", Columns, "ordering");
        Copy(source, target, "embers_snapshot", "persistence_id, at, sequence_number, snapshot", "at");
    }

    private static void Copy(DbConnection source, NpgsqlConnection target, string table, string columns, string order)
    {
        using var select = source.Command($"SELECT {columns} FROM {table} ORDER BY {order}");
        using var row = select.ExecuteReader();
        using var copy = target.BeginBinaryImport($"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)");
        while (row.Read())
        {
            copy.WriteRow([.. Enumerable.Range(0, row.FieldCount).Select(column => PostgresImport.ValueOf(row, column))]);
        }

        copy.Complete();
    }

    private static SqliteConnection Open(string folder)
    {
        var connection = new SqliteConnection($"Data Source={Path.Combine(folder, "embers.db")};Pooling=false");
        connection.Open();
        return connection;
    }
}
