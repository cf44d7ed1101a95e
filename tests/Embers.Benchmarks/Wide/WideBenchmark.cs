using System.Text.Json;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// Every command and read, through each interface, with small and large texts, for one busy player and for many. It prints the
/// time of one request over that of a send in the same setting, worst first.
/// </summary>
internal sealed class WideBenchmark : Benchmark
{
    private const int Callers = 32;

    private static readonly Setting[] Settings =
    [
        new("small/many", Letters: 40, Players: Callers),
        new("small/one", Letters: 40, Players: 1),
        new("large/many", Letters: 10_000, Players: Callers),
        new("large/one", Letters: 10_000, Players: 1),
    ];

    private static readonly string[][] Commands =
    [
        ["send", "cli", "forever", "Hello<prompt/>", "--id", "m", "--label", "l"],
        ["update", "cli", "m", "forever", "{n}<prompt/>", "--arg", "n=1"],
        ["args", "cli", "m", "--arg", "n=2"],
        ["reveal", "cli", "m"],
        ["screen", "cli"],
        ["label", "l"],
        ["answer", "cli", "m"],
        ["outcome", "cli", "m"],
        ["why", "cli", "m"],
        ["queue", "cli", "c", "<dur:6000>Step", "--checkpoint", "here"],
        ["pause", "cli", "c"],
        ["resume", "cli", "c"],
        ["channels", "cli"],
        ["checkpoint", "cli", "c"],
        ["clearqueue", "cli"],
        ["stopqueue", "cli"],
        ["join", "cli", "g"],
        ["leave", "cli", "g"],
        ["feed", "--after", "now"],
        ["sessions", "cli"],
        ["replay", "cli"],
        ["search", "Hello"],
        ["closeall", "cli"],
        ["erase", "cli", "--yes"],
    ];

    private readonly List<(string Key, double Ours, double Send)> _rows = [];

    public override string Name => "wide";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        var seconds = quick ? 0.2 : 1;
        using var scratch = new Scratch();
        await using var server = await LocalServer.StartAsync(inThisProcess: false);
        await using var embedded = await EmbersEngine.StartAsync(new() { DataDirectory = scratch["embers"] });
        await MeasureCommandLineAsync(server);
        foreach (var setting in Settings)
        {
            Add($"embedded/{setting.Name}", await MeasureAsync(embedded, setting, seconds));
            Add($"http/{setting.Name}", await MeasureAsync(server.Embers, setting, seconds));
            Add($"node/{setting.Name}", await MeasureNodeAsync(server, setting, seconds));
        }

        foreach (var (key, ours, send) in _rows.OrderByDescending(row => row.Ours / row.Send))
        {
            report.AddRatio(key, ours, send, "µs");
        }
    }

    private static async Task<Dictionary<string, double>> MeasureAsync(IEmbers embers, Setting setting, double seconds)
    {
        var text = string.Concat(Enumerable.Repeat("Ember light. ", setting.Letters))[..setting.Letters];
        var prefix = $"cs{setting.Letters}x{setting.Players}-";
        var callers = Enumerable.Range(0, Callers)
            .Select(number => new Caller(embers, embers.Player($"{prefix}{number % setting.Players}"), $"{prefix}{number}", text))
            .ToArray();
        Dictionary<string, double> times = [];
        foreach (var operation in Operation.All.Prepend(Operation.All[0]))
        {
            times[operation.Name] = 1e6 / await Load.RateAsync(Callers, seconds, number => operation.RunAsync(callers[number]));
        }

        return times;
    }

    private static async Task<Dictionary<string, double>> MeasureNodeAsync(LocalServer server, Setting setting, double seconds)
    {
        string[] words =
        [
            "node", Repo.File("tests/Embers.Benchmarks/Wide/wide.mjs"), $"{server.Embers.Server}", server.Key,
            $"js{setting.Letters}x{setting.Players}-", $"{Callers}", $"{setting.Players}", $"{setting.Letters}", $"{seconds}",
        ];
        using var node = EmbersProcess.StartProgram(Repo.Root, words);
        return JsonSerializer.Deserialize<Dictionary<string, double>>((await node.WaitForExitAsync()).Succeeded().Lines[^1]);
    }

    private void Add(string setting, Dictionary<string, double> times) =>
        _rows.AddRange(Operation.All[1..].Select(each => ($"{each.Name} {setting}", times[each.Name] / each.Requests, times["send"])));

    /// <summary>A process for each command, against a running server. Its start is nearly all of its time.</summary>
    private async Task MeasureCommandLineAsync(LocalServer server)
    {
        List<double> times = [];
        foreach (var words in Commands.Prepend(["send", "warm", "1", "Warming up"]))
        {
            string[] command = [.. words, "--server", $"{server.Embers.Server}", "--key", server.Key];
            times.Add(1000 * await Timing.MillisecondsAsync(async () => (await EmbersProcess.RunAsync(Repo.Root, command)).Succeeded()));
        }

        _rows.AddRange(Commands.Zip(times.Skip(1), (words, time) => ($"{words[0]} commandLine", time, times[1])).Skip(1));
    }

    private sealed record Setting(string Name, int Letters, int Players);
}
