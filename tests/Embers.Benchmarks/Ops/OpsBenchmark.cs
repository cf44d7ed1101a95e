using System.Diagnostics;
using System.Text;
using Embers.Ops;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// The log filter beside grep, each as a process that reads a file and writes another; and how loading remaps grows.
/// </summary>
internal sealed class OpsBenchmark : Benchmark
{
    private static readonly string[] Patterns =
    [
        "Loaded [0-9]+ (recipes|advancements)", "could not find sampler", "Unable to load model", "moved too quickly",
        "Missing sound for event: [a-z_:.]+", "Detected .* that was registered", "Skipping bad option", "Ignored non-lowercase",
    ];

    private static readonly string[] Messages =
    [
        "Loaded {0} recipes",
        "Player{0} joined the game",
        "Unable to load model: 'mod:block/thing_{0}' referenced from: mod:thing#inventory",
        "Saving chunks for level 'ServerLevel[world]'/minecraft:overworld after {0} ticks",
        "Missing sound for event: mod:entity.step",
        "Exception ticking entity {0}\n\tat mod.Entity.tick(Entity.java:{0})\n\tat game.Level.tick(Level.java:77)",
        "Loaded the settings of {0} mods",
    ];

    public override string Name => "ops";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var megabytes = quick ? 200 : 1000;
        var rules = scratch.Write(
            "rules.toml",
            $"[FilterRules]\nlogLevels = []\nfilterRules = [{string.Join(", ", Patterns.Select(pattern => $"'{pattern}'"))}]");
        string[] Filter(string log) =>
            ["dotnet", Path.Combine(AppContext.BaseDirectory, "embers.dll"), "logs", "filter", "--rules", rules, log];
        var large = WriteLog(scratch["large.log"], megabytes);
        var small = WriteLog(scratch["small.log"], megabytes / 10);
        string[] grep = ["env", "LC_ALL=C", "grep", "-vE", string.Join('|', Patterns), large];
        var smallPeak = (await TimeAsync(Filter(small), scratch["ours"])).Peak;
        var largePeak = 0.0;
        var rates = await Report.MediansAsync(
            quick ? 1 : 3,
            async () => megabytes / ((_, largePeak) = await TimeAsync(Filter(large), scratch["ours"])).Item1,
            async () => megabytes / (await TimeAsync(grep, scratch["grep"])).Seconds);
        if (new FileInfo(scratch["ours"]).Length != new FileInfo(scratch["grep"]).Length)
        {
            throw new InvalidOperationException("The filter and grep kept different lines.");
        }

        report.AddRatio("logFilterVsGrep", rates[0], rates[1], $"MB a second, over {megabytes} MB");
        report.AddRatio("logFilterMemoryAtTenTimesTheLog", largePeak, smallPeak, "MB resident");

        var few = WriteRemaps(scratch, 10_000);
        var many = WriteRemaps(scratch, 100_000);
        rates = await Report.MediansAsync(
            5,
            Report.Rate(() => RemapTable.Load(few, _ => { })),
            Report.Rate(() => RemapTable.Load(many, _ => { })));
        report.AddRatio("timeAtTenTimesTheRemaps", 1000 / rates[1], 1000 / rates[0], "ms");
    }

    private static string WriteLog(string path, int megabytes)
    {
        var random = new Random(1);
        var block = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 8000).Select(i =>
            $"[10Jan2025 08:26:22.{i % 1000:000}] [Server thread/INFO] [net.example.mod{i % 40}.Loader/]: "
            + $"{Messages[random.Next(Messages.Length)].Replace("{0}", $"{random.Next(9999)}")}\n")));
        using var file = File.Create(path);
        while (file.Length < megabytes * 1_000_000L)
        {
            file.Write(block);
        }

        return path;
    }

    private static string WriteRemaps(Scratch scratch, int count)
    {
        var entries = Enumerable.Range(0, count).Select(i =>
            $$"""{"source":"old{{i / 100}}:thing_{{(i % 100 == 0 ? "x*" : i)}}","target":"new:thing_{{(i % 100 == 0 ? "x*" : i)}}"}""");
        scratch.Write($"{count}/remapids/remaps/all.json", $"{{\"remaps\":[{string.Join(",\n", entries)}]}}");
        return scratch[$"{count}"];
    }

    private static async Task<(double Seconds, double Peak)> TimeAsync(string[] words, string output)
    {
        File.Delete(output);
        var clock = Stopwatch.StartNew();
        var peak = 0L;
        using var process = Process.Start("sh", ["-c", "exec \"$@\" >\"$0\"", output, .. words]);
        for (var exit = process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(50)) != exit; process.Refresh())
        {
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException($"{words[0]} failed.");
    }
}
