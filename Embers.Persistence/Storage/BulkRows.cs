using System.Buffers;
using System.Data.Common;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Embers.Persistence;

/// <summary>Passes many rows to one statement, as JSON, which both databases can read as a table.</summary>
internal static class BulkRows
{
    /// <summary>An SQL expression for a column of the rows that holds text.</summary>
    public static string TextIn(int column) => $"value->>{column}";

    /// <summary>An SQL expression for a column of the rows that holds a number, or a flag as 0 or 1.</summary>
    public static string NumberIn(int column) => $"CAST(value->>{column} AS BIGINT)";

    /// <summary>Runs a statement that reads <see cref="Dialect.JsonRows"/>, unless there are no rows.</summary>
    public static async Task ExecuteForRowsAsync(this DbConnection connection, string sql, IEnumerable<object?[]> rows)
    {
        var json = JsonOf(rows);
        if (json != "[]")
        {
            await connection.ExecuteAsync(sql, json);
        }
    }

    /// <summary>Runs <c>INSERT INTO</c> a table's name and a SELECT over the rows.</summary>
    public static Task InsertRowsAsync(
        this DbConnection connection, Dialect dialect, string select, IEnumerable<object?[]> rows, string onConflict = "") =>
        // SQLite needs a WHERE to tell an ON CONFLICT from a join's ON.
        connection.ExecuteForRowsAsync($"INSERT INTO {select} FROM {dialect.JsonRows} WHERE TRUE {onConflict}", rows);

    private static string JsonOf(IEnumerable<object?[]> rows)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartArray();
            foreach (var row in rows)
            {
                json.WriteStartArray();
                Array.ForEach(row, value => Write(json, value));
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case long number:
                json.WriteNumberValue(number);
                break;
            case bool flag:
                json.WriteNumberValue(flag ? 1 : 0);
                break;
            default:
                json.WriteStringValue((string?)value);
                break;
        }
    }
}
