using System.Data.Common;
using Embers.Text;
using Npgsql;

namespace Embers.Persistence;

/// <summary>The log in PostgreSQL, which any number of nodes share.</summary>
internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings) : Database
{
    // "embers" in ASCII: the advisory lock under which nodes that start together make the tables.
    private const long SchemaLock = 0x656D62657273;

    public override string Name { get; } =
        $"The PostgreSQL database '{settings.Database ?? settings.Username}' on {settings.Host}";

    public override string Provider => "PostgreSQL.15";

    public override string ConnectionString { get; } = settings.ToString();

    public override string KeepRows => "FOR KEY SHARE";

    public static PostgresDatabase Open(string connectionString, bool create)
    {
        var database = new PostgresDatabase(Parse(connectionString));
        try
        {
            using var connection = new NpgsqlConnection(database.ConnectionString);
            connection.Open();
            using var transaction = connection.BeginTransaction();
            connection.Execute("SELECT pg_advisory_xact_lock(@p0)", SchemaLock);
            if (connection.Scalar("SELECT to_regclass('embers_meta') IS NULL") is true)
            {
                connection.Execute(create
                    ? Schema("BIGINT GENERATED ALWAYS AS IDENTITY", "TEXT COLLATE \"C\"", "BYTEA")
                    : throw new EmbersException($"{database.Name} holds no Embers log."));
            }

            database.CheckFormat(connection);
            transaction.Commit();
            return database;
        }
        catch (Exception e) when (e is DbException or ArgumentException or System.Net.Sockets.SocketException)
        {
            throw new EmbersException($"{database.Name} cannot be used: {e.Message}", e);
        }
    }

    public override async ValueTask<DbConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync(cancellationToken);
        return connection;
    }

    public override void Dispose()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    private static NpgsqlConnectionStringBuilder Parse(string connectionString)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(connectionString);
        }
        catch (Exception e) when (e is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's own message may quote the password.
            throw new EmbersException(
                "The PostgreSQL connection string cannot be read. Write it as \"Host=…;Database=…;Username=…;Password=…\".");
        }
    }
}
