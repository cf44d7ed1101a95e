using System.Globalization;
using System.Security.Cryptography;
using Embers.Persistence;
using Embers.Testing;
using Microsoft.Data.Sqlite;

namespace Embers.Host.Tests;

/// <summary>A server in a process of its own.</summary>
public sealed class ServerProcess : ServerUnderTest
{
    // A loopback address of its own, so that no other test can take its port while it is down.
    private readonly string _address = OwnAddress();

    public Scratch Folder { get; } = new();

    public EmbersProcess Process { get; private set; }

    /// <summary>Its environment. The heap is capped at 512 MiB, so that whatever does not stay bounded fails.</summary>
    public Dictionary<string, string> Variables { get; } = new() { ["DOTNET_GCHeapHardLimit"] = "20000000" };

    public string[] Through { get; init; }

    public override string Data => Folder["embers-data"];

    public static string OwnAddress() => $"127.77.{RandomNumberGenerator.GetInt32(256)}.{RandomNumberGenerator.GetInt32(1, 255)}";

    public override async Task InitializeAsync() =>
        Connect(await LaunchAsync($"http://{_address}:0"), Variables.GetValueOrDefault("EMBERS_KEY"));

    /// <summary>Starts it again on the same port, after it has ended.</summary>
    public async Task RestartAsync()
    {
        Process.Dispose();
        await LaunchAsync(Url.ToString());
    }

    /// <summary>The sum of a metric's series.</summary>
    public async Task<double> MetricAsync(string name) => (await AskAsync("GET metrics")).Text.Split('\n')
        .Where(line => line.StartsWith(name + "{", StringComparison.Ordinal))
        .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Trim().Split(' ')[0], CultureInfo.InvariantCulture));

    /// <summary>Holds up every write, as a stalled disk would, until it is disposed.</summary>
    public IDisposable StallWrites()
    {
        var connection = new SqliteConnection($"Data Source={new DataFolder(Data).DatabaseFile};Pooling=false");
        connection.Open();
        connection.BeginTransaction();
        return connection;
    }

    /// <summary>The ids of the messages that were opened for each player, straight from the log.</summary>
    public async Task<string[][]> OpenedAsync(params IEnumerable<string> players)
    {
        using var log = EventLog.OpenForReading(Data);
        var opened = new List<string[]>();
        foreach (var player in players)
        {
            var events = await log.ReadAsync(new EntityId(Text.Audience.Player(player)), 0, default).ToArrayAsync();
            opened.Add([.. events.Select(stored => stored.Event).OfType<MessageOpened>().Select(message => message.Id)]);
        }

        return [.. opened];
    }

    public override async Task DisposeAsync()
    {
        await base.DisposeAsync();
        Process?.Dispose();
        Folder.Dispose();
    }

    private Task<string> LaunchAsync(string url) =>
        (Process = EmbersProcess.Start(Folder.Path, ["serve", "--listen", url], Variables, Through)).WaitForLineAsync(Listening);
}
