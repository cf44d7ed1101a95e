using System.Diagnostics;
using System.Globalization;

namespace Embers.Benchmarks;

/// <summary>Collects figures, and prints each to standard error as it comes.</summary>
internal sealed class Report
{
    public Dictionary<string, double> Figures { get; } = [];

    public void Add(string key, double value, string note = "")
    {
        Figures[key] = Math.Round(value, 3);
        Console.Error.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{key,-32} {value,12:#,0.##}  {note}"));
    }

    /// <summary>Adds the ratio of two rates, each in <paramref name="unit"/>.</summary>
    public void AddRatio(string key, double ours, double peer, string unit) =>
        Add(key, ours / peer, string.Create(CultureInfo.InvariantCulture, $"({ours:#,0.#} against {peer:#,0.#} {unit})"));

    /// <summary>
    /// Runs the contenders in turn, round after round, so that drift hits all alike. The first round only warms up.
    /// </summary>
    public static async Task<double[]> MediansAsync(int rounds, params Func<Task<double>>[] contenders)
    {
        var results = contenders.Select(_ => new List<double>()).ToArray();
        for (var round = 0; round <= rounds; round++)
        {
            for (var i = 0; i < contenders.Length; i++)
            {
                results[i].Add(await contenders[i]());
            }
        }

        return [.. results.Select(all => all.Skip(1).Order().ElementAt(rounds / 2))];
    }

    /// <summary>A contender that gives how many times a second it can do the work.</summary>
    public static Func<Task<double>> Rate(Action work, double seconds = 0.5) => () =>
    {
        var clock = Stopwatch.StartNew();
        var count = 0;
        for (; clock.Elapsed.TotalSeconds < seconds; count++)
        {
            work();
        }

        return Task.FromResult(count / clock.Elapsed.TotalSeconds);
    };
}
