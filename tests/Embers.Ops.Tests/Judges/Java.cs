using System.Diagnostics;
using Embers.Testing;

namespace Embers.Ops.Tests;

internal static class Java
{
    /// <summary>Runs one of the programs beside this file, with some of Debian's jars, and gives its lines.</summary>
    public static async Task<string[]> RunAsync(string program, string[] jars, params string[] args)
    {
        var classPath = string.Join(':', jars.Select(jar => $"/usr/share/java/{jar}.jar").Append("."));
        var start = new ProcessStartInfo(
            "java",
            ["-XX:TieredStopAtLevel=1", "-cp", classPath, Repo.File($"tests/Embers.Ops.Tests/Judges/{program}.java"), .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C.UTF-8" },
        };
        using var java = Process.Start(start);
        var output = java.StandardOutput.ReadToEndAsync();
        var errors = java.StandardError.ReadToEndAsync();
        await java.WaitForExitAsync().WaitAsync(Wait.Limit);
        Assert.True(java.ExitCode == 0, await errors);
        return (await output).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
