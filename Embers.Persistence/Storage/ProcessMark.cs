using System.Globalization;

namespace Embers.Persistence;

/// <summary>
/// Names this process, so that one that takes its place on the same machine can tell at once that it has ended.
/// </summary>
internal static class ProcessMark
{
    private static readonly string? Space = ReadSpace();

    public static string Own { get; } =
        string.Create(CultureInfo.InvariantCulture, $"{Environment.ProcessId} {Environment.MachineName} {Space}");

    public static string Describe(string mark) =>
        mark.Split(' ') is [var id, var machine, ..] ? $"process {id} on {machine}" : mark;

    /// <summary>False if it runs, and also if that cannot be known from here.</summary>
    public static bool HasEnded(string mark) =>
        Space is not null && mark.Split(' ') is [var id, .., var space] && space == Space && !Directory.Exists($"/proc/{id}");

    // On Linux a process id means the same to whoever shares a boot and a namespace of process ids.
    private static string? ReadSpace()
    {
        try
        {
            return OperatingSystem.IsLinux() && new FileInfo("/proc/self/ns/pid").LinkTarget is { } space
                ? File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim() + space
                : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
