using System.Diagnostics;
using System.Text.Json;
using Embers.Benchmarks;

if (args is [RedisSignalR.Verb])
{
    await RedisSignalR.ServeAsync();
    return 0;
}

var quick = args.Contains("--quick");
var names = args.Where(argument => !argument.StartsWith('-')).ToArray();
var all = typeof(Benchmark).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(type => (Benchmark)Activator.CreateInstance(type))
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToArray();

if (args.Except([.. all.Select(benchmark => benchmark.Name), "--quick", "--json"]).Any())
{
    Console.Error.WriteLine($"Usage: scripts/bench [--quick] [--json] [{string.Join(" | ", all.Select(b => b.Name))}]...");
    return 2;
}

var report = new Report();
if (names is [var only])
{
    await all.Single(benchmark => benchmark.Name == only).RunAsync(report, quick);
}
else
{
    // A process each, so that one benchmark's heap and threads do not weigh on the next.
    foreach (var benchmark in all.Where(b => names.Length > 0 ? names.Contains(b.Name) : b.IsQuick || !quick))
    {
        string[] arguments = quick ? [benchmark.Name, "--json", "--quick"] : [benchmark.Name, "--json"];
        using var child = Process.Start(
            new ProcessStartInfo(Environment.ProcessPath, arguments) { RedirectStandardOutput = true });
        var output = await child.StandardOutput.ReadToEndAsync();
        await child.WaitForExitAsync();
        if (child.ExitCode != 0)
        {
            Console.Error.WriteLine($"The benchmark '{benchmark.Name}' failed.");
            return 1;
        }

        foreach (var (key, value) in JsonSerializer.Deserialize<Dictionary<string, double>>(output.TrimEnd().Split('\n')[^1]))
        {
            report.Figures[key] = value;
        }
    }
}

if (args.Contains("--json"))
{
    Console.WriteLine(JsonSerializer.Serialize(report.Figures));
}

return 0;
