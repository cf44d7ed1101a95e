using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>A server in the test's process.</summary>
public sealed class TestServer : ServerUnderTest
{
    private string _address = "127.0.0.1";
    private InProcess.Running _running;
    private string[] _options = [];

    public override string Data => Cli.Data;

    /// <summary>Runs other commands on the server's folders.</summary>
    internal InProcess Cli { get; } = new();

    /// <param name="clock">The server's clock.</param>
    /// <param name="settings">Its embers.conf.</param>
    /// <param name="options">More of its command line.</param>
    public static async Task<TestServer> StartAsync(TimeProvider clock = null, string settings = "", params string[] options)
    {
        var server = new TestServer { Cli = { Clock = clock ?? TimeProvider.System }, _options = options };
        server.Cli.Folder.Write("config/embers.conf", settings);
        await server.InitializeAsync();
        return server;
    }

    /// <summary>A server on a loopback address of its own, so that no other test can take its port while it restarts.</summary>
    public static async Task<TestServer> StartApartAsync(params string[] options)
    {
        var server = new TestServer { _address = ServerProcess.OwnAddress(), _options = options };
        await server.InitializeAsync();
        return server;
    }

    public override async Task InitializeAsync()
    {
        _running = Cli.Start(["serve", "--listen", $"http://{_address}:0", .. _options]);
        Connect(await _running.WaitForLineAsync(Listening));
    }

    /// <summary>Stops it, and starts it again on the same address.</summary>
    public async Task RestartAsync()
    {
        (await StopAsync()).Succeeded();
        _running = Cli.Start(["serve", "--listen", $"{Url}", .. _options]);
        await _running.WaitForLineAsync(Listening);
    }

    public Task<CommandResult> StopAsync() => _running.StopAsync();

    public override async Task DisposeAsync()
    {
        await base.DisposeAsync();
        (await StopAsync()).Succeeded();
        Cli.Dispose();
    }
}
