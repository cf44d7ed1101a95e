using System.Collections.Concurrent;
using System.Diagnostics;

namespace Embers.Benchmarks;

/// <summary>Times single pieces of work, and paces a steady load.</summary>
internal static class Timing
{
    public static async Task<double> MillisecondsAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    public static double Percentile(IEnumerable<double> values, int percent)
    {
        var sorted = values.Order().ToArray();
        return sorted[sorted.Length * percent / 100];
    }

    /// <summary>
    /// Starts work by the clock until a task is done, and gives how long each took. It waits for no reply, so a stall shows in
    /// every delay that it causes.
    /// </summary>
    public static async Task<IReadOnlyCollection<double>> SteadyAsync(double perSecond, Task until, Func<int, Task> work)
    {
        ConcurrentQueue<double> delays = [];
        List<Task> started = [];
        for (var clock = Stopwatch.StartNew(); !until.IsCompleted; await Task.Delay(1))
        {
            for (var due = clock.Elapsed.TotalSeconds * perSecond; started.Count < due;)
            {
                started.Add(TimeAsync(started.Count));
            }
        }

        await Task.WhenAll([until, .. started]);
        return delays;

        async Task TimeAsync(int number) => delays.Enqueue(await MillisecondsAsync(() => work(number)));
    }
}
