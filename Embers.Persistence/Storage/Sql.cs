using System.Data.Common;

namespace Embers.Persistence;

/// <summary>SQL that both databases take. Its parameters are <c>@p0</c>, <c>@p1</c> and so on.</summary>
internal static class Sql
{
    private static readonly string[] Names = [.. Enumerable.Range(0, 16).Select(i => $"@p{i}")];

    public static DbCommand Command(this DbConnection connection, string sql, params ReadOnlySpan<object> values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = Names[i];
            parameter.Value = values[i];
            command.Parameters.Add(parameter);
        }

        return command;
    }

    public static object? Scalar(this DbConnection connection, string sql, params ReadOnlySpan<object> values)
    {
        using var command = connection.Command(sql, values);
        return command.ExecuteScalar();
    }

    public static async Task<object?> ScalarAsync(this DbConnection connection, string sql, params object[] values)
    {
        await using var command = connection.Command(sql, values);
        return await command.ExecuteScalarAsync();
    }

    public static async Task<List<T>> ListAsync<T>(
        this DbConnection connection, Func<DbDataReader, T> read, string sql, params object[] values)
    {
        await using var command = connection.Command(sql, values);
        await using var row = await command.ExecuteReaderAsync();
        List<T> rows = [];
        while (await row.ReadAsync())
        {
            rows.Add(read(row));
        }

        return rows;
    }

    public static async Task<int> ExecuteAsync(this DbConnection connection, string sql, params object[] values)
    {
        await using var command = connection.Command(sql, values);
        return await command.ExecuteNonQueryAsync();
    }

    public static int Execute(this DbConnection connection, string sql, params ReadOnlySpan<object> values)
    {
        using var command = connection.Command(sql, values);
        return command.ExecuteNonQuery();
    }
}
