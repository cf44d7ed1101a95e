using System.Diagnostics;

namespace Embers.Benchmarks;

/// <summary>How much of the cores other processes use.</summary>
internal static class ProcessorTime
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    public static TimeSpan Of(int processId)
    {
        using var process = Process.GetProcessById(processId);
        return process.TotalProcessorTime;
    }

    /// <summary>Waits until a process has caught up on its background work, so that it does not slow what is measured next.</summary>
    public static async Task WaitUntilIdleAsync(int processId)
    {
        TimeSpan before;
        do
        {
            before = Of(processId);
            await Task.Delay(Glance);
        }
        while (Of(processId) - before > Glance / 10);
    }
}
