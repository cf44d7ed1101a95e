using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>
/// From the start of a server's process until 500 players have each taken a command: with five minutes' worth of a HUD's changes
/// behind each, all within the key window, and with one message.
/// </summary>
internal sealed class RestartBenchmark : Benchmark
{
    private const int Players = 500;
    private const int Changes = 5 * 60 * 10;
    private const string Key = "the key of a benchmark's server";

    public override string Name => "restart";

    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        using var fresh = new Scratch();
        using var busy = new Scratch();
        await WriteAsync(fresh, changes: 0);
        await WriteAsync(busy, Changes);
        var times = await Report.MediansAsync(3, () => RestartAsync(busy), () => RestartAsync(fresh));
        report.AddRatio("restartWithHudVsNone", times[0], times[1], "ms; lower is better");
    }

    private static async Task WriteAsync(Scratch folder, int changes)
    {
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = folder["data"] });
        var hud = Message.FromMarkup("<b>Health</b> {health}", Duration.Forever, ("health", "100"));
        await Load.OnceEachAsync(Players, async number =>
        {
            var player = embers.Player($"p{number}");
            (await player.SendAsync("hud", hud)).EnsureAccepted();
            for (var change = 0; change < changes; change++)
            {
                (await player.ChangeArgumentsAsync("hud", [("health", $"{change}")])).EnsureAccepted();
            }
        });

        // They came much faster than ten a second, and an actor replays the last five seconds.
        await Task.Delay(TimeSpan.FromSeconds(changes == 0 ? 0 : 5));
    }

    private static Task<double> RestartAsync(Scratch folder) => Timing.MillisecondsAsync(async () =>
    {
        using var server = EmbersProcess.Start(
            folder.Path, ["serve", "--listen", "http://127.0.0.1:0", "--key", Key, "--data", folder["data"]]);
        using var embers = new HttpEmbers(new((await server.WaitForLineAsync("is listening")).Split(' ')[^1]), Key);
        await Load.OnceEachAsync(Players, async number =>
            (await embers.Player($"p{number}").ChangeArgumentsAsync("hud", [("health", "0")])).EnsureAccepted());
    });
}
