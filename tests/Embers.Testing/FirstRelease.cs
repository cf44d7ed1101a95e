using System.Diagnostics;

namespace Embers.Testing;

/// <summary>Release 1.0 as <c>scripts/build-1.0</c> builds it. The first test that needs it waits for that.</summary>
public static class FirstRelease
{
    private static readonly Lazy<string> Built = new(Build);

    /// <summary>Its <c>embers.dll</c>.</summary>
    public static string Program => Path.Combine(Built.Value, "embers.dll");

    /// <summary><c>tests/OldGame</c>, built against it.</summary>
    public static string Game => Path.Combine(Built.Value, "OldGame.dll");

    /// <summary>Starts its <c>embers</c> program.</summary>
    public static EmbersProcess Start(string folder, string[] args, Dictionary<string, string> environment = null) =>
        EmbersProcess.StartDotnet(folder, [Program, .. args], environment);

    /// <summary>Runs one of its commands to the end.</summary>
    public static Task<CommandResult> RunAsync(string folder, params string[] args) =>
        EmbersProcess.RunDotnetAsync(folder, [Program, .. args]);

    private static string Build()
    {
        using var script = Process.Start(new ProcessStartInfo(Repo.File("scripts/build-1.0")) { RedirectStandardError = true });
        var errors = script.StandardError.ReadToEnd();
        script.WaitForExit();
        return script.ExitCode == 0
            ? Repo.File("artifacts/1.0")
            : throw new InvalidOperationException($"scripts/build-1.0 failed. {errors}");
    }
}
