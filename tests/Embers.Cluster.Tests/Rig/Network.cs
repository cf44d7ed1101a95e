using System.Diagnostics;
using Embers.Testing;

namespace Embers.Cluster.Tests;

/// <summary>
/// Puts each node of a cluster in a network namespace of its own, on a bridge in a fourth. They need no privilege, touch none of
/// the machine's interfaces, and end with the processes that hold them. HTTP and PostgreSQL cross by Unix sockets, so a cut
/// spares them.
/// </summary>
internal sealed class Network : IDisposable
{
    private readonly DirectoryInfo _sockets = Directory.CreateTempSubdirectory("embers-net-");
    private readonly List<Process> _processes = [];
    private readonly string[] _inHub;

    public Network(TestCluster cluster)
    {
        _inHub = Inside(Hold(["unshare", "--map-root-user"]));
        Shell(_inHub, "ip link add name hub type bridge && ip link set hub up");
        Start([
            "socat",
            $"UNIX-LISTEN:{_sockets}/.s.PGSQL.{cluster.Postgres.Port},fork,backlog=512",
            $"TCP:127.0.0.1:{cluster.Postgres.Port},nodelay",
        ]);
        cluster.NodesPostgres = $"{cluster.Connection};Host={_sockets.FullName}";
        foreach (var (i, node) in cluster.Nodes.Index())
        {
            var holder = Hold([.. _inHub, "unshare"]);
            node.Through = Inside(holder);
            node.Address = $"10.77.0.{i + 1}:4053";
            Shell(
                _inHub,
                $"ip link add name port{i} type veth peer name eth0 netns {holder} && ip link set port{i} master hub up");
            Shell(node.Through, $"ip addr add 10.77.0.{i + 1}/24 dev eth0 && ip link set eth0 up && ip link set lo up");
            Start([
                .. node.Through,
                "socat",
                $"UNIX-LISTEN:{_sockets}/{i},fork,backlog=512",
                $"TCP:{node.Url.Authority},nodelay",
            ]);
            Start([
                "socat",
                $"TCP-LISTEN:{node.Url.Port},bind=127.0.0.1,fork,reuseaddr,nodelay,backlog=512",
                $"UNIX-CONNECT:{_sockets}/{i}",
            ]);
            node.Folder.Write("config/embers.conf", "embers.cluster.trusted-network = on");
        }
    }

    public void Cut(int node) => Shell(_inHub, $"ip link set port{node} nomaster");

    public void Mend(int node) => Shell(_inHub, $"ip link set port{node} master hub");

    public void Dispose()
    {
        foreach (var process in _processes)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }

        _sockets.Delete(recursive: true);
    }

    private static string[] Inside(int holder) => ["nsenter", $"--target={holder}", "--user", "--net", "--preserve-credentials"];

    private static void Shell(string[] inside, string script)
    {
        using var shell = Process.Start(
            new ProcessStartInfo(inside[0], [.. inside[1..], "sh", "-c", $"PATH=$PATH:/usr/sbin:/sbin; {script}"])
            {
                RedirectStandardError = true,
            });
        var errors = shell.StandardError.ReadToEnd();
        Assert.True(shell.WaitForExit(Wait.Limit) && shell.ExitCode == 0, errors);
    }

    // Its line proves that the namespace exists, before anything is done inside it.
    private int Hold(string[] unshare)
    {
        var holder = Start([.. unshare, "--net", "sh", "-c", "echo ready; exec cat"]);
        Assert.Equal("ready", holder.StandardOutput.ReadLine());
        return holder.Id;
    }

    private Process Start(string[] words)
    {
        _processes.Add(
            Process.Start(
                new ProcessStartInfo(words[0], words[1..])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }));
        _processes[^1].BeginErrorReadLine();
        return _processes[^1];
    }
}
