using System.Diagnostics;

namespace Embers.Testing;

/// <summary>
/// A PostgreSQL of a test's own, with fsync on. It serves as a class or collection fixture, and ends with this process.
/// </summary>
public sealed class PostgresServer : IDisposable
{
    private const string Host = "127.0.0.1";

    private readonly string _folder = Directory.CreateTempSubdirectory("embers-postgres-").FullName;
    private readonly int _port = FreePort.Next();
    private Process _server;
    private int _databases;

    public PostgresServer()
    {
        if (Environment.IsPrivilegedProcess)
        {
            Run(["chown", "nobody", _folder]);
        }

        Run(AsOwner(Tool("initdb"), "-D", Data, "-U", "embers", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"));
        Start();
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

    // Debian keeps the server's programs off the PATH.
    private static string Tool(string name) =>
        Directory.Exists("/usr/lib/postgresql")
            ? Directory
                .GetDirectories("/usr/lib/postgresql")
                .Select(version => Path.Combine(version, "bin", name))
                .Where(File.Exists)
                .Max()
                ?? name
            : name;

    // PostgreSQL refuses to run as root.
    private static string[] AsOwner(params string[] words) =>
        Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups", .. words] : words;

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
