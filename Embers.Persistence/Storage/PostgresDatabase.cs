using System.Data;
using System.Data.Common;
using System.Net.Sockets;
using System.Security.Cryptography;
using Embers.Text;
using Npgsql;

namespace Embers.Persistence;

/// <summary>The log in PostgreSQL, which the nodes of one cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
    // "embers" in ASCII: the advisory lock under which nodes that start together make the tables.
    private const long SchemaLock = 0x656D62657273;

    // With the three connections below, seven nodes fit into the 100 that PostgreSQL allows by default.
    private const int DefaultPoolSize = 10;

    private const int OldestVersion = 13;

    private readonly string _user;
    private string _forReaders = "";
    private string _forJournal = "";

    private PostgresDatabase(NpgsqlConnectionStringBuilder settings, OpenMode mode, TimeProvider timers)
        : base(Dialect.Postgres, timers)
    {
        Name = $"The PostgreSQL database '{settings.Database ?? settings.Username}' on {settings.Host}";
        _user = settings.Username ?? "ROLE";
        if (!settings.ShouldSerialize("Maximum Pool Size"))
        {
            settings.MaxPoolSize = Math.Max(DefaultPoolSize, settings.MinPoolSize);
        }

        if (mode != OpenMode.Read && settings.Host?.Contains(',') == true)
        {
            settings.TargetSessionAttributes ??= "primary";
        }

        // A prune reads on one connection while it writes on another.
        settings.MaxPoolSize = Math.Max(settings.MaxPoolSize, 2);

        // Nothing is set for longer than a transaction, and a reset would throw away the plans of the fence.
        settings.NoResetOnClose = true;
        SetConnectionStrings(settings);
    }

    public override string Name { get; }

    public override string Provider => "PostgreSQL.15";

    public override string ConnectionString => _forReaders;

    /// <summary>The journal's own connection, so that it never waits behind readers.</summary>
    public override string WriterConnectionString => _forJournal;

    /// <summary>The connection on which this process says that it is alive, which waits for neither.</summary>
    public string MemberConnectionString { get; private set; } = "";

    /// <summary>What the fence knows this process by.</summary>
    public override string WriterId { get; } = RandomNumberGenerator.GetHexString(12, lowercase: true);

    public string WriterName => PostgresSchema.WriterPrefix + WriterId;

    public static PostgresDatabase Open(string connectionString, OpenMode mode, TimeProvider? timers = null)
    {
        var database = new PostgresDatabase(Parse(connectionString), mode, timers ?? TimeProvider.System);
        try
        {
            database.Prepare(mode);
            database.Roster = mode is OpenMode.Write or OpenMode.WriteAsNode ? new Roster(database) : null;
            if (mode == OpenMode.Write)
            {
                database.Roster!.EnterAlone();
            }

            return database;
        }
        catch (Exception e) when (e is DbException or ArgumentException or SocketException or EmbersException)
        {
            database.Dispose();
            throw e as EmbersException ?? new EmbersException($"{database.Name} cannot be used: {database.Explain(e)}", e);
        }
    }

    public override async ValueTask<DbConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync(cancellationToken);
        return connection;
    }

    public override ValueTask<DbTransaction> BeginReadingAsync(DbConnection connection, CancellationToken cancellationToken) =>
        connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellationToken);

    public override Task InsertAsync(DbConnection connection, string log, long sequence, EncodedEvent? happened) =>
        connection.ExecuteAsync(
            """
            INSERT INTO embers_journal (persistence_id, sequence_number, created, deleted, identifier, manifest, message)
            VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6)
            """,
            ValuesOf(log, sequence, happened));

    /// <summary>Closes the pooled connections, so that the next ones go to whichever server is the primary by then.</summary>
    public void Disconnect()
    {
        foreach (var pool in new[] { ConnectionString, WriterConnectionString, MemberConnectionString })
        {
            using var connection = new NpgsqlConnection(pool);
            NpgsqlConnection.ClearPool(connection);
        }
    }

    public override void Dispose()
    {
        Roster?.Dispose();
        if (Format > 0)
        {
            Disconnect();
        }
    }

    protected override Task PrepareToWriteAsync(DbConnection connection) =>
        connection.ExecuteAsync($"SELECT set_config('application_name', @p0, true), {PostgresSchema.LimitIdling}", WriterName);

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

    // Each connection string has a pool of its own.
    private void SetConnectionStrings(NpgsqlConnectionStringBuilder settings)
    {
        _forReaders = settings.ToString();
        settings.MinPoolSize = 0;
        settings.MaxPoolSize = 1;
        settings.ApplicationName = WriterName;
        _forJournal = settings.ToString();
        settings.MaxPoolSize = 2;
        settings.CommandTimeout = 5;
        settings.ApplicationName = $"embers-member-{WriterId}";
        MemberConnectionString = settings.ToString();
    }

    /// <summary>If the server ends sessions that are idle, the pools let go of theirs sooner, so that no write meets a dead one.</summary>
    private void KeepBelowIdleTimeout(NpgsqlConnection connection)
    {
        var timeout = connection.Scalar("SELECT setting::bigint FROM pg_settings WHERE name = 'idle_session_timeout'");
        if (timeout is long milliseconds and > 0)
        {
            var settings = new NpgsqlConnectionStringBuilder(ConnectionString) { MinPoolSize = 0 };
            settings.ConnectionLifetime = (int)Math.Clamp(milliseconds / 2000, 1, 3600);
            SetConnectionStrings(settings);
        }
    }

    /// <summary>A log in such a database can still be read, and so be backed up and moved.</summary>
    private void RefuseUnfitServer(NpgsqlConnection connection)
    {
        if (connection.PostgreSqlVersion.Major < OldestVersion)
        {
            throw new EmbersException($"{Name} is on PostgreSQL {connection.PostgreSqlVersion}. It needs {OldestVersion} or later.");
        }

        if (connection.Scalar("SHOW server_encoding") is string encoding and not "UTF8")
        {
            throw new EmbersException(
                $"{Name} has the encoding {encoding}, which cannot hold every text. Make one with ENCODING 'UTF8'. "
                + "To move a log there, use embers backup and embers cluster import.");
        }
    }

    private void Prepare(OpenMode mode)
    {
        // An upgrade takes as long as the log is large, and so does the wait for another node's.
        var patient = new NpgsqlConnectionStringBuilder(ConnectionString) { CommandTimeout = 0, Pooling = false };
        using var connection = new NpgsqlConnection(patient.ToString());
        connection.Open();
        KeepBelowIdleTimeout(connection);
        using var transaction = connection.BeginTransaction();
        if (mode != OpenMode.Read)
        {
            RefuseUnfitServer(connection);
            connection.Execute("SELECT pg_advisory_xact_lock(@p0)", SchemaLock);
        }

        var isEmpty = connection.Scalar("SELECT to_regclass('embers_meta') IS NULL") is true;
        Format = isEmpty ? 0 : Schema.ReadFormat(connection, Name);
        if (isEmpty && mode is OpenMode.Read or OpenMode.Upkeep)
        {
            throw new EmbersException($"{Name} holds no Embers log.");
        }

        if (mode == OpenMode.Upkeep && Format < Schema.Format)
        {
            // An upgrade would stop the servers of the older release from writing.
            throw new EmbersException(
                $"{Name} is in format {Format}. Start a server of this release on it first, to upgrade it.");
        }

        if (mode != OpenMode.Read)
        {
            PostgresSchema.Upgrade(connection, Format);
            Format = Schema.Format;
        }

        transaction.Commit();
    }

    private string Explain(Exception cause)
    {
        if (cause is not PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } denied)
        {
            return cause.Message;
        }

        var role = $"\"{_user}\"";
        var remedy = denied.MessageText.Split(' ') switch
        {
            [.., "schema", var schema] => $"As the database's owner, run: GRANT USAGE, CREATE ON SCHEMA {schema} TO {role};",
            [.., "database", var name] => $"As its owner, run: GRANT CONNECT ON DATABASE {name} TO {role};",
            ["must", ..] => "An upgrade changes the tables, so connect as their owner once.",
            _ => $"As the tables' owner, run: GRANT ALL ON ALL TABLES IN SCHEMA public TO {role};",
        };
        return $"{denied.MessageText}. {remedy}";
    }
}
