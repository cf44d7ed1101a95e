using System.Diagnostics;
using System.Text;

namespace Embers.Testing;

/// <summary>The real <c>embers</c> program as a process. The test project must reference Embers.Host.</summary>
public sealed class EmbersProcess : IDisposable
{
    private readonly Process _process;
    private readonly List<string> _out = [];
    private readonly List<string> _error = [];
    private readonly Task _drained;

    private EmbersProcess(ProcessStartInfo start)
    {
        _process = Process.Start(start);
        _drained = Task.WhenAll(Drain(_process.StandardOutput, _out), Drain(_process.StandardError, _error));
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public StreamWriter Input => _process.StandardInput;

    /// <summary>The lines of standard output so far.</summary>
    public string[] Lines => Copy(_out);

    public string[] ErrorLines => Copy(_error);

    /// <param name="folder">The working folder.</param>
    /// <param name="args">The command line.</param>
    /// <param name="environment">Variables to set or, with null, to remove. DISPLAY and EMBERS_KEY are removed unless
    /// given.</param>
    /// <param name="through">A command to run it through, such as <c>xvfb-run -a</c>.</param>
    public static EmbersProcess Start(
        string folder,
        string[] args,
        Dictionary<string, string> environment = null,
        string[] through = null) =>
        StartDotnet(folder, [Path.Combine(AppContext.BaseDirectory, "embers.dll"), .. args], environment, through);

    /// <summary>Starts any .NET program in the same way. The arguments are those of <c>dotnet</c>.</summary>
    public static EmbersProcess StartDotnet(
        string folder,
        string[] args,
        Dictionary<string, string> environment = null,
        string[] through = null)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        return StartProgram(folder, [.. through ?? [], dotnet, .. args], environment);
    }

    /// <summary>Starts any program in the same way. The first word names it.</summary>
    public static EmbersProcess StartProgram(string folder, string[] words, Dictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            Environment = { ["DISPLAY"] = null, ["WAYLAND_DISPLAY"] = null, ["EMBERS_KEY"] = null },
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        return new EmbersProcess(start);
    }

    /// <summary>Runs a command to its end, with nothing on standard input.</summary>
    public static Task<CommandResult> RunAsync(string folder, params string[] args) =>
        RunDotnetAsync(folder, [Path.Combine(AppContext.BaseDirectory, "embers.dll"), .. args]);

    /// <summary>Runs any .NET program to its end. The arguments are those of <c>dotnet</c>.</summary>
    public static async Task<CommandResult> RunDotnetAsync(string folder, string[] args)
    {
        using var process = StartDotnet(folder, args);
        process.Input.Close();
        return await process.WaitForExitAsync();
    }

    /// <summary>The first line on either stream that holds this text. Fails at once if the process ends without one.</summary>
    public async Task<string> WaitForLineAsync(string text)
    {
        string Find() => Lines.Concat(ErrorLines).FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));
        await Wait.Until(() => _drained.IsCompleted || Find() is not null, $"a line with '{text}'");
        return Find() ?? throw new InvalidOperationException($"No line has '{text}': {await WaitForExitAsync()}");
    }

    public async Task<CommandResult> WaitForExitAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _drained).WaitAsync(Wait.Limit);
        return new CommandResult(_process.ExitCode, Joined(Lines), Joined(ErrorLines));
    }

    /// <summary>Ends it as <c>kill -9</c> does.</summary>
    public Task<CommandResult> KillAsync()
    {
        _process.Kill();
        return WaitForExitAsync();
    }

    /// <summary>Sends a signal by name: INT, TERM, STOP, CONT or HUP.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {Id}"]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    // A thread of its own, since a read from a pipe blocks and would starve the pool.
    private static Task Drain(StreamReader reader, List<string> lines) => Task.Factory.StartNew(
        () =>
        {
            while (reader.ReadLine() is { } line)
            {
                lock (lines)
                {
                    lines.Add(line);
                }
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static string[] Copy(List<string> lines)
    {
        lock (lines)
        {
            return [.. lines];
        }
    }

    private static string Joined(string[] lines) => string.Concat(lines.Select(line => line + "\n"));
}
