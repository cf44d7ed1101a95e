using System.Diagnostics;
using Embers.Testing;

namespace Embers.Benchmarks;

/// <summary>
/// How long <c>embers send</c> takes from the installed tool, which holds machine code that an ordinary build lacks.
/// </summary>
internal sealed class InstalledToolBenchmark : Benchmark
{
    public override string Name => "tool";

    // Packing takes a minute.
    public override bool IsQuick => false;

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var tool = await InstallAsync(scratch);
        async Task<double> SendAsync()
        {
            var clock = Stopwatch.StartNew();
            using var send = Process.Start(new ProcessStartInfo(tool, ["send", "alice", "100", Load.Markup])
            {
                WorkingDirectory = scratch.Path,
                RedirectStandardOutput = true,
            });
            await send.WaitForExitAsync();
            return send.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException("The send failed.");
        }

        report.Add("installedSendSeconds", (await Report.MediansAsync(9, SendAsync))[0], "(it starts an engine of its own)");
        using var server = EmbersProcess.Start(scratch.Path, ["serve", "--listen", "http://127.0.0.1:0"]);
        await server.WaitForLineAsync("is listening");
        report.Add("installedSendToServerSeconds", (await Report.MediansAsync(9, SendAsync))[0]);
    }

    private static async Task<string> InstallAsync(Scratch scratch)
    {
        // With folders of its own, the build leaves the checkout's alone.
        await DotnetAsync(
            "pack", Repo.File("Embers.Host"), "-v", "quiet", "-o", scratch["packages"], "--artifacts-path", scratch["build"],
            "-p:Version=0.0.0-bench", "--disable-build-servers");
        await DotnetAsync(
            "tool", "install", "Embers.Host", "--version", "0.0.0-bench", "--tool-path", scratch["tool"], "--add-source",
            scratch["packages"]);
        return scratch["tool/embers"];
    }

    private static async Task DotnetAsync(params string[] arguments)
    {
        using var dotnet = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true });
        var output = await dotnet.StandardOutput.ReadToEndAsync();
        await dotnet.WaitForExitAsync();
        if (dotnet.ExitCode != 0)
        {
            throw new InvalidOperationException($"dotnet {arguments[0]} failed: {output}");
        }
    }
}
