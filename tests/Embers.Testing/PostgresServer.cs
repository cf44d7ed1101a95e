using System.Diagnostics;

namespace Embers.Testing;

/// <summary>
/// A PostgreSQL of a test's own, with fsync on. It serves as a class or collection fixture, and ends with this process.
/// </summary>
public sealed class PostgresServer : IDisposable
{
    private const string Host = "127.0.0.1";

    private readonly string _folder = Directory.CreateTempSubdirectory("embers-postgres-").FullName;
    private int _port;
    private Process _server;
    private int _databases;

    public PostgresServer()
        : this(FreePort.Next())
    {
        Run(AsOwner(Tool("initdb"), "-D", Data, "-U", "embers", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"));
        Start();
    }

    private PostgresServer(int port)
    {
        _port = port;
        if (Environment.IsPrivilegedProcess)
        {
            Run(["chown", "nobody", _folder]);
        }
    }

    public int Port => _port;

    private string Data => Path.Combine(_folder, "data");

    /// <summary>Makes an empty database, and gives its connection string.</summary>
    public string NewDatabase()
    {
        var name = $"embers{Interlocked.Increment(ref _databases)}";
        Run([Tool("createdb"), "-h", Host, "-p", $"{_port}", "-U", "embers", name]);
        return $"Host={Host};Port={_port};Username=embers;Database={name}";
    }

    /// <summary>Copies a database, by pg_dump, into a new one of this or another server, and gives that one's connection string.</summary>
    public string DumpTo(PostgresServer target, string connection, params string[] options)
    {
        var file = Path.Combine(_folder, "dump.sql");
        var copy = target.NewDatabase();
        Run([Tool("pg_dump"), "-h", Host, "-p", $"{_port}", "-U", "embers", "-f", file, .. options, NameIn(connection)]);
        target.Load(copy, file);
        return copy;
    }

    /// <summary>
    /// Moves a database, by pg_dump, to a new server at another port. Both servers are out of their clients' reach meanwhile.
    /// </summary>
    public PostgresServer MoveTo(int port, string connection)
    {
        var target = new PostgresServer();
        RestartAt(FreePort.Next());
        var copy = DumpTo(target, connection);
        target.Execute($"ALTER DATABASE {NameIn(copy)} RENAME TO moved", $"ALTER DATABASE moved RENAME TO {NameIn(connection)}");
        target.RestartAt(port);
        return target;
    }

    /// <summary>Runs a file of SQL in a database.</summary>
    public void Load(string connection, string file) => Run(
    [
        Tool("psql"), "-h", Host, "-p", $"{_port}", "-U", "embers", "-d", NameIn(connection),
        "-v", "ON_ERROR_STOP=1", "-qo", "/dev/null", "-f", file,
    ]);

    public static string NameIn(string connection) => connection.Split("Database=")[^1].Split(';')[0];

    /// <summary>Runs statements as the superuser, each in a transaction of its own.</summary>
    public void Execute(params string[] statements) => Run(
    [
        Tool("psql"), "-h", Host, "-p", $"{_port}", "-U", "embers", "-d", "postgres", "-v", "ON_ERROR_STOP=1",
        .. statements.SelectMany(statement => new[] { "-c", statement }),
    ]);

    /// <summary>
    /// Starts a copy of it as a standby. If that streams, each commit waits for it; otherwise it gets nothing after the copy.
    /// </summary>
    public PostgresServer StartStandby(int port, bool streams)
    {
        var standby = new PostgresServer(port) { _databases = _databases };
        string[] copy =
            [Tool("pg_basebackup"), "-h", Host, "-p", $"{_port}", "-U", "embers", "-D", standby.Data, "-c", "fast", "-N"];
        standby.Run(AsOwner(streams ? [.. copy, "-R"] : copy));
        standby.Run(AsOwner("touch", Path.Combine(standby.Data, "standby.signal")));
        standby.Start();
        if (streams)
        {
            // The last statement writes, and so returns only once the standby has all that came before it.
            Execute("ALTER SYSTEM SET synchronous_standby_names = '*'", "SELECT pg_reload_conf(), pg_sleep(0.5)");
            Execute("CREATE TABLE waited (); DROP TABLE waited");
        }

        return standby;
    }

    /// <summary>What its living processes have used so far.</summary>
    public TimeSpan ProcessorTime()
    {
        var main = File.ReadLines(Path.Combine(Data, "postmaster.pid")).First();
        var children = File.ReadAllText($"/proc/{main}/task/{main}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return children.Select(int.Parse).Aggregate(TimeSpan.Zero, (sum, id) => sum + Process.GetProcessById(id).TotalProcessorTime);
    }

    /// <summary>Makes a standby the primary.</summary>
    public void Promote() => Execute("SELECT pg_promote()");

    /// <summary>Starts pgbouncer before it, in transaction mode, and gives the port. It ends with the result.</summary>
    public (int Port, IDisposable Process) StartPooler()
    {
        var port = FreePort.Next();
        File.WriteAllText(Path.Combine(_folder, "pooler.ini"), $"""
            [databases]
            * = host={Host} port={_port} user=embers
            [pgbouncer]
            listen_addr = {Host}
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 3
            server_round_robin = 1
            application_name_add_host = 1
            """);
        const string script = """ PATH=$PATH:/usr/sbin; pgbouncer pooler.ini >pooler.log 2>&1 & read -r _; kill $! """;
        var pooler = Launch(AsOwner("sh", "-c", script));
        var log = Path.Combine(_folder, "pooler.log");
        var isUp = SpinWait.SpinUntil(() => File.Exists(log) && File.ReadAllText(log).Contains("process up"), Wait.Limit);
        return isUp ? (port, pooler.StandardInput) : throw new InvalidOperationException(File.ReadAllText(log));
    }

    /// <summary>Starts it, on the same port as before, and returns once it takes connections.</summary>
    public void Start()
    {
        // The shell stops the server once its input closes, which also happens if this process is killed.
        const string script = """ "$@" >>log 2>&1 & server=$!; exec 3<&0; (read -r _ <&3; kill -QUIT $server) & wait $server """;
        _server = Launch(
            AsOwner(
                "sh", "-c", script, "sh", Tool("postgres"), "-D", Data, "-h", Host, "-p", $"{_port}", "-k", "", "-c",
                "max_connections=300"));
        var pidFile = Path.Combine(Data, "postmaster.pid");
        for (var waited = Stopwatch.StartNew(); !IsReady(pidFile); Thread.Sleep(20))
        {
            if (_server.HasExited || waited.Elapsed > Wait.Limit)
            {
                throw new InvalidOperationException(
                    $"PostgreSQL did not start: {File.ReadAllText(Path.Combine(_folder, "log"))}");
            }
        }
    }

    /// <summary>Stops it as a crash would: connections are cut, and the next start recovers from the write-ahead log.</summary>
    public void Stop()
    {
        _server?.StandardInput.Close();
        _server?.WaitForExit();
        _server?.Dispose();
        _server = null;
    }

    public void Dispose()
    {
        Stop();
        Directory.Delete(_folder, recursive: true);
    }

    private static bool IsReady(string pidFile)
    {
        try
        {
            return File.ReadAllLines(pidFile) is [.., var status] && status.Trim() == "ready";
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    // Debian keeps the server's programs off the PATH. EMBERS_POSTGRES_BIN names the folder of another version's.
    private static string Tool(string name)
    {
        if (Environment.GetEnvironmentVariable("EMBERS_POSTGRES_BIN") is [_, ..] folder)
        {
            return Path.Combine(folder, name);
        }

        var versions = Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [];
        return versions.Select(version => Path.Combine(version, "bin", name)).Where(File.Exists).Max() ?? name;
    }

    // PostgreSQL refuses to run as root.
    private static string[] AsOwner(params string[] words) =>
        Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups", .. words] : words;

    private void RestartAt(int port)
    {
        Stop();
        _port = port;
        Start();
    }

    private Process Launch(string[] words) => Process.Start(new ProcessStartInfo(words[0], words[1..])
    {
        WorkingDirectory = _folder,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    });

    private void Run(string[] words)
    {
        using var process = Launch(words);
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{string.Join(' ', words)} failed: {error}");
        }
    }
}
