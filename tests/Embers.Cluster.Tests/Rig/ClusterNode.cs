using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Embers.Actors;
using Embers.Testing;

// Each test has several processes of its own, and a starved node looks like a dead one.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Embers.Cluster.Tests;

/// <summary>One <c>embers serve --cluster</c> process, which can be started again at the same addresses.</summary>
public sealed class ClusterNode : IDisposable
{
    public const string Key = "the key of a cluster under test";

    public ClusterNode() => Embers = new(Url, Key) { GiveUpAfter = TimeSpan.Zero };

    public Scratch Folder { get; } = new();

    public Uri Url { get; } = new($"http://127.0.0.1:{FreePort.Next()}");

    public string Address { get; set; } = $"127.0.0.1:{FreePort.Next()}";

    /// <summary>It makes one attempt at each command.</summary>
    public HttpEmbers Embers { get; }

    public EmbersProcess Process { get; private set; }

    /// <summary>Nodes share a machine and live for seconds, so none spins while it waits, or compiles a method twice.</summary>
    public Dictionary<string, string> Variables { get; } = new()
    {
        ["EMBERS_KEY"] = Key,
        ["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0",
        ["DOTNET_TC_CallCounting"] = "0",
    };

    public string[] Through { get; set; }

    /// <summary>Whether it is meant to be serving, as a load balancer would know.</summary>
    public bool IsUp { get; set; }

    public bool IsListening => !Process.HasExited && Process.Lines.Any(line => line.Contains("is listening"));

    public EmbersProcess Launch(string postgres, IEnumerable<string> seeds)
    {
        Process?.Dispose();
        string[] args =
        [
            "serve", "--listen", $"{Url}", "--postgres", postgres, "--cluster", Address,
            .. seeds.SelectMany(seed => new[] { "--seed", seed }),
        ];
        return Process = EmbersProcess.Start(Folder.Path, args, Variables, Through);
    }

    public async Task StartAsync(string postgres, IEnumerable<string> seeds)
    {
        await Launch(postgres, seeds).WaitForLineAsync("is listening");
        IsUp = true;
    }

    public void Dispose()
    {
        if (IsUp && Process.HasExited)
        {
            // Otherwise a test would say only that a connection was refused.
            Console.Error.WriteLine(
                $"The node at {Address} ended by itself:\n{string.Join('\n', Process.ErrorLines.TakeLast(30))}");
        }

        Embers.Dispose();
        Process?.Dispose();
        Folder.Dispose();
    }

    /// <summary>How many players, groups and channels are in its memory, by its metrics.</summary>
    public async Task<int> AwakeAsync()
    {
        var metrics = Encoding.UTF8.GetString(await Embers.GetAsync("metrics", "text/plain", default));
        var awake = Regex.Match(metrics, @"^embers_entities_awake\S* (\d+)", RegexOptions.Multiline);
        return awake.Success ? int.Parse(awake.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
    }

    internal async Task<ClusterStatus> StatusAsync(string locate = "") =>
        JsonSerializer.Deserialize<ClusterStatus>(
            await Embers.GetAsync($"v1/cluster?locate={locate}", "application/json", default),
            JsonSerializerOptions.Web);
}
